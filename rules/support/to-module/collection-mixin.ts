/** Suggests a module in place of a child of a core collection, with stand-ins for what it had by inheritance. */
import type { Declaration, Definition, Macro, Method, Suggestion, Use } from "mixlint/rule";
import { calledName } from "../class-needs.js";
import { exampleCall, isBareName, variableFor } from "../example-call.js";
import { isInstantiation } from "../instances.js";
import { counts, isPublic, ownMethods, ownUses } from "../own-code.js";
import { reachableName } from "../reachable-name.js";
import { isDefinable, symbolLiteral } from "../ruby-names.js";
import { indent, indentationAt, lineEnd, textAfter, textIn, textOf } from "../source-text.js";
import { isWritten, type WrittenMethod } from "../written-method.js";
import { replaceSelfClass } from "./bodies.js";
import { changeKeyword } from "./keyword.js";
import { headerEnd } from "./members.js";
import { Rewrite } from "./rewrite.js";
import { isTooLong, sketchAbridged, sketchBody, sketchDefinitions, sketchMethod } from "./sketch.js";

const EMPTY: Record<string, string> = { Array: "[]", Hash: "{}", String: '(+"")', Set: "Set.new" };

/** Arguments that mean the same outside the method that they are written in. */
const PLAIN_ARGUMENT = /^(?!(self|yield|super)\b)([\w@:.]+|"[^"#\n]*"|\[[\w, ]*\])$/;

export function suggestCollectionMixin(klass: Declaration, definition: Definition, parent: string): Suggestion {
  const methods = ownMethods(klass, "instance");
  const initialize = klass.ownMethod("initialize", "instance");
  const shown = methods.filter((each) => isPublic(each) && each.how === "def" && !each.name.endsWith("="));
  const method = shown.find(({ name }) => isBareName(name)) ?? shown[0];
  const variable = variableFor(klass.shortName, "collection");
  const moduleName = reachableName(klass);

  const builder = needsBuilder(klass) ? builderCode(klass, parent) : "";
  const standIns = [builder, bracketsCode(klass, parent), dupCode(klass)].filter((code) => code !== "");
  const aliases = klass.methodHistory.filter(isAliasOfInherited);

  const rewrite = new Rewrite();
  changeKeyword(rewrite, klass);
  for (const each of methods) replaceSelfClass(rewrite, each, moduleName);
  for (const each of aliases) rewrite.replace(each.statement.file, each.statement, aliasCode(each, parent));
  if (standIns.length > 0) addAtTop(rewrite, definition, standIns.join("\n\n"));

  const edits = rewrite.edits();
  const whole = sketchDefinitions(klass, edits);
  const parts = [initialize, method].flatMap((each) => (each ? sketchMethod(each, edits) : []));
  const changes = [...standIns, ...aliases.map((each) => aliasCode(each, parent))];
  const isCutDown = isTooLong(whole) && methods.length > parts.length;
  const code = isCutDown ? sketchAbridged(textOf(definition.place), [...changes, ...parts]) : whole;

  const children = childrenOf(klass).map((child) => childCode(child, parent));
  const made =
    builder === ""
      ? `${plainCollection(klass, parent)}.extend(${moduleName})`
      : exampleCall(moduleName, "new", initialize?.body?.parameters);
  const call = method ? `\n${exampleCall(variable, method.name, method.body?.parameters)}` : "";
  const notes = [
    children.length > 0 ? " Its subclasses become modules that include it." : "",
    isCutDown && methods.some(asksForOwnClass) ? ` Write ${moduleName} for self.class.` : "",
    klass.ownMethod("dup", "instance")?.body?.supers.length
      ? " In dup, write clone(freeze: false) for super, which drops the module."
      : "",
    klass.macros.some(isOverrideSignature) ? ` Drop override from the signatures of ${parent}'s methods.` : "",
  ];
  return {
    summary: `Make it a module, and extend a plain ${parent} with it.${notes.join("")}`,
    code: [code, ...children, `${variable} = ${made}${call}`].join("\n\n"),
  };
}

function needsBuilder(klass: Declaration): boolean {
  if (klass.ownMethod("new", "singleton")) return false;
  const isBuiltUnseen = (use: Use): boolean =>
    use.kind === "escaped" || (isInstantiation(use) && use.through !== "constant");
  return klass.ownMethod("initialize", "instance") !== undefined || ownUses(klass).some(isBuiltUnseen);
}

/** `extend` runs no `initialize`, so the module gets a `new` that does. */
function builderCode({ shortName }: Declaration, parent: string): string {
  const variable = variableFor(shortName, "collection");
  return `def self.new(...)
  ${variable} = ::${parent}.allocate.extend(self)
  ${variable}.send(:initialize, ...)
  ${variable}
end`;
}

function bracketsCode(klass: Declaration, parent: string): string {
  const isUsed = ownUses(klass).some((use) => use.kind === "call" && calledName(use) === "[]");
  return isUsed && !klass.ownMethod("[]", "singleton") ? `def self.[](...) = ::${parent}.[](...).extend(self)` : "";
}

/** Any code that holds a collection may `dup` it, which drops the modules that it was extended with. `clone` keeps them. */
function dupCode(klass: Declaration): string {
  return klass.ownMethod("dup", "instance") ? "" : "def dup = clone(freeze: false)";
}

/** A module cannot alias a method that only its host has. */
function isAliasOfInherited(method: Method): method is WrittenMethod {
  const { how, side, original, owner, name, place } = method;
  const isInherited = original?.owner !== owner && original?.owner.kind !== "module";
  return (
    how === "alias" &&
    side === "instance" &&
    isInherited &&
    isDefinable(name) &&
    counts(owner, place) &&
    isWritten(method)
  );
}

function aliasCode({ name, aliasOf = "" }: Method, parent: string): string {
  const call = `::${parent}.instance_method(${symbolLiteral(aliasOf)}).bind_call(self, ...)`;
  return /[\w\]]=$/.test(name) ? `def ${name}(...); ${call}; end` : `def ${name}(...) = ${call}`;
}

