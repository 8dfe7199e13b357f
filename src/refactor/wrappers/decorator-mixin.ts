/** Suggests the mix-in that does a decorator's work, made from the decorator's own body. */
import { type Code, codeOf } from "../../analysis/code.js";
import { clashingVariables } from "../../analysis/forwarding/identity.js";
import { interceptorOf } from "../../analysis/forwarding/interceptor.js";
import { constructionsOf, withHeirs, writtenMethodsOf } from "../../analysis/forwarding/origins.js";
import { evidentOverrides, rootOf, wrappingsOf } from "../../analysis/forwarding/wrapped.js";
import { delegationIn, type Forwarding, isTarget, type Wrapper, wrapperOf } from "../../analysis/forwarding/wrapper.js";
import { isPublic, mainDefinition } from "../../analysis/own-code.js";
import type { Settings } from "../../analysis/settings.js";
import { underscore } from "../../base/words.js";
import type { Declaration, Definition, Evidence, Method } from "../../graph/model.js";
import { METHOD_MACROS } from "../../knowledge/method-macros.js";
import { FORWARDING_HOOKS, HAVE_SINGLETON_READERS } from "../../knowledge/wrappers.js";
import { Draft } from "../draft.js";
import type { Remedy, Suggestion } from "../remedy.js";
import { exampleCall, reachableName } from "../to-module/names.js";
import { closingNotes } from "../to-module/sketch.js";
import { enclosed, finished, freeName, paragraphs, symbolLiteral, withArguments } from "../write.js";
import { membersOf, nameOwnClass, printedAsModule } from "./as-module.js";
import { forwardToSuper, interceptingAll } from "./intercepting.js";
import { retarget } from "./retarget.js";
import { type Construction, constructionOf } from "./wrap-method.js";

const CHANGES_THE_OBJECT =
  "This changes the object itself, so no other code may need it as it was, and it must never be nil.";

/** `obstacle` gives what a mix-in would not solve, for a wrapper that is reported in spite of it. */
export function asDecoratorMixin(
  klass: Declaration,
  forwarding: Forwarding,
  settings: Settings,
  obstacle: () => Evidence | undefined,
): Remedy {
  return {
    suggest: () => suggestMixin(wrapperOf(klass, forwarding), settings, obstacle()),
    whyNoFix: () => ({ message: "extend changes the object itself, for all who hold it" }),
  };
}

function suggestMixin(wrapper: Wrapper, settings: Settings, obstacle: Evidence | undefined): Suggestion {
  const { klass, initializer, handed, names } = wrapper;
  const main = mainDefinition(klass) as Definition;
  const members = membersOf(klass, main);
  const interceptor = interceptorOf(wrapper);
  const routines = new Set([...members.flatMap(routinesIn), ...(interceptor ? [interceptor.routine] : [])]);
  const wrap = freeName(["wrap", "decorate", "attach"], (name) => klass.ownMethod(name, "singleton") !== undefined);
  const ownNews = constructionsOf(klass).filter((call) =>
    members.some((member) => member.everywhere("call").includes(call)),
  );
  const clashing = clashingVariables(wrapper);
  const variableFor = (name: string): string =>
    clashing.has(name) ? `@${underscore(klass.shortName)}_${name.slice(1)}` : name;

  const drafted = (): Draft => {
    const draft = new Draft();
    for (const call of ownNews) draft.replaceName(call, wrap);
    for (const routine of routines) {
      if (routine.receiver) continue;
      nameOwnClass(draft, routine, klass.shortName);
      for (const variable of routine.inside("variable")) {
        if (clashing.has(variable.name ?? "")) draft.replaceName(variable, variableFor(variable.name ?? ""));
      }
      if (routine !== initializer) retarget(draft, routine, wrapper, (code) => isTarget(code, wrapper));
    }
    return draft;
  };
  const draft = drafted();
  const construction = constructionOf(wrapper, draft, drafted(), variableFor);
  const { object, example, preparation, setUp, helpers } = construction;
  const isPrepended = !interceptor?.worksAround && mustPrepend(wrapper);
  const needsWrap = ownNews.length > 0 || isPrepended || setUp || preparation.length > 0 || handed?.child("default");
  const usage = needsWrap
    ? exampleCall(reachableName(klass), wrap, example)
    : `${object}.extend(${reachableName(klass)})`;

  // An object that it makes for itself is a value, and values get copied.
  const isValue = wrappingsOf(wrapper).some(({ call, value }) => !call && value.kind !== "parameter");
  const readers = writtenMethodsOf(klass).filter(
    (method) => method.owner === klass && names.has(method.name) && isPublic(method),
  );
  if (interceptor?.hasGhosts) forwardToSuper(draft, interceptor);
  const added = [
    needsWrap && wrapMethod(wrap, construction, isPrepended),
    ...(interceptor?.worksAround ? interceptingAll(drafted(), interceptor, object, settings) : []),
    interceptor?.hasGhosts && interceptor.method.owner !== klass && draft.print(interceptor.routine),
    setUp?.code,
    ...readers.filter(({ name }) => !name.startsWith("__")).map(({ name }) => enclosed(`def ${name}`, "self")),
    isValue && !klass.ownMethod("dup", "instance") && enclosed("def dup", `super.extend(${klass.shortName})`),
  ].filter((code) => typeof code === "string");

  const isGone = (name = ""): boolean =>
    name === "initialize" ||
    names.has(name.replace(/(?<=\w)=$/, "")) ||
    (FORWARDING_HOOKS.has(name) && !interceptor?.hasGhosts);
  const dropped = members.filter((member) => drop(draft, member, wrapper, isGone));
  const module = printedAsModule(main, draft, { added, closing: asFunctions(helpers), dropped }, settings);
  const notes = withHeirs(klass).length > 1 ? ["Its subclasses become modules that include it, and change alike."] : [];
  return {
    summary: `Make it a mix-in, and write ${usage} where you wrapped the object${closingNotes(klass, notes)}`,
    code: finished(paragraphs(module.code, usage)),
    caveat:
      obstacleCaveat(obstacle) ??
      module.caveat ??
      setUpCaveat(construction) ??
      (isValue ? undefined : CHANGES_THE_OBJECT),
  };
}

