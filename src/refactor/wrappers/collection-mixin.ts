/** Suggests a module in place of a child of a core collection, with stand-ins for what it had by inheritance. */

import { calledName } from "../../analysis/classes/class-uses.js";
import { type Code, codeAt, codeOf } from "../../analysis/code.js";
import { type CollectionChild, testsExactClass } from "../../analysis/forwarding/collections.js";
import { constructionsOf, withHeirs, writtenMethodsOf } from "../../analysis/forwarding/origins.js";
import { hasBody } from "../../analysis/methods.js";
import { isPublic, ownMethods, ownUses } from "../../analysis/own-code.js";
import type { Settings } from "../../analysis/settings.js";
import { underscore } from "../../base/words.js";
import type { Declaration, Method } from "../../graph/model.js";
import { nameInHeader } from "../../knowledge/collections.js";
import { Draft } from "../draft.js";
import { textOf } from "../layout.js";
import type { Remedy, Suggestion } from "../remedy.js";
import { exampleCall, isBareName, isLocalName, reachableName, shownParameters } from "../to-module/names.js";
import { closingNotes } from "../to-module/sketch.js";
import { enclosed, finished, isDefinable, paragraphs, symbolLiteral, withArguments } from "../write.js";
import { membersOf, nameOwnClass, printedAsModule } from "./as-module.js";
import { passingAll } from "./parts.js";

export function asCollectionMixin(child: CollectionChild, settings: Settings): Remedy {
  return {
    suggest: () => (isNeverBuilt(child.klass) ? suggestPlainModule(child, settings) : suggestMixin(child, settings)),
    whyNoFix: () => ({ message: "other code may go by the class of its objects, which would change" }),
  };
}

/** It only holds class methods, so it has no use for its parent. */
function isNeverBuilt(klass: Declaration): boolean {
  if (writtenMethodsOf(klass).length > 0 || klass.mixins.length > 0 || klass.methods.length === 0) return false;
  return ownUses(klass).every(({ kind, call }) => kind === "call" && klass.ownMethod(call?.name ?? "", "singleton"));
}

function suggestPlainModule({ klass, definition, parent }: CollectionChild, settings: Settings): Suggestion {
  const { code, caveat } = printedAsModule(definition, new Draft(), { added: [] }, settings);
  return {
    summary: `Make it a module: it is never instantiated, so it needs nothing from ${parent}${closingNotes(klass)}`,
    code: finished(code),
    caveat,
  };
}

