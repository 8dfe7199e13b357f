/** Suggestions for a class that has to stay: a module beside it, for the call that builds it only to drop it. */
import { codeOf } from "../../analysis/code.js";
import { isSelfClass } from "../../analysis/idioms.js";
import type { Settings } from "../../analysis/settings.js";
import { camelize } from "../../base/words.js";
import { Draft } from "../draft.js";
import type { Suggestion } from "../remedy.js";
import { enclosed, symbolLiteral } from "../write.js";
import { FunctionWriter } from "./functions.js";
import { movingDoubts, selfDoubts } from "./instance-doubts.js";
import { exampleCall, isBareName, reachableName, shownParameters } from "./names.js";
import { listed } from "./parameters.js";
import type { Plan } from "./plan.js";
import { moduleOf } from "./style.js";

/** A module of just the methods that the plan's one call runs. */
export function extracted(plan: Plan, { settings }: { settings: Settings }): Suggestion {
  const { klass, members, state, initializer } = plan;
  const name = entryName(plan);
  const entry = members.named(name);
  const code = entry?.how === "def" ? codeOf(entry) : undefined;
  if (!entry || !code || !members.functions.includes(entry) || state.roleOf(entry) !== "entry") {
    return wrapped(plan, settings, `${name} cannot be moved out in one piece`);
  }

  const reached = [code, initializer].flatMap((routine) => state.reach(routine));
  const helpers = members.functions.filter((method) => method !== entry && reached.some((r) => r === codeOf(method)));
  const [draft, writer] = [new Draft(), new FunctionWriter(plan, "", true)];
  writer.writeEntry(draft, entry, code);
  const printed = helpers.flatMap((method) => {
    const helper = codeOf(method);
    if (helper) writer.writeHelper(draft, method, helper);
    return helper ? [draft.print(helper)] : [];
  });

  const inherited = klass.findMethods("initialize", "instance").find(({ owner, place }) => owner !== klass && place);
  const asksClass = reached.flatMap((routine) => routine.inside("call").filter(isSelfClass));
  const onSelf = reached.flatMap((routine) => [...selfDoubts(plan, routine)]);
  const [obstacle] = [
    ...(inherited || klass.ancestry !== "complete" ? [{ message: "its ancestors may set it up" }] : []),
    ...helpers.filter(({ how }) => how !== "def").map((each) => ({ message: `${each.name} is made by define_method` })),
    ...onSelf.filter(({ place }) => !asksClass.some(({ start }) => start === place?.start)),
    ...movingDoubts(plan, [entry, ...helpers]),
    ...writer.doubts,
  ];
  if (obstacle) return wrapped(plan, settings, obstacle.message);

  const module = moduleName(plan, name);
  const call = exampleCall(module, plan.outerName(entry.name), plan.signatureOf(entry).shown(members.builds));
  return {
    summary: `Move it to a module function that takes the constructor's arguments too, and call ${call}.`,
    code: `${moduleOf(module, { functions: [draft.print(code)], helpers: printed }, settings.moduleStyle)}\n\n${call}`,
    caveat: `${klass.name} stays for its other uses, so have its ${name} call this function.`,
  };
}

/** Where no method can be moved, all that can be offered is one function that builds the instance. */
export function wrapped(plan: Plan, settings: Settings, reason: string): Suggestion {
  const { klass, members } = plan;
  const name = entryName(plan);
  const [module, functionName] = [moduleName(plan, name), isBareName(name) ? name : "call"];
  const { made, call } = members.builds.find((build) => build.call?.name === name) ?? {};
  const rest = settings.isRubyOlderThan("2.7") ? "*args" : "...";

  // Only one of the two calls can be given all the rest, so the values for `new` then go by name.
  const isGivenValues = call !== undefined && (call.arguments.length > 0 || call.child("block") !== undefined);
  const given = shownParameters(members.initializer, made ? [made] : []).filter(({ isGiven }) => isGiven);
  const ofNew = given.map((each, index) => ({ ...each, name: each.name || `value${index + 1}` }));
  const built = isGivenValues
    ? exampleCall(reachableName(klass), "new", ofNew)
    : `${reachableName(klass)}.new(${rest})`;
  const values = [...(isBareName(name) ? [] : [symbolLiteral(name)]), ...(isGivenValues ? [rest] : [])];
  const sent = (isBareName(name) ? name : "public_send") + listed(values, 0);
  const parameters = [...(isGivenValues ? ofNew.map((each) => each.name) : []), rest];
  const method = enclosed(`def ${functionName}(${parameters.join(", ")})`, `${built}.${sent}`);
  return {
    summary: `Keep the instance, or build it in one module function, and call ${module}.${functionName}.`,
    code: `${moduleOf(module, { functions: [method] }, settings.moduleStyle)}\n\n${module}.${functionName}`,
    caveat: `The class stays behind the function, since ${reason}.`,
  };
}

function entryName({ members }: Plan): string {
  return [...members.calledNames][0] ?? members.functions[0]?.name ?? "call";
}

function moduleName({ klass }: Plan, name: string): string {
  return `${klass.shortName}${camelize(name) || "Functions"}`;
}
