import { append } from "../base/list-map.js";
import type { Statement, Step } from "../facts/facts.js";
import type { Span } from "../facts/syntax-facts.js";
import type { GraphFile } from "../graph/graph-file.js";

/** A snapshot holds no step, only where it stands. This finds it again, in its file's present facts. */
export class StepFinder {
  readonly #inOutlines = new Map<GraphFile, Map<number, Statement[]>>();
  readonly #inMembers = new Map<GraphFile, Map<number, Statement[]>>();

  find(file: GraphFile, { start, end }: Span, op: Statement["op"]): Statement | undefined {
    const among = (indexes: Map<GraphFile, Map<number, Statement[]>>, steps: () => Step[]): Statement | undefined => {
      const index = indexes.get(file) ?? byStart(steps(), new Map());
      indexes.set(file, index);
      return index.get(start)?.find((step) => step.end === end && step.op === op);
    };
    return (
      among(this.#inOutlines, () => file.outline.scopes.flatMap(({ steps }) => steps)) ??
      among(this.#inMembers, () => file.unit.facts.members.flat())
    );
  }
}

function byStart(steps: readonly Step[], index: Map<number, Statement[]>): Map<number, Statement[]> {
  for (const step of steps) {
    if (step.op !== "members") append(index, step.start, step);
    if (step.op === "def" && step.effects) byStart(step.effects.steps, index);
  }
  return index;
}
