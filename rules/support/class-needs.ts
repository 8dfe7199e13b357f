/** What needs a class to be a class, so that no rule tells it to become a module. */
import type { Declaration, Definition, Evidence, Mixin, OptionSpec, Settings, Use } from "mixlint/rule";
import { isInertMacro, isInertMixin, MIXIN_HOOKS } from "./inert-macros.js";
import { counts, ownDefinitions, ownUses } from "./own-code.js";
import { placeIn, textIn } from "./source-text.js";

export type Exemptions = {
  allowChildren: boolean;
  allowMixins: boolean;
  allowMacros: boolean;
  allowEscaping: boolean;
};

export const EXEMPTION_OPTIONS: Record<keyof Exemptions, OptionSpec<boolean>> = {
  allowChildren: exemption("Spare a class that has a superclass other than `Object`."),
  allowMixins: exemption("Spare a class that includes or prepends a module with instance methods, or an unknown one."),
  allowMacros: exemption("Spare a class that calls a class-level macro not known to be inert."),
  allowEscaping: exemption(
    "Spare a class that is passed, stored, tested for, or named in a string, YAML or a template.",
  ),
};

export const EXEMPTION_DOCS: readonly string[] = [
  "A class that has a superclass other than `Object`, or a subclass outside tests.",
  "An abstract class: it is a namespace's `Base`, has a method that only raises `NotImplementedError` or calls a helper such as `not_implemented`, or reads a `self::CONSTANT` that it lacks.",
  "A class named `AbstractX`, `BaseX` or `XBase` that has a stub or is never built or called, and an unused class whose only method raises.",
  "A class for which no working module can be written, such as one whose state is read in a `define_method` block. `mixlint why` names the obstacle.",
  "A class that includes or prepends behaviour, or is extended with anything but `T::Sig`.",
  "A class that calls a macro other than Ruby's own, Sorbet's `sig` and the config's `inertMacros`, which may name a mix-in too: `extend Output`.",
  "A class that is passed, stored, tested for or named in a string, YAML or a template, since other code may call `new`.",
  "A class whose namespace is searched for classes, as by `Formats.const_get(kind).new`.",
];

/** An option that `strict` turns off. */
export function exemption(description: string): OptionSpec<boolean> {
  return { description, default: true, strict: false };
}

/** Methods that a class answers and a module does not. */
export const CLASS_ONLY_METHODS: ReadonlySet<string> = new Set([
  "new",
  "allocate",
  "superclass",
  "subclasses",
  "descendants",
  "attached_object",
  "class_attribute",
]);

/** Their first argument names a method. */
export const REFLECTIVE_CALLS: ReadonlySet<string> = new Set([
  "send",
  "__send__",
  "public_send",
  "method",
  "public_method",
  "respond_to?",
  "try",
]);

