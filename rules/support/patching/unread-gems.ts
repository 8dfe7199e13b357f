/** Whether a gem may have put methods on Ruby's classes that the graph does not show. */
import type { Graph } from "mixlint/rule";

const answers = new WeakMap<Graph, boolean>();

/** Any project with gems: their source may be absent, and of an installed gem only some files are read. */
export function mayHaveUnreadGems(graph: Graph): boolean {
  const answer = answers.get(graph) ?? graph.files.some(({ path }) => /(?:^|\/)(?:Gemfile|gems\.rb)$/.test(path));
  answers.set(graph, answer);
  return answer;
}
