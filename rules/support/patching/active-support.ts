/** Active Support puts hundreds of methods on Ruby's classes, from files that the graph reads only where it is installed. */
import { oncePerGraph } from "../per-graph.js";

const GEMFILE = /(?:^|\/)(?:Gemfile|gems\.rb)$/;
const BRINGS_IT = /^\s*gem[( ]+["'](?:rails|railties|activesupport)["']/m;

export const usesActiveSupport = oncePerGraph(({ files }) =>
  files.some((file) => GEMFILE.test(file.path) && BRINGS_IT.test(file.text)),
);

export const hasUnreadActiveSupport = oncePerGraph(
  (graph) => usesActiveSupport(graph) && !graph.files.some(({ gem }) => gem === "activesupport"),
);
