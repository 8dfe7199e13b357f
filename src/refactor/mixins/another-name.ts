/** Renames a method that hides another by accident. */
import { codeAt, codeOf } from "../../analysis/code.js";
import { heirsOf } from "../../analysis/hosts.js";
import { argumentError, isReader, parametersOf } from "../../analysis/mixins/misfit.js";
import { innerCallsOf } from "../../analysis/mixins/reach.js";
import type { Shadowing } from "../../analysis/mixins/shadowing.js";
import { underscore } from "../../base/words.js";
import type { Evidence } from "../../graph/model.js";
import { Draft } from "../draft.js";
import { textOf } from "../layout.js";
import type { Remedy } from "../remedy.js";
import { defOf } from "../sketch.js";
import { finished, freeName } from "../write.js";
import { changedParts, renameIn } from "./renaming.js";

export function anotherName(shadowing: Shadowing): Remedy {
  return sameParameters(shadowing) ?? renamed(shadowing);
}

/** One that only leaves out optional parameters is more likely an override that has fallen behind. */
function sameParameters({ method, original, hidden }: Shadowing): Remedy | undefined {
  const [own, theirs] = [codeOf(method), original && codeOf(original)];
  const isBehind = original && own?.parameters.length === 0 && parametersOf(original)?.least === 0;
  if (!isBehind || own.kind !== "def" || !own.nameSpan || !theirs?.parameters.length) return undefined;
  const list = `(${theirs.parameters.map(textOf).join(", ")})`;
  const header = { file: own.file, start: own.nameSpan.end, end: own.listSpan?.end ?? own.nameSpan.end };
  return {
    suggest: () => {
      const draft = new Draft();
      draft.replace(header, list);
      return {
        summary: `If it is meant to override ${hidden}, take its parameters, ${list}. If not, give it another name.`,
        code: finished(changedParts(method.owner, draft)) || defOf(method),
      };
    },
    whyNoFix: () => ({ message: `only you know whether it is meant to override ${hidden}` }),
  };
}

function renamed({ method, host, hidden, steps }: Shadowing): Remedy {
  const { owner, name, side, place } = method;
  const word = /^\w/.test(name) ? name : "operator";
  const newName = freeName(
    [`${underscore(owner.shortName).replace(/\W.*/s, "")}_${word}`],
    (each) => host.findMethods(each, side).length > 0,
  );
  const drafted = (): Draft => {
    const draft = new Draft();
    // A call that it refuses was meant for the hidden method, and keeps that name.
    const refused = innerCallsOf({ declaration: host, side }, name).filter((inner) => argumentError(inner, method));
    const meansHidden = [...refused.map(({ call }) => call), ...steps.map((step) => step.place)];
    if (isReader(method) && method.how === "macro") draft.replace(place, textOf(place).replace(name, newName));
    renameIn(draft, owner, name, newName, meansHidden);
    return draft;
  };
  const obstacle = (): Evidence | undefined => {
    if (method.visibility !== "private" || method.how !== "def")
      return { message: `any caller of ${name} may mean either method`, place };
    const [, heir] = heirsOf({ declaration: owner, side });
    return heir && { message: `${heir.declaration.name} may call or override ${name} too` };
  };
  return {
    suggest: () => ({
      summary: `Give it another name, such as ${newName}, so that ${hidden} is reached again.`,
      code: finished(
        changedParts(owner, drafted()) || drafted().print(codeAt(place, "assign") ?? codeAt(method.statement)),
      ),
      ...(obstacle() && {
        caveat: `Its callers, and any route or template that names ${name}, need the new name too.`,
      }),
    }),
    fix: () =>
      obstacle()
        ? undefined
        : {
            edits: drafted().edits(),
            risks: [{ message: `a call of ${name} by a computed name gets ${hidden}`, place }],
          },
    whyNoFix: obstacle,
  };
}
