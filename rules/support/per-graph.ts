import type { Graph } from "mixlint/rule";

/** For an answer that takes a pass over the whole project. Asked anew for each finding, it would be quadratic. */
export function oncePerGraph<Answer>(compute: (graph: Graph) => Answer): (graph: Graph) => Answer {
  const answers = new WeakMap<Graph, Answer>();
  return (graph) => {
    if (!answers.has(graph)) answers.set(graph, compute(graph));
    return answers.get(graph) as Answer;
  };
}
