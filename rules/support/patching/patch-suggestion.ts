/** What to write in place of a patch on someone else's class. */
import type { Declaration, Definition, Graph, Mixin, Suggestion } from "mixlint/rule";
import { isBareName } from "../example-call.js";
import { indent, textOf, underscore } from "../source-text.js";
import { isInProject, type WrittenMethod } from "../written-method.js";
import type { AliasChain } from "./alias-chains.js";
import { bodiesToKeep, qualifyConstants } from "./constant-scope.js";
import { moduleAround, movedMethod, movedWrapper, visibilityKeyword } from "./moved-method.js";
import type { PatchEffect } from "./patch-effect.js";
import { patchModuleName } from "./patch-module-name.js";

/** Ruby and libraries call these from their own files, where no refinement is active. */
const PROTOCOL = /^(?:(?:to|as|marshal|encode|init)_\w+|_\w+|coerce|each|call|succ|<=>|===|\w+_missing\??)$/;
const NEVER_EXTENDED = ["Numeric", "Symbol", "NilClass", "TrueClass", "FalseClass", "Range"];

export function suggestForPatch(
  graph: Graph,
  patch: WrittenMethod,
  effect: PatchEffect,
  chain: AliasChain | undefined,
): Suggestion {
  const name = patchModuleName(graph, patch);
  const { definition } = chain?.wrapper ?? patch;
  const method = qualifyConstants(chain ? movedWrapper(chain) : movedMethod(patch), definition);
  const body = [visibilityKeyword(patch), method].filter(Boolean).join("\n\n");

  if (patch.how === "define_method" && patch.isDeferred && !chain) return asModuleInPlace(body, patch);
  if (effect.kind !== "adds") return asWrapper(name, body, patch, effect, bodiesToKeep(graph, body, definition));
  // A view cannot say `using`.
  const hasViews = graph.files.some(({ kind }) => kind === "template");
  return !hasViews && canRefine(patch) ? asRefinement(name, body, patch) : asMixin(name, body, patch);
}

/** A refinement is not seen by the class's other patches, nor by a call that may land on any object. */
function canRefine({ owner, side, name, how, body }: WrittenMethod): boolean {
  if (owner.origin !== "core" || owner.kind !== "class" || owner.name === "Object") return false;
  if (side !== "instance" || how === "macro" || PROTOCOL.test(name)) return false;
  const siblings = owner.methodHistory.filter((method) => method.name !== name && isInProject(method));
  const isEntangled = siblings.some(
    (sibling) =>
      sibling.aliasOf === name ||
      sibling.body?.calls.some((call) => call.name === name) ||
      body?.calls.some((call) => call.name === sibling.name),
  );
  return !isEntangled && owner.findMethods(name, side).length <= 1;
}

function asWrapper(
  name: string,
  body: string,
  patch: WrittenMethod,
  effect: PatchEffect,
  bodies: readonly Definition[],
): Suggestion {
  const { owner, side } = patch;
  const path = bodies[0] ? `${bodies[0].declaration.name}::${name}` : name;
  const host = side === "instance" ? owner.name : `${owner.name}.singleton_class`;
  const hinted = [hintFor(body, patch, effect), body].filter(Boolean).join("\n");
  const object = side === "instance" ? instanceNameOf(owner) : undefined;
  const forOne = object ? `\n# Or, for one object alone: ${object}.extend(${path})` : "";
  const summary =
    effect.kind === "removes"
      ? `Leave ${patch.symbol} in place, and hide it behind a module.`
      : `Move it to a module and prepend that, so that super reaches ${effect.kind === "replaces" ? "the" : "any"} original.`;
  const module = bodies.reduce(
    (code, { form, place }) => `${form} ${textOf(place)}\n${indent(code)}\nend`,
    moduleAround(name, hinted),
  );
  return { summary, code: `${module}\n\n${host}.prepend(${path})${forOne}` };
}

function hintFor(body: string, patch: WrittenMethod, effect: PatchEffect): string | undefined {
  if (effect.kind !== "replaces") return undefined;
  if (!/\bsuper\b/.test(body)) return `# Call super to reach the original ${patch.name}.`;
  const passedOriginalBy = patch.body?.supers.length && (effect.replaced?.owner ?? patch.owner) === patch.owner;
  return passedOriginalBy
    ? `# Your super passed the original by. To go on doing so, call method(:${patch.name}).super_method.super_method.`
    : undefined;
}

/** A block that is written within a method may use that method's locals, so it cannot move. */
function asModuleInPlace(body: string, { owner, side }: WrittenMethod): Suggestion {
  const object = side === "instance" ? instanceNameOf(owner) : undefined;
  const [summary, call] = object
    ? ["Extend only the object that needs it", `${object}.extend`]
    : ["Prepend a module", `${owner.name}${side === "instance" ? "" : ".singleton_class"}.prepend`];
  return {
    summary: `${summary}, in the same place, so that the block keeps its locals.`,
    code: `${call}(Module.new do\n${indent(body)}\nend)`,
  };
}

function asRefinement(name: string, body: string, { owner, name: method }: WrittenMethod): Suggestion {
  const refinement = moduleAround(name, `refine ${owner.name} do\n${indent(body)}\nend`);
  return {
    summary: `Make it a refinement, so that only the files that ask for it see ${method}.`,
    code: `${refinement}\n\n# In each file that calls ${method}:\nusing ${name}`,
  };
}

function asMixin(name: string, body: string, { owner, side }: WrittenMethod): Suggestion {
  return {
    summary: `Move it to a mix-in, which shows in ${owner.name}'s ancestors and cannot overwrite its methods.`,
    code: `${moduleAround(name, body)}\n\n${owner.name}.${side === "instance" ? "include" : "extend"}(${name})`,
  };
}

/** For a module that is mixed into a core class, which is a patch only when read to the letter. */
export function suggestForCoreMixin({ host, module, side }: Mixin): Suggestion {
  const mixin = /^[\p{L}\p{N}_:]+$/u.test(module.name) ? module.name : `(${module.name})`;
  if (host.name === "Object" && side === "instance") {
    return { summary: `Extend only the object that needs ${module.name}.`, code: `extend ${mixin}` };
  }
  const name = `${host.shortName}Refinement`;
  const refined = side === "instance" ? host.name : `${host.name}.singleton_class`;
  return {
    summary: `Make it a refinement, so that only the files that ask for it see ${module.name}'s methods.`,
    code: `${moduleAround(name, `refine ${refined} do\n  import_methods ${mixin}\nend`)}\n\nusing ${name}`,
  };
}

function instanceNameOf({ kind, shortName, ancestors }: Declaration): string | undefined {
  if (kind === "module" || ancestors.some(({ name }) => NEVER_EXTENDED.includes(name))) return undefined;
  const name = underscore(shortName);
  return isBareName(name) ? name : undefined;
}