function suggestMixin(child: CollectionChild, settings: Settings): Suggestion {
  const { klass, definition, parent, collection } = child;
  const methods = ownMethods(klass, "instance").filter(hasBody);
  const draft = new Draft();
  for (const method of methods) {
    const routine = codeOf(method);
    if (routine) nameOwnClass(draft, routine, klass.shortName);
    for (const call of routine?.inside("super") ?? []) {
      // In brackets, since `super other` would take what follows for more arguments.
      const code = draft.print(call);
      const mended = asInSubclass(child, method.name, /^super\s+[^{\s]/.test(code) ? `(${code})` : code);
      if (mended !== code && mended !== `(${code})`) draft.replace(call, mended);
    }
  }
  // A module cannot alias a method that only its host has.
  const aliases = klass.methodHistory.filter(
    ({ how, side, original, name }) =>
      how === "alias" && side === "instance" && original?.how === "builtin" && isDefinable(name),
  );
  const dropped = aliases.flatMap(({ statement }) => (statement ? codeAt(statement) : []));
  for (const statement of dropped) draft.remove(statement);

  const standIns = hiddenNamesOf(klass);
  const builder = needsBuilder(child) ? [builderOf(klass, parent, settings)] : [];
  const copies = [...collection.keeping, ...collection.converting]
    .filter((header) => !redefines(klass, nameInHeader(header)))
    .map((header) => enclosed(`def ${header}`, asInSubclass(child, nameInHeader(header), "super")));
  const added = [
    ...builder,
    ...classMethodsOf(klass, parent, settings),
    ...copies.map((code, index) => (index === 0 ? `# These copy as they did for the subclass.\n${code}` : code)),
    ...standIns.map((name) => passingAll(name, () => "super", settings)),
    ...aliases.map((alias) => aliasOf(child, alias, settings)),
  ];
  const module = printedAsModule(definition, draft, { added, dropped, standIns }, settings);
  const heirs = withHeirs(klass)
    .slice(1)
    .map((heir) => heirAsModule(heir, parent, settings));

  const notes = [
    heirs.length > 0 && "Its subclasses become modules that include it.",
    collection.caveat,
    klass.uses.some((use) => use.place.file.isTest && testsExactClass(use)) &&
      "In tests, match it with be_a or assert_kind_of, not by its exact class.",
  ].filter((note) => typeof note === "string");
  return {
    summary: `Make it a module, and extend a plain ${parent} with it${closingNotes(klass, notes)}`,
    code: finished(paragraphs(module.code, ...heirs, usageOf(child, methods, builder.length > 0))),
    caveat: settings.isRubyOlderThan("2.4") ? "It needs Ruby 2.4, for clone(freeze: false)." : module.caveat,
  };
}

function usageOf(child: CollectionChild, methods: readonly Method[], hasBuilder: boolean): string {
  const { klass } = child;
  const name = reachableName(klass);
  const variable = [underscore(klass.shortName)].find(isLocalName) ?? "collection";
  const ownNew = klass.ownMethod("new", "singleton");
  const maker = ownNew ?? klass.ownMethod("initialize", "instance");
  const made =
    hasBuilder || ownNew
      ? exampleCall(name, "new", shownParameters(maker && codeOf(maker)))
      : `${plainOne(child)}.extend(${name})`;
  const shown = methods.find((method) => isPublic(method) && isBareName(method.name));
  const call = shown ? [exampleCall(variable, shown.name, shownParameters(codeOf(shown)))] : [];
  return [`${variable} = ${made}`, ...call].join("\n");
}

/** With the contents that the project gives it, where they mean the same outside their method. */
function plainOne({ klass, parent, collection }: CollectionChild): string {
  const given = constructionsOf(klass).find((call) => call.arguments.length > 0)?.arguments;
  if (!given) return collection.empty;
  const isPlain = ({ kind, children }: Code): boolean =>
    kind === "array" ? children.every(isPlain) : children.length === 0 && !["self", "splat", "forward"].includes(kind);
  return withArguments(`${parent}.new`, given.every(isPlain) ? given.map(textOf) : ["contents"]);
}

function needsBuilder({ klass, definition, collection }: CollectionChild): boolean {
  const ownNew = klass.ownMethod("new", "singleton");
  if (ownNew?.body) return ownNew.body.supers.length > 0;
  const { fillers } = collection;
  if (fillers && ownUses(klass).some(({ call }) => call?.name === "[]")) return true;
  const within = membersOf(klass, definition).flatMap((member) => member.everywhere("call"));
  return (
    ["initialize", ...(fillers ?? [])].some((name) => redefines(klass, name)) ||
    constructionsOf(klass).some((call) => within.includes(call)) ||
    ownUses(klass).some(({ kind }) => kind === "escaped" || kind === "named")
  );
}

/** `extend` runs no `initialize`, so the module gets a `new` that does: behind its own, if it has one. */
function builderOf(klass: Declaration, parent: string, settings: Settings): string {
  const body = (list: string): string =>
    `collection = ::${parent}.allocate.extend(self)\ncollection.send(:initialize, ${list})\ncollection`;
  if (!klass.ownMethod("new", "singleton")?.body) return passingAll("self.new", body, settings);
  return `${enclosed("extend(Module.new do", passingAll("new", body, settings))})`;
}

/** The parent's class methods that the project calls on the child. Only `[]` makes an instance of the child. */
function classMethodsOf(klass: Declaration, parent: string, settings: Settings): string[] {
  const called = new Set(
    ownUses(klass).flatMap(({ kind, call }) => (kind === "call" && call && calledName(call)) || []),
  );
  const isParents = (name: string): boolean =>
    name === "[]" || klass.findMethods(name, "singleton")[0]?.owner.name === parent;
  return [...called]
    .filter((name) => isParents(name) && !klass.ownMethod(name, "singleton"))
    .map((name) => {
      // Only Set's goes through `new`.
      if (name === "[]" && parent === "Set") return enclosed("def self.[](*items)", "new(items)");
      return passingAll(
        `self.${name}`,
        (list) => `::${parent}.${name}(${list})${name === "[]" ? ".extend(self)" : ""}`,
        settings,
      );
    });
}

/** `private :push` and `undef_method :push` raise in a module that has no `push`. */
function hiddenNamesOf({ methodHistory }: Declaration): string[] {
  const history = methodHistory.filter(({ side, name }) => side === "instance" && isDefinable(name));
  const firsts = history.filter((method) => history.find(({ name }) => name === method.name) === method);
  return firsts.filter(({ how }) => how === "visibility" || how === "undef").map(({ name }) => name);
}

function aliasOf(child: CollectionChild, { name, aliasOf: old = "" }: Method, settings: Settings): string {
  const original = `::${child.parent}.instance_method(${symbolLiteral(old)}).bind(self)`;
  return passingAll(name, (list) => asInSubclass(child, old, `${original}.call(${list})`), settings);
}

function heirAsModule(heir: Declaration, parent: string, settings: Settings): string {
  const note = heir.methodHistory.length > 0 && "# Its methods stay as they are.";
  const members = [builderOf(heir, parent, settings), ...classMethodsOf(heir, parent, settings), note];
  return enclosed(`module ${heir.name}`, `include ${heir.superclass?.name}`, ...members);
}

/** What to write for `call`, which runs the parent's method `name`, to get the result that the subclass got. */
function asInSubclass({ klass, parent, collection }: CollectionChild, name: string, call: string): string {
  if (collection.converting.map(nameInHeader).includes(name)) {
    if (parent === "Set") return `${call}.yield_self { |set| set.equal?(self) ? ::Set.new(set) : set }`;
    return parent === "Hash" ? `{}.replace(${call})` : `::${parent}.new(${call})`;
  }
  if (!collection.keeping.map(nameInHeader).includes(name)) return call;

  // Unlike `dup`, `clone` keeps the modules. The class's own `clone`, `dup` and `replace` may do more, or lead back here.
  const builtin = (owner: string, method: string, on: string, given: string): string =>
    redefines(klass, method)
      ? `::${owner}.instance_method(:${method}).bind(${on}).call(${given})`
      : `${on}.${method}(${given})`;
  const clone = builtin("Kernel", "clone", "self", "freeze: false").replace(/^self\./, "");
  const copy = redefines(klass, "dup") ? clone : "dup";
  if (name === "dup") return clone;
  if (name === "+@") return `frozen? ? ${copy} : self`;
  if (name === "-@" || name === "dedup") return `frozen? ? self : ${copy}.freeze`;
  return builtin(parent, "replace", copy, call);
}

function redefines(klass: Declaration, name: string): boolean {
  const inherited = klass.superclass?.ancestors ?? [];
  return writtenMethodsOf(klass).some(
    (method) => method.name === name && method.how !== "visibility" && !inherited.includes(method.owner),
  );
}
