/** The remedy for a class that has only class methods. */

import { type Code, codeOf } from "../../analysis/code.js";
import { isPublic, mainDefinition, ownMethods, ownUses } from "../../analysis/own-code.js";
import type { Declaration, Method } from "../../graph/model.js";
import { MODULE_HOOKS } from "../../knowledge/classes.js";
import { Draft } from "../draft.js";
import { textOf } from "../layout.js";
import type { Remedy, Suggestion } from "../remedy.js";
import { isTooLong } from "../sketch.js";
import { enclosed } from "../write.js";
import { Bodies } from "./body.js";
import { classDoubts } from "./class-doubts.js";
import type { Change } from "./class-forms.js";
import { type Doubt, preventsFix, ranked } from "./doubts.js";
import { directCallAt } from "./members.js";
import { exampleCall, reachableName, shownParameters } from "./names.js";
import { caveatFor, remedyFrom } from "./outcome.js";
import { closingNotes, dropWhatNeedsClass, sketchDefinitions } from "./sketch.js";

/** A rule's context will do. */
export type RemedyContext = Pick<Change, "graph" | "settings">;

/** Changes `class` to `module` in every definition. Callers stay as they are. */
export function keywordRemedy(klass: Declaration, { graph, settings }: RemedyContext): Remedy {
  return remedyFrom(() => {
    const bodies = new Bodies(klass);
    bodies.changeKeyword();
    const doubts = ranked(classDoubts({ klass, graph, settings }));
    const dropped = doubts.some(preventsFix) ? dropWhatNeedsClass(bodies, graph) : [];
    return { edits: bodies.draft.edits(), doubts, suggest: () => suggest(bodies, doubts, dropped) };
  });
}

function suggest({ klass, draft }: Bodies, doubts: readonly Doubt[], dropped: readonly string[]): Suggestion {
  const main = mainDefinition(klass);
  const methods = ownMethods(klass, "singleton");
  // The excerpt stands for the reported body. Another may give the same methods other code.
  const here = klass.methodHistory.filter(({ definition, side }) => definition === main && side === "singleton");
  const written = [...here, ...methods].filter((each) => isCalledByName(each) && each.how === "def");
  const method = written.find((each) => !isTooLong(excerptOf(each))) ?? written[0] ?? methods.find(isCalledByName);
  const use = method ? classMethodCall(klass, method) : useWithoutMethod(klass);

  const whole = sketchDefinitions(klass, draft);
  const header = `module ${main ? textOf(main.place) : klass.name}`;
  const isAbridged = isTooLong(whole) && methods.length !== 1;
  const code = isAbridged ? enclosed(header, method && excerptOf(method), "# The rest stays as it is.") : whole;
  const summary = `Make it a module. Callers still write ${use}${closingNotes(klass)}`;
  return { summary, code: `${code}\n\n${use}`, ...caveatFor(doubts, dropped) };
}

function excerptOf(method: Method): string {
  const code = method.how === "def" ? codeOf(method) : undefined;
  const text = code ? new Draft().print(code) : "";
  return code && !code.receiver ? enclosed("class << self", text) : text;
}

export function isCalledByName(method: Method): boolean {
  return isPublic(method) && !MODULE_HOOKS.has(method.name);
}

function callsOn(klass: Declaration, isWanted: (name: string) => boolean): Code[] {
  return ownUses(klass).flatMap(
    (use) => (use.call && use.kind === "call" && isWanted(use.call.name) && directCallAt(use)) || [],
  );
}

/** An example of a call that is the same on the module as it was on the class. */
export function classMethodCall(klass: Declaration, method: Method): string {
  const code = codeOf(method);
  // Only a block needs a look at the callers, whose files would all have to be read.
  const calls = code?.inside("yield").length ? callsOn(klass, (name) => name === method.name).slice(0, 1) : [];
  return exampleCall(reachableName(klass), method.name, shownParameters(code, calls));
}

/** A call that only its `method_missing` answers, or else one of its constants. */
function useWithoutMethod(klass: Declaration): string {
  const isMissing = (name: string): boolean => klass.findMethods(name, "singleton").length === 0;
  const calls = klass.ownMethod("method_missing", "singleton") ? callsOn(klass, isMissing) : [];
  const call = calls.find(
    (each) => each.nameSpan && each.arguments.every((a) => a.children.length === 0 && !a.heredoc && a.name),
  );
  if (!call) return [reachableName(klass), ...klass.constants.slice(0, 1)].join("::");
  const values = call.arguments.map(textOf).join(", ");
  return `${reachableName(klass)}.${call.name}${values && `(${values})`}`;
}
