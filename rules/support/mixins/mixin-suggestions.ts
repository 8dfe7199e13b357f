/** What to write for a mix-in that has no effect. */
import type { Declaration, Method, Mixin, ModuleStyle, Suggestion } from "mixlint/rule";
import { exampleCall } from "../example-call.js";
import { isPublic, ownMethods, ownUses } from "../own-code.js";
import { listOf } from "../ruby-names.js";
import { textIn, textOf } from "../source-text.js";
import { findState } from "../state.js";
import { isTooLong, sketchBody, sketchFunctions, sketchMethod } from "../to-module/sketch.js";
import { asPlainDef, isInProject, isInRailsHelper, isOnSelf } from "../written-method.js";
import type { HiddenMethod } from "./hidden-methods.js";
import { hasIncludedBlock, skippedHook } from "./unhiding.js";

export function suggestFunctions(mixin: Mixin, style: ModuleStyle): Suggestion {
  const { host, module, kind } = mixin;
  const functions = ownMethods(module, "singleton").filter(isInProject);
  const first = functions.find(isPublic);
  const call = first && exampleCall(module.name, first.name, first.body?.parameters);
  const line = `${kind} ${textOf(mixin.place)}`;

  // State would be split between the module and each host, and `def_self` wants no instance side at all.
  const cannotShare = style === "def_self" || functions.some(({ how }) => how !== "def") || findState(module);
  if (!first || cannotShare || isBetterDropped(mixin, functions)) {
    const without = inHost(host, `# Without \`${line}\`, which does nothing.`);
    return {
      summary: call ? `Drop \`${line}\`, and call ${call}.` : `Drop \`${line}\`.`,
      code: call ? `${without}\n\n${call}` : without,
    };
  }

  const [shown, helpers] = [functions.filter(isPublic), functions.filter((method) => !isPublic(method))];
  const asked = shown.find(({ name }) => isAskedInVain(host, name));
  // A private copy on the module would not reach the host, nor would a private method serve the host's callers.
  const chosen = helpers.length > 0 || asked ? "extend_self" : style;
  const whole = sketchFunctions(module.name, shown.map(asPlainDef), helpers.map(asPlainDef), chosen);
  const code = isTooLong(whole)
    ? sketchFunctions(module.name, [asPlainDef(first), "# The other methods likewise."], [], chosen)
    : whole;
  if (asked) {
    const extend = `extend ${textOf(mixin.place)}`;
    return {
      summary: `Use extend self, and \`${extend}\` in ${host.name}, so that the call of ${host.name}.${asked.name} works.`,
      code: `${code}\n\n${inHost(host, extend)}`,
    };
  }
  const keyword = chosen === "extend_self" ? "extend self" : "module_function";
  return {
    summary: `Use ${keyword}, so that ${host.name} gets ${first.name} too, or drop \`${line}\` and call ${call}.`,
    code: `${code}\n\n${inHost(host, line)}`,
  };
}

/** Where callers name the module already, copies in the host would serve nobody, and might hide another method. */
function isBetterDropped({ host, module, side }: Mixin, functions: readonly Method[]): boolean {
  const calls = ownMethods(host, side).flatMap(({ body }) => body?.calls.filter(isOnSelf) ?? []);
  const isTaken = ({ name }: Method): boolean => host.findMethods(name, side).length > 0;
  const isMissed = (method: Method): boolean =>
    isAskedInVain(host, method.name) || (!isTaken(method) && calls.some(({ name }) => name === method.name));
  if (functions.some(isInRailsHelper)) return true;
  if (functions.some(isMissed)) return false;
  return (
    functions.some(isTaken) || ownUses(module).some(({ kind, through }) => kind === "call" && through === "constant")
  );
}

function isAskedInVain(host: Declaration, name: string): boolean {
  const isAsked = host.uses.some(({ kind, call }) => kind === "call" && call?.name === name);
  return isAsked && host.findMethods(name, "singleton").length === 0;
}

export function suggestPrepend(mixin: Mixin, methods: readonly HiddenMethod[]): Suggestion {
  const { host, side, place } = mixin;
  const lines = [`${side === "instance" ? "" : "singleton_class."}prepend ${textOf(place)}`];
  const hook = skippedHook(mixin);
  if (hook) {
    const target = side === "singleton" && mixin.kind === "include" ? "singleton_class" : "self";
    lines.push(`${textOf(place)}.${isPublic(hook) ? `${hook.name}(` : `send(:${hook.name}, `}${target})`);
  }
  const own = side === "instance" ? methods.map(({ hider }) => sketchMethod(hider)) : [];
  const names = listOf(methods.map(({ hider }) => hider.name));
  const notes = [
    hook ? ` Call its ${hook.name} hook yourself, since prepend does not.` : "",
    hasIncludedBlock(mixin) ? " Repeat its `included do` block as `prepended do`, since prepend skips it." : "",
    " That code has never run here, so check what it expects of its host.",
  ];
  return {
    summary: `Prepend it, so that its super reaches ${host.name}'s own ${names}.${notes.join("")}`,
    code: sketchBody(headerOf(host), [lines.join("\n"), ...(isTooLong(own.join("\n\n")) ? [] : new Set(own))]),
  };
}

export function suggestSuper({ host, kind, place }: Mixin, { hidden, hider }: HiddenMethod, call: string): Suggestion {
  const list = hider.body?.parameterList;
  const parameters = list ? textIn(hider.statement.file, list).replace(/^(?!\()/, " ") : "";
  const method = sketchBody(`def ${hider.name}${parameters}`, [`${call}\n# The rest stays as it is.`]);
  return {
    summary: `Call ${call} in ${hider.symbol}, so that ${hidden.symbol} runs too.`,
    code: sketchBody(headerOf(host), [`${kind} ${textOf(place)}`, method]),
  };
}

function inHost(host: Declaration, line: string): string {
  return host.name === "Object" ? line : sketchBody(headerOf(host), [line]);
}

function headerOf({ kind, name }: Declaration): string {
  return kind === "unknown" ? `${name}.class_eval do` : `${kind} ${name}`;
}
