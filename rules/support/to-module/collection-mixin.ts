/** Suggests a module in place of a child of a core collection, with stand-ins for what it had by inheritance. */
import type { Declaration, Definition, Macro, Method, Suggestion, Use } from "mixlint/rule";
import { calledName } from "../class-needs.js";
import { exampleCall, isBareName, variableFor } from "../example-call.js";
import { isInstantiation } from "../instances.js";
import { counts, isPublic, ownDefinitions, ownMethods, ownUses } from "../own-code.js";
import { reachableName } from "../reachable-name.js";
import { isDefinable, symbolLiteral } from "../ruby-names.js";
import { contains, indent, indentationAt, lineEnd, textAfter, textBefore, textIn, textOf } from "../source-text.js";
import { isWritten, type WrittenMethod } from "../written-method.js";
import { replaceSelfClass } from "./bodies.js";
import { asInSubclass, copyingMethods, redefines } from "./collection-copies.js";
import { asksForOwnClass, childrenOf } from "./collection-hazards.js";
import { changeKeyword } from "./keyword.js";
import { headerEnd } from "./members.js";
import { reopeningsNote } from "./reopenings.js";
import { Rewrite } from "./rewrite.js";
import { isTooLong, sketchAbridged, sketchBody, sketchDefinitions, sketchMethod } from "./sketch.js";

const EMPTY: Record<string, string> = { Array: "[]", Hash: "{}", String: '(+"")', Set: "Set.new" };

