/** What to write for a patch that is more than one method body: a macro's call, a swap, a removal or a mix-in. */
import { messageOf } from "../../analysis/callers.js";
import { type Code, codeAt } from "../../analysis/code.js";
import { isUnseen, lineOf } from "../../analysis/hosts.js";
import { historyOf, isInProject, type WrittenMethod } from "../../analysis/methods.js";
import { holds } from "../../analysis/places.js";
import { underscore } from "../../base/words.js";
import type { Mixin } from "../../graph/model.js";
import { DELEGATING_MACROS } from "../../knowledge/patching.js";
import { Draft } from "../draft.js";
import type { Remedy } from "../remedy.js";
import { enclosed, paragraphs, symbolLiteral } from "../write.js";
import { type Advice, callsOnOwner, hostOf, onSide, type PatchContext } from "./mixing.js";
import { patchModuleName } from "./module-name.js";
import { behindModule, forwarding, selfCall, visibilityKeyword } from "./moved-method.js";
import { detach } from "./surroundings.js";

/** All the methods that one call makes. They get one suggestion. */
export function madeTogether({ owner, how, statement }: WrittenMethod): WrittenMethod[] {
  return owner.methodHistory
    .filter(isInProject)
    .filter((other) => other.how === how && other.statement.file === statement.file)
    .filter((other) => other.statement.start === statement.start);
}

/** The call that makes the method, as a call on self. */
export function printedOnSelf(method: WrittenMethod): string {
  const call = codeAt(method.statement);
  const { name, arguments: list } = messageOf(call);
  const draft = new Draft();
  detach(draft, method);
  const opening = call.listSpan && call.file.text[call.listSpan.start] === "(" ? "(" : " ";
  if (list[0]) draft.replace({ file: call.file, start: call.start, end: list[0].start }, name + opening);
  return draft.print(call);
}

/** The call stays whole, since no plain method does all that a macro does. */
export function movedMacro(method: WrittenMethod, { graph }: PatchContext): Advice {
  const made = madeTogether(method);
  const [first = method] = made;
  const call = codeAt(method.statement);
  const { name: macro = "", arguments: list } = messageOf(call);
  const isDelegation = DELEGATING_MACROS.has(macro);
  // An attribute macro makes methods on both sides, so a method's own side does not tell.
  const isOnSingleton =
    call.enclosing("singleton-class", "class", "module")?.kind === "singleton-class" ||
    call.receiver?.name === "singleton_class";
  const side = isOnSingleton ? "singleton" : "instance";
  const module = patchModuleName({ owner: first.owner, name: first.name.replace(/=$/, ""), side }, graph);
  const lines = [
    ...(isDelegation && !list.some(({ kind, name }) => kind === "pair" && name === "to") ? ["extend Forwardable"] : []),
    printedOnSelf(method),
    ...made
      .filter(({ visibility }) => visibility !== "public")
      .map((each) => `${each.side === side ? each.visibility : "private_class_method"} ${symbolLiteral(each.name)}`),
  ].join("\n");
  const note =
    made.some(({ place }) => !holds(call, place)) && "Take along the loop or the list that gives it its names.";

  // A constant or class variable that is named by a symbol is looked up from the class that the macro is called on.
  const isScoped = ({ literalText = "" }: Code): boolean => /^(?:[A-Z]|@@)/.test(literalText);
  if (isDelegation && !call.inside().some(isScoped)) {
    return {
      sentences: [`Move the ${macro} call to a module, and prepend that.`, note],
      code: paragraphs(
        enclosed(`module ${module}`, lines),
        callsOnOwner(first, [onSide({ side }, `prepend(${module})`)]),
      ),
    };
  }
  const hook = enclosed("def self.included(base)", enclosed("base.class_eval do", lines));
  return {
    sentences: [
      `Move the ${macro} call to a mix-in's included hook. It makes the same methods, and the mix-in shows in the ancestors.`,
      note,
    ],
    code: paragraphs(enclosed(`module ${module}`, hook), callsOnOwner(first, [onSide({ side }, `include(${module})`)])),
  };
}

