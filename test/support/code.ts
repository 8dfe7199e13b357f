import { programOf } from "../../src/analysis/code.js";
import { prepareSyntax } from "../../src/analysis/syntax-source.js";
import { loadGraph } from "../../src/index.js";
import { withScratchProject } from "../../src/testing/scratch-project.js";

/** The graph and the code tree of a project that is one `main.rb`. */
export function readProgram(text) {
  return withScratchProject({ "main.rb": text }, async (root) => {
    await prepareSyntax();
    const { graph } = await loadGraph({ cwd: root, root, cache: false, jobs: 1 });
    const program = programOf(graph.files[0]);
    const named = (name, kind) => program.everywhere(...(kind ? [kind] : [])).find((code) => code.name === name);
    return { graph, program, named };
  });
}