/** Arguments that mean the same outside the method that they are written in. */
const PLAIN_ARGUMENT = /^(?!(self|yield|super)\b)([\w@:.]+|"[^"#\n]*"|\[[\w, ]*\])$/;

export function suggestCollectionMixin(klass: Declaration, definition: Definition, parent: string): Suggestion {
  if (isNeverBuilt(klass, parent)) return suggestPlainModule(klass, definition, parent);

  const methods = ownMethods(klass, "instance");
  const initialize = klass.ownMethod("initialize", "instance");
  const shown = methods.filter((each) => isPublic(each) && each.how === "def" && !each.name.endsWith("="));
  const method = shown.find(({ name }) => isBareName(name)) ?? shown[0];
  const variable = variableFor(klass.shortName, "collection");
  const moduleName = reachableName(klass);

  const builder = needsBuilder(klass, parent) ? builderCode(klass, parent) : "";
  const standIns = [
    builder,
    ...classMethodsCode(klass, parent),
    copyingMethods(klass, parent),
    hiddenCode(klass),
  ].filter((code) => code !== "");
  const aliases = klass.methodHistory.filter(isAliasOfInherited);

  const rewrite = new Rewrite();
  changeKeyword(rewrite, klass);
  for (const each of methods) replaceSelfClass(rewrite, each, moduleName);
  const overrides = methods.filter((each) => superDiffers(each, parent));
  for (const each of overrides.filter((one) => !givesSuperABlock(one))) mendSupers(rewrite, each, parent);
  for (const each of aliases) rewrite.replace(each.statement.file, each.statement, aliasCode(each, parent));
  if (standIns.length > 0) addAtTop(rewrite, definition, standIns.join("\n\n"));

  const edits = rewrite.edits();
  const whole = sketchDefinitions(klass, edits);
  const parts = [...new Set([initialize, method, ...overrides])].flatMap((each) =>
    each ? sketchMethod(each, edits) : [],
  );
  const changes = [...standIns, ...aliases.map((each) => aliasCode(each, parent))];
  const isCutDown = isTooLong(sketchDefinitions(klass, [])) && methods.length > parts.length;
  const code = isCutDown ? sketchAbridged(textOf(definition.place), [...changes, ...parts]) : whole;

  const children = childrenOf(klass).map((child) => childCode(child, parent));
  const made =
    builder === "" && !klass.ownMethod("new", "singleton")
      ? `${plainCollection(klass, parent)}.extend(${moduleName})`
      : exampleCall(moduleName, "new", (klass.ownMethod("new", "singleton") ?? initialize)?.body?.parameters);
  const call = method ? `\n${exampleCall(variable, method.name, method.body?.parameters)}` : "";
  const notes = [
    children.length > 0 ? " Its subclasses become modules that include it." : "",
    isCutDown && methods.some(asksForOwnClass) ? ` Write ${moduleName} for self.class.` : "",
    ...overrides
      .filter(givesSuperABlock)
      .map(({ name }) => ` In ${name}, write ${asInSubclass(klass, parent, name, "super")} for super.`),
    parent === "Set" ? " The subsets from classify and divide are then plain Sets." : "",
    parent === "String" ? " Freeze one before it becomes a Hash key or joins a Set, or a plain copy is stored." : "",
    klass.uses.some(isExactMatcher) ? " In tests, match it with be_a or assert_kind_of, not by its exact class." : "",
    klass.macros.some(isOverrideSignature) ? ` Drop override from the signatures of ${parent}'s methods.` : "",
  ];
  return {
    summary: `Make it a module, and extend a plain ${parent} with it.${notes.join("")}${reopeningsNote(klass)}`,
    code: [code, ...children, `${variable} = ${made}${call}`].join("\n\n"),
  };
}

/** It only holds class methods, so it has no use for its parent. */
function isNeverBuilt(klass: Declaration, parent: string): boolean {
  const hasInstanceSide = ownMethods(klass, "instance").length > 0 || klass.mixins.length > 0;
  if (hasInstanceSide || ownMethods(klass, "singleton").length === 0) return false;
  const mayBuild = (use: Use): boolean => isInstantiation(use) || ["escaped", "named", "subclassed"].includes(use.kind);
  return !ownUses(klass).some(mayBuild) && classMethodsCode(klass, parent).length === 0;
}

function suggestPlainModule(klass: Declaration, definition: Definition, parent: string): Suggestion {
  const rewrite = new Rewrite();
  changeKeyword(rewrite, klass);
  const whole = sketchDefinitions(klass, rewrite.edits());
  return {
    summary: `Make it a module: it is never instantiated, so it needs nothing from ${parent}.${reopeningsNote(klass)}`,
    code: isTooLong(whole) ? sketchAbridged(textOf(definition.place), []) : whole,
  };
}

function needsBuilder(klass: Declaration, parent: string): boolean {
  const ownNew = klass.ownMethod("new", "singleton");
  if (ownNew?.body) return ownNew.body.supers.length > 0;
  // `Set.new` fills itself through `add`, before `extend` could override that.
  if (parent === "Set" && ["add", "merge"].some((name) => redefines(klass, name))) return true;
  if (parent === "Set" && ownUses(klass).some((use) => calledName(use) === "[]")) return true;
  const isInside = ({ place }: Use): boolean =>
    ownDefinitions(klass).some(({ whole }) => whole.file === place.file && contains(whole, place));
  const keepsCallingNew = (use: Use): boolean =>
    use.kind === "escaped" ||
    use.kind === "named" ||
    (isInstantiation(use) && (use.through !== "constant" || isInside(use)));
  return redefines(klass, "initialize") || ownUses(klass).some(keepsCallingNew);
}

/** `extend` runs no `initialize`, so the module gets a `new` that does: behind its own, if it has one. */
function builderCode(klass: Declaration, parent: string): string {
  const variable = variableFor(klass.shortName, "collection");
  const rest = `new(...)
  ${variable} = ::${parent}.allocate.extend(self)
  ${variable}.send(:initialize, ...)
  ${variable}
end`;
  return klass.ownMethod("new", "singleton")?.body
    ? `extend(Module.new do\n${indent(`def ${rest}`)}\nend)`
    : `def self.${rest}`;
}

/** The parent's class methods that the project calls on the child. Only `[]` makes an instance of the child. */
function classMethodsCode(klass: Declaration, parent: string): string[] {
  const called = new Set(ownUses(klass).flatMap((use) => (use.kind === "call" ? (calledName(use) ?? []) : [])));
  const isParents = (name: string): boolean =>
    !klass.ownMethod(name, "singleton") &&
    (name === "[]" || klass.superclass?.ownMethod(name, "singleton") !== undefined);
  return [...called].filter(isParents).map((name) =>
    // Only Set's `[]` goes through `new`.
    parent === "Set" && name === "[]"
      ? "def self.[](*items)\n  new(items)\nend"
      : `def self.${name}(...)\n  ::${parent}.${name}(...)${name === "[]" ? ".extend(self)" : ""}\nend`,
  );
}

/** `private :push` and `undef_method :push` raise in a module that has no `push`. */
function hiddenCode(klass: Declaration): string {
  const isOwn = (name: string): boolean =>
    klass.methodHistory.some(
      (method) => method.name === name && method.side === "instance" && method.body && method.how !== "visibility",
    );
  const names = klass.methodHistory
    .filter(
      ({ how, side, place }) =>
        (how === "visibility" || how === "undef") && side === "instance" && counts(klass, place),
    )
    .map(({ name }) => name)
    .filter((name) => isDefinable(name) && !isOwn(name));
  return [...new Set(names)].map((name) => `def ${name}(...); super; end`).join("\n");
}

/** An override such as `to_h`, whose `super` gives something else on a plain collection. */
function superDiffers({ owner, name, how, body }: Method, parent: string): boolean {
  return how !== "alias" && Boolean(body?.supers.length) && asInSubclass(owner, parent, name, "super") !== "super";
}

/** Where such a block ends is not known, so the call cannot be wrapped. */
function givesSuperABlock({ place, body }: Method): boolean {
  return body?.supers.some(({ end }) => place && /^\s*(?:do\b|\{)/.test(textAfter(place.file, end))) ?? false;
}

function mendSupers(rewrite: Rewrite, { owner, name, body, place }: Method, parent: string): void {
  if (!place) return;
  for (const call of body?.supers ?? []) {
    // In brackets, since `super other` would take what follows for more arguments.
    const code = rewrite.render(place.file, call);
    rewrite.replace(place.file, call, asInSubclass(owner, parent, name, /^super\s/.test(code) ? `(${code})` : code));
  }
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

function aliasCode({ owner, name, aliasOf = "" }: Method, parent: string): string {
  const call = `::${parent}.instance_method(${symbolLiteral(aliasOf)}).bind_call(self, ...)`;
  return `def ${name}(...); ${asInSubclass(owner, parent, aliasOf, call)}; end`;
}

function isExactMatcher({ place }: Use): boolean {
  return place.file.isTest && /(?:instance_of\??|\.class\)\.to (?:eq|be))[( ]\s*$/.test(textBefore(place));
}

/** Sorbet would find nothing to override in a module. */
function isOverrideSignature({ name, place }: Macro): boolean {
  return name === "sig" && /\boverride\b/.test(textOf(place));
}

/** With the contents that the project gives it, where it gives any. */
function plainCollection(klass: Declaration, parent: string): string {
  const use = ownUses(klass).find((each) => isInstantiation(each) && each.call?.arguments?.length);
  if (!use) return EMPTY[parent] ?? "";
  const values = (use.call?.arguments ?? []).map((argument) => textIn(use.place.file, argument));
  return `${parent}.new(${values.every((value) => PLAIN_ARGUMENT.test(value)) ? values.join(", ") : "contents"})`;
}

function childCode(child: Declaration, parent: string): string {
  const head = [
    `include ${child.superclass && reachableName(child.superclass)}`,
    builderCode(child, parent),
    ...classMethodsCode(child, parent),
  ];
  const hasBody = child.methodHistory.length > 0;
  return hasBody ? sketchAbridged(child.name, head) : sketchBody(`module ${child.name}`, head);
}

function addAtTop(rewrite: Rewrite, definition: Definition, code: string): void {
  const { file } = definition.place;
  const end = headerEnd(definition);
  const isAlone = /^\s*(#|$)/.test(textAfter(file, end));
  const hasGap = isAlone && /^\r?\n[ \t]*\r?\n/.test(file.text.slice(lineEnd(file, end)));
  rewrite.insert(
    file,
    isAlone ? lineEnd(file, end) : end,
    `\n${indent(code, `${indentationAt(definition.whole)}  `)}${hasGap ? "" : "\n"}`,
  );
}
