/** Active Support puts hundreds of methods on Ruby's classes, from files that the graph seldom reads. */
import type { Graph } from "mixlint/rule";

const GEMFILE = /(?:^|\/)(?:Gemfile|gems\.rb)$/;
const BRINGS_IT = /^\s*gem[( ]+["'](?:rails|railties|activesupport)["']/m;
const answers = new WeakMap<Graph, boolean>();

export function usesActiveSupport(graph: Graph): boolean {
  const answer = answers.get(graph) ?? graph.files.some((file) => GEMFILE.test(file.path) && BRINGS_IT.test(file.text));
  answers.set(graph, answer);
  return answer;
}