const SEARCH_REACH = 400;
const WANTS_CLASS =
  /(const_get\b[^\n]*\)|constantize|\bklass|_class)&?\.new\b|\b(is_a\?|kind_of\?|grep)[( ]Class\b|\bClass\s*===/;
const YIELDS_ITSELF = new Set(["tap", "then", "yield_self", "itself", "dup", "clone"]);

/** The reasons that show in its own definitions. They are cheap to find, so ask for these first. */
export function shapeNeedsClass(klass: Declaration, spares: Exemptions, settings: Settings): Evidence | undefined {
  if (spares.allowChildren) {
    const parent = hasParent(klass);
    if (parent) return parent;
  }
  return (
    isSubclassed(klass) ??
    aliasesClassMethod(klass) ??
    (spares.allowMixins ? mixesInBehaviour(klass, settings) : undefined) ??
    (spares.allowMacros ? callsMacro(klass, settings) : undefined)
  );
}

/** The reasons that show where it is used. */
export function usesNeedClass(klass: Declaration, spares: Exemptions, uses = ownUses(klass)): Evidence | undefined {
  for (const use of uses) {
    const message = requiresClass(klass, use) ?? (spares.allowEscaping ? escapes(klass, use) : undefined);
    if (message) return { message, place: use.place };
  }
  return spares.allowEscaping ? isSoughtAsClass(klass) : undefined;
}

/** A search of its namespace by computed name does not spare it, unless the lines that follow want a class. */
function isSoughtAsClass({ namespace }: Declaration): Evidence | undefined {
  if (!namespace || namespace.name === "Object") return undefined;
  const search = namespace.uses.find(({ kind, place: { file, start } }) => {
    if (kind !== "searched" || file.isTest) return false;
    const [restOfMethod = ""] = file.text.slice(start, start + SEARCH_REACH).split(/^\s*(?:def|class|module) /m);
    return WANTS_CLASS.test(restOfMethod);
  });
  return search && { message: `${namespace.name} is searched for classes`, place: search.place };
}

export function hasParent(klass: Declaration): Evidence | undefined {
  // Scripts that are never loaded together may give one name different parents, so each definition is asked.
  const child = ownDefinitions(klass).find(namesParent);
  if (child?.superclass) {
    const place = placeIn(child.place.file, child.superclass);
    return {
      // Most classes are spared here, and only `mixlint why` needs their files' text.
      get message(): string {
        return `it inherits from ${textIn(place.file, place).split("\n")[0]}`;
      },
      place,
    };
  }
  const parent = klass.superclass;
  if (!parent || parent.name === "Object") return undefined;
  const isFromTests = klass.definitions.some(namesParent);
  return isFromTests ? undefined : { message: `it inherits from ${parent.name}`, place: klass.definitions[0]?.place };
}

function namesParent({ superclass, place, declaration }: Definition): boolean {
  if (!superclass) return false;
  return declaration.superclass?.name !== "Object" || !/^(::)?Object$/.test(textIn(place.file, superclass));
}

function isSubclassed(klass: Declaration): Evidence | undefined {
  for (const child of klass.subclasses) {
    const place = child.definitions.find((definition) => counts(klass, definition.place))?.place;
    if (place) return { message: "subclassed", place };
  }
  const hook = klass.ownMethod("inherited", "singleton");
  return hook && counts(klass, hook.place) ? { message: "it expects subclasses", place: hook.place } : undefined;
}

function aliasesClassMethod(klass: Declaration): Evidence | undefined {
  const alias = klass.methodHistory.find(
    ({ side, aliasOf, place }) => side === "singleton" && CLASS_ONLY_METHODS.has(aliasOf ?? "") && counts(klass, place),
  );
  return alias && { message: `its ${alias.name} is an alias of ${alias.aliasOf}`, place: alias.place };
}

export function mixesInBehaviour(klass: Declaration, settings: Settings): Evidence | undefined {
  const mixin = activeMixins(klass, settings).find(({ side, module }) => side === "instance" && hasBehaviour(module));
  return mixin && { message: `it ${mixin.kind}s ${mixin.module.name}`, place: mixin.place };
}

export function callsMacro(klass: Declaration, settings: Settings): Evidence | undefined {
  const macro = klass.macros.find((call) => counts(klass, call.place) && !isInertMacro(klass, call, settings));
  if (macro) return { message: `it calls the macro ${macro.name}, which may need a class`, place: macro.place };

  const mixin = activeMixins(klass, settings).find(({ side }) => side === "singleton");
  return mixin && { message: `it is extended with ${mixin.module.name}, which may need a class`, place: mixin.place };
}

function activeMixins(klass: Declaration, settings: Settings): Mixin[] {
  return klass.mixins.filter(
    (mixin) => counts(klass, mixin.triggeredAt ?? mixin.place) && !isInertMixin(mixin, settings),
  );
}

function hasBehaviour(module: Declaration): boolean {
  if (module.origin === "unknown" || module.ancestry !== "complete") return true;
  return module.ancestors.some(
    (ancestor) =>
      ancestor.isOpaque ||
      ancestor.unknownMethods.length > 0 ||
      ancestor.extends.length > 0 ||
      ancestor.macros.some((macro) => macro.name === "extend") ||
      ancestor.methods.some((method) => method.side === "instance" || MIXIN_HOOKS.includes(method.name)),
  );
}

/** The method that a call reaches: `new` for both `X.new` and `X.send(:new)`. Absent where it is computed. */
export function calledName({ call }: Pick<Use, "call">): string | undefined {
  if (!call || !REFLECTIVE_CALLS.has(call.name)) return call?.name;
  const first = call.arguments?.[0];
  return first?.kind === "symbol" || first?.kind === "string" ? first.name : undefined;
}

/** Why a module would raise an error at this use. */
export function requiresClass(klass: Declaration, use: Use): string | undefined {
  if (use.kind === "subclassed") return "subclassed";
  if (use.kind === "unread") return "it is named in code that could not be parsed";

  const name = use.kind === "call" ? calledName(use) : undefined;
  if (!name || !CLASS_ONLY_METHODS.has(name) || klass.ownMethod(name, "singleton")?.how === "def") return undefined;
  return `it is asked for ${name}, which only a class has`;
}

function escapes(klass: Declaration, use: Use): string | undefined {
  switch (use.kind) {
    case "tested":
      return "objects are tested against it";
    case "escaped":
      return use.passedTo ? `the class itself is passed to ${use.passedTo}` : "the class itself is stored or returned";
    case "named":
      return `it is named in ${{ ruby: "a string", yaml: "YAML", template: "a template" }[use.place.file.kind]}`;
    case "call": {
      const name = use.call?.name ?? "";
      if (klass.ownMethod(name, "singleton")) return undefined;
      if (name === "===") return "objects are tested against it";
      return YIELDS_ITSELF.has(name) ? `the class itself is handed on by ${name}` : undefined;
    }
    default:
      return undefined;
  }
}