/** Sorbet would find nothing to override in a module. */
function isOverrideSignature({ name, place }: Macro): boolean {
  return name === "sig" && /\boverride\b/.test(textOf(place));
}

function asksForOwnClass({ body }: Method): boolean {
  return body?.calls.some((call) => call.name === "class" && call.receiver?.kind === "self") ?? false;
}

/** With the contents that the project gives it, where it gives any. */
function plainCollection(klass: Declaration, parent: string): string {
  const use = ownUses(klass).find((each) => isInstantiation(each) && each.call?.arguments?.length);
  if (!use) return EMPTY[parent] ?? "";
  const values = (use.call?.arguments ?? []).map((argument) => textIn(use.place.file, argument));
  return `${parent}.new(${values.every((value) => PLAIN_ARGUMENT.test(value)) ? values.join(", ") : "contents"})`;
}

/** Parents first. */
function childrenOf(klass: Declaration): Declaration[] {
  const family = new Set([klass]);
  for (const { subclasses } of family) {
    for (const child of subclasses) {
      if (!child.isAnonymous && child.definitions.some(({ place }) => !place.file.gem && counts(klass, place)))
        family.add(child);
    }
  }
  return [...family].slice(1);
}

function childCode(child: Declaration, parent: string): string {
  const head = [`include ${child.superclass && reachableName(child.superclass)}`, builderCode(child, parent)];
  const hasBody = child.methodHistory.length > 0;
  return hasBody ? sketchAbridged(child.name, head) : sketchBody(`module ${child.name}`, head);
}

function addAtTop(rewrite: Rewrite, definition: Definition, code: string): void {
  const { file } = definition.place;
  const end = headerEnd(definition);
  const isAlone = /^\s*(#|$)/.test(textAfter(file, end));
  rewrite.insert(
    file,
    isAlone ? lineEnd(file, end) : end,
    `\n${indent(code, `${indentationAt(definition.whole)}  `)}\n`,
  );
}