function routinesIn(member: Code): Code[] {
  if (member.kind === "def") return [member];
  return member.isScope
    ? []
    : [...member.inside("def"), ...(member.name === "define_method" ? member.all("block") : [])];
}

/** Takes what only served the forwarding out of a statement. True if nothing is left of it. */
function drop(draft: Draft, member: Code, { names, forwarding }: Wrapper, isGone: (name?: string) => boolean): boolean {
  if (member.kind === "def") return isGone(member.name) && (!member.receiver || forwarding.side === "singleton");
  const delegation = delegationIn(member);
  if (delegation) {
    const isToTarget = names.has(delegation.target.literalText ?? "");
    if (isToTarget && delegation.renames) draft.replace(delegation.target, ":itself");
    return isToTarget && !delegation.renames;
  }
  const brought = forwarding.method?.owner;
  if (member.name === "include")
    return member.arguments.every(({ name = "" }) => `::${brought?.name}`.endsWith(`::${name}`));
  if (member.kind === "alias" || member.name === "alias_method")
    return member.arguments.some(({ name }) => isGone(name));
  if (!METHOD_MACROS.has(member.name ?? "") && member.name !== "ruby2_keywords") return false;

  const gone = member.arguments.filter((each) =>
    each.kind === "call" ? each.arguments.every(({ name }) => isGone(name)) : isGone(each.name),
  );
  for (const argument of gone) draft.remove(argument);
  return gone.length > 0 && gone.length === member.arguments.length;
}

/** `extend` puts a module behind the object's singleton methods. */
function mustPrepend(wrapper: Wrapper): boolean {
  const makers = wrappingsOf(wrapper).map(({ value }) => rootOf(value).name ?? "");
  return makers.some((name) => HAVE_SINGLETON_READERS.has(name)) && evidentOverrides(wrapper).length > 0;
}

function wrapMethod(
  name: string,
  { parameters, preparation, object, setUp }: Construction,
  isPrepended: boolean,
): string {
  const attachment = isPrepended ? `${object}.singleton_class.prepend(self)` : `${object}.extend(self)`;
  const rest = setUp ? [`${object}.${setUp.call}`] : [];
  const lines = [...preparation, attachment, ...rest, ...(setUp || isPrepended ? [object] : [])];
  return enclosed(`def self.${withArguments(name, parameters)}`, lines.join("\n"));
}

/** `module_function` makes the instance copies private, so those that were public are made so again. */
function asFunctions(helpers: readonly Method[]): string | undefined {
  const own = helpers.filter((helper) => helper.owner.kind === "class" && codeOf(helper));
  const call = (macro: string, methods: readonly Method[]): string[] =>
    methods.length > 0 ? [`${macro} ${methods.map(({ name }) => symbolLiteral(name)).join(", ")}`] : [];
  return [...call("module_function", own), ...call("public", own.filter(isPublic))].join("\n") || undefined;
}

function obstacleCaveat(obstacle: Evidence | undefined): string | undefined {
  return obstacle && `A mix-in does not do all that this class does: ${obstacle.message}.`;
}

function setUpCaveat({ helpers, needsSelf }: Construction): string | undefined {
  if (needsSelf) return "What initialize did to self before it had the object has to move after the extend.";
  const unfit = helpers.find(({ owner, how, body }) => owner.kind !== "class" || how !== "def" || body?.variables[0]);
  return unfit && `${unfit.symbol} is needed before there is an object, so it has to become a plain function.`;
}