/** A method that is swapped out for a while. A prepended module cannot be taken out again, so it needs a switch. */
export function switchedModule(method: WrittenMethod, module: string, { settings }: PatchContext): Advice | undefined {
  const { owner, name, side, how, isDeferred, aliasOf } = method;
  const restoresIt = owner.methodHistory.some((other) => other.name === aliasOf && other.aliasOf === name);
  if (how !== "alias" || !isDeferred || !restoresIt) return undefined;
  const standIn = historyOf(owner, name, side).find((other) => other.aliasOf && other.aliasOf !== aliasOf)?.aliasOf;
  if (!standIn) return undefined;

  const flag = `Thread.current[:${underscore(module)}]`;
  const code = forwarding(name, (args) => `${flag} ? ${selfCall(standIn, args)} : super(${args})`, settings);
  return {
    sentences: [`Prepend a module once. In place of the aliases, set ${flag} for as long as ${standIn} should run.`],
    code: paragraphs(
      enclosed(`module ${module}`, visibilityKeyword(method), code),
      `${hostOf(method)}.prepend(${module})`,
    ),
  };
}

/** `remove_method` lets the next method of that name answer, and `undef_method` lets none. */
export function hiddenBehindModule(method: WrittenMethod, module: string, { settings }: PatchContext): Advice {
  const { owner, name, side, how, symbol } = method;
  // What stands behind a module depends on its host.
  const mayHaveNext =
    (owner.kind !== "class" && side === "instance") ||
    lineOf(owner, side).some(isUnseen) ||
    owner.findMethods(name, side).some((other) => other.owner !== owner);
  const passingBy = (args: string): string => `found = ${behindModule(module, name)}
found = found.super_method if found && found.owner == ${hostOf(method)}
found ? found.call(${args}) : method_missing(${symbolLiteral(name)}, ${args})`;
  const uncovers = how === "remove" && mayHaveNext;
  // Unlike a method that raises, this leaves `respond_to?` false and `method_missing` in play.
  const hiding = `define_method(${symbolLiteral(name)}) { nil }\nundef_method ${symbolLiteral(name)}`;
  return {
    sentences: [`Leave ${symbol} in place, and prepend a module that ${uncovers ? "passes it by" : "hides it"}.`],
    code: paragraphs(
      enclosed(`module ${module}`, uncovers ? forwarding(name, passingBy, settings) : hiding),
      callsOnOwner(method, [onSide(method, `prepend(${module})`)]),
    ),
  };
}

/** For a module that is mixed into a core class, which is a patch only when read to the letter. */
export function narrowCoreMixin({ host, module, side }: Mixin, { settings }: PatchContext): Remedy {
  const mixin = /^[\p{L}\p{N}_:]+$/u.test(module.name) ? module.name : `(${module.name})`;
  const name = `${host.shortName}Refinement`;
  // `import_methods` takes only the module's own `def`s, and a refinement has no `super` chain of mix-ins or hooks.
  const isImportable =
    module.origin === "project" &&
    module.ancestors.length === 1 &&
    module.methods.every(({ how, side }) => how === "def" && side === "instance");
  if (!isImportable || (host.name === "Object" && side === "instance")) {
    const summary = `Extend only the object that needs ${module.name}, from within it or by its extend method.`;
    const caveat = host.name === "Object" ? undefined : `Other objects of ${host.name} no longer have its methods.`;
    return { suggest: () => ({ summary, code: `extend ${mixin}`, caveat }) };
  }
  // `include` is gone from refinements in Ruby 3.2, and `import_methods` came in 3.1.
  const importing = settings.isRubyOlderThan("3.1")
    ? `respond_to?(:import_methods, true) ? import_methods(${mixin}) : include(${mixin})`
    : `import_methods ${mixin}`;
  const refinement = enclosed(`refine ${hostOf({ owner: host, side })} do`, importing);
  return {
    suggest: () => ({
      summary: `Make it a refinement, so that only the files that ask for it see ${module.name}'s methods.`,
      code: paragraphs(enclosed(`module ${name}`, refinement), `using ${name}`),
    }),
  };
}
