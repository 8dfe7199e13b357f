/** Gives a hook the `super` that it lacks. */
import { type Code, codeOf } from "../../analysis/code.js";
import type { StarvedHook } from "../../analysis/forwarding/hooks.js";
import type { Method } from "../../graph/model.js";
import { Draft } from "../draft.js";
import { textOf } from "../layout.js";
import type { Remedy } from "../remedy.js";
import { enclosed, finished } from "../write.js";

export function callingSuper(hook: Method, starved: StarvedHook): Remedy {
  const routine = codeOf(hook) as Code;
  const drafted = (): Draft => {
    const draft = new Draft();
    const [first] = routine.statements;
    // A block has no bare `super`.
    const call = routine.kind === "def" ? "super" : `super(${routine.parameters.map(textOf).join(", ")})`;
    if (first?.parent?.form === "endless") {
      const header = textOf({ file: routine.file, start: routine.start, end: routine.listSpan?.end ?? first.start });
      draft.replace(routine, enclosed(header, `${call}\n${draft.print(first)}`));
    } else if (first) draft.addAbove(first, call);
    return draft;
  };
  const statement = routine.kind === "def" ? routine : (routine.parent ?? routine);
  const message = `${starved.symbol} will run from now on, and this hook may have been meant to stop it`;
  return {
    suggest: () => ({ summary: "Call super first.", code: finished(drafted().print(statement)) }),
    fix: () => ({ edits: drafted().edits(), risks: [{ message, place: starved.method?.place }] }),
  };
}
