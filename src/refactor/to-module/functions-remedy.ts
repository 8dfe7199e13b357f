/** The remedies for a class whose instances are not needed. */

import { codeOf } from "../../analysis/code.js";
import { memo } from "../../analysis/memo.js";
import { isPublic } from "../../analysis/own-code.js";
import { holds } from "../../analysis/places.js";
import type { Declaration, Method, Use } from "../../graph/model.js";
import type { Remedy, Suggestion } from "../remedy.js";
import { Bodies } from "./body.js";
import { classDoubts } from "./class-doubts.js";
import { convert } from "./convert.js";
import { doubt, preventsFix, ranked } from "./doubts.js";
import { extracted, wrapped } from "./extract.js";
import { instanceDoubts, movingDoubts } from "./instance-doubts.js";
import { classMethodCall, isCalledByName, type RemedyContext } from "./keyword-remedy.js";
import { buildAt, buildsOf, outsideTests, writtenMethods } from "./members.js";
import { exampleCall, reachableName } from "./names.js";
import { caveatFor, type Outcome, remedyFrom } from "./outcome.js";
import { Plan } from "./plan.js";
import { closingNotes, dropWhatNeedsClass, sketchDefinitions } from "./sketch.js";

/** For a class with no state: its methods become the module's functions, and `.new` goes from every call. */
export function functionsRemedy(klass: Declaration, context: RemedyContext): Remedy {
  return remedyFrom(() => conversionOf(klass, context, false));
}

/** For a class that is built for one call: the function takes the arguments of `new` too. */
export function oneCallRemedy(klass: Declaration, context: RemedyContext): Remedy {
  return remedyFrom(() => conversionOf(klass, context, true));
}

const sharedConversion = memo((klass: Declaration, context: RemedyContext) => conversionOf(klass, context, true));

/** For one chained call. Where the class `canBeModule`, one fix mends all its calls, and the first of them has it. */
export function chainedCallRemedy(
  klass: Declaration,
  use: Use,
  context: RemedyContext,
  { canBeModule }: { canBeModule: boolean },
): Remedy {
  return remedyFrom(() => {
    const build = buildAt(use);
    if (!canBeModule) {
      const doubts = [doubt("fatal", "the class has to stay for its other uses")];
      return { edits: [], doubts, suggest: () => extracted(new Plan(klass, build ? [build] : [], true), context) };
    }
    const outcome = sharedConversion(klass, context);
    const first = klass.uses.find((each) => each.instance?.fate === "chained" && !each.place.file.isExcluded);
    if (use === first) return outcome;
    const elsewhere = doubt("fatal", "the fix for the first of its calls mends this one too", first?.place);
    return { ...outcome, doubts: [...outcome.doubts.filter(preventsFix), elsewhere] };
  });
}

function conversionOf(klass: Declaration, context: RemedyContext, movesArguments: boolean): Outcome {
  const { graph, settings } = context;
  const builds = buildsOf(klass);
  const whole = new Plan(klass, builds, movesArguments);
  // Where a test keeps an instance that has state there is no fix, so the tests need not shape the suggestion.
  const isKept = whole.state.matters && builds.some(({ call }) => !call);
  const plan = isKept ? new Plan(klass, outsideTests(klass, builds), movesArguments) : whole;

  const bodies = new Bodies(klass);
  bodies.changeKeyword();
  const found = [
    ...instanceDoubts(plan, builds),
    ...(movesArguments ? movingDoubts(plan, [...plan.members.functions, ...plan.readers]) : []),
    ...classDoubts({ klass, graph, settings, plan: whole }),
    ...(movesArguments
      ? [doubt("remote", "every caller changes, and arguments may be evaluated in another order")]
      : []),
  ];
  const dropped = found.some(preventsFix) ? dropWhatNeedsClass(bodies, graph) : [];
  const doubts = ranked([...found, ...convert(bodies, plan, settings.moduleStyle)]);
  const [gravest] = doubts;
  return {
    edits: bodies.draft.edits(),
    doubts,
    suggest: () =>
      gravest?.weight === "unwritable"
        ? wrapped(plan, settings, gravest.message)
        : { ...suggest(plan, sketchDefinitions(klass, bodies.draft)), ...caveatFor(doubts, dropped) },
  };
}

function suggest(plan: Plan, definitions: string): Suggestion {
  const { klass, members, movesArguments } = plan;
  const builds = outsideTests(klass, members.builds);
  const called = builds.flatMap(({ call }) => (plan.functionNamed(call?.name) && call?.name) || []);
  const fallback = [...members.functions, ...members.written].filter(isPublic).map(({ name }) => name);
  const names = [...new Set(called.length > 0 ? called : fallback)].slice(0, movesArguments ? undefined : 1);

  const changed = names.filter((name) => !unchangedCall(plan, name)).map((name) => exampleOf(plan, name));
  const calls = [...new Set([...changed, ...names.flatMap((name) => unchangedCall(plan, name) ?? [])])];
  const keywords = plan.entries.flatMap((method) => plan.signatureOf(method).renamedKeywords);
  const notes = [
    ...(builds.some(({ call }) => !call) ? ["Where an instance is kept, use the module itself."] : []),
    ...[...plan.renamed].map(
      ([old, name]) => `${old} becomes ${name}, since ${old} has another meaning on the module.`,
    ),
    ...keywords.map(
      ({ written, name }) => `The keyword ${written.name}: becomes ${name}:, since a method uses that name.`,
    ),
  ];
  const change = plan.initializer?.parameters.length ? " whose function takes the constructor's arguments too" : "";
  const advice = changed.length > 0 ? ", and call" : ". Callers still write";
  return {
    summary: `Make it a module${change}${advice} ${calls[0] ?? reachableName(klass)}${closingNotes(klass, notes)}`,
    code: `${definitions}\n\n${calls.join("\n")}`,
  };
}

function exampleOf(plan: Plan, name: string): string {
  const { klass, members } = plan;
  const target = plan.functionNamed(name);
  const builds = outsideTests(klass, members.builds).filter(({ call }) => call?.name === name);
  return exampleCall(reachableName(klass), plan.outerName(name), target && plan.signatureOf(target).shown(builds));
}

/** Where callers reach the method only through a class method that stays: how they call that. */
function unchangedCall({ klass, members, forwarders }: Plan, name: string): string | undefined {
  const staying = writtenMethods(klass, "singleton").filter((method) => !forwarders.includes(method));
  const wrappers = outsideTests(klass, members.builds)
    .filter(({ call }) => (call?.name ?? name) === name)
    .map(({ made }) => staying.find((method) => holds(codeOf(method), made)));
  if (wrappers.length === 0 || wrappers.includes(undefined)) return undefined;
  const shown = [...wrappers, ...staying].find((method: Method | undefined) => method && isCalledByName(method));
  return shown && classMethodCall(klass, shown);
}
