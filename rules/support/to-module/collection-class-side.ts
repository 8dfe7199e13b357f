/** Mix-ins, macros and class methods of a collection's child that work only in a class. */
import type { Declaration, Evidence, Macro, Mixin, Place, Settings } from "mixlint/rule";
import { calledName } from "../class-needs.js";
import { isInertMacro, isInertMixin, MIXIN_HOOKS } from "../inert-macros.js";
import { counts, ownDefinitions, ownMethods, ownUses } from "../own-code.js";
import { textOf } from "../source-text.js";
import { isUnknown } from "../unknown-ancestors.js";
import { isInProject } from "../written-method.js";
import { childrenOf } from "./collection-hazards.js";

/** Singleton refuses a module, and Mutex_m aliases its methods only in a class. */
const LIBRARY_FOR_CLASSES = new Set(["Singleton", "Mutex_m"]);
const FIT_FOR_MODULES = /^(?:T::(?:Sig|Helpers|Generic)|ActiveSupport::(?:Concern|Autoload)|Forwardable)$/;
/** Ruby's, ActiveSupport's and Sorbet's. */
const MODULE_MACRO =
  /^(?:(?:def_|instance_)\w*delegat\w+|delegate(?:_missing_to)?|(?:thread_)?[cm]attr_\w+|(?:class|module)_(?:eval|exec)|type_(?:member|template))$/;
const DELEGATES_TO_CLASS = /:class\b|["'](?:self\.)?class["']/;
/** As a module's class methods and hooks would write them. The host may be called `base`, but is never a constant. */
const ASKS_FOR_CLASS =
  /\bClass\.new[( ](?:self|base|klass)\b|(?:(?<![.:@\w])|\b(?:self|base|klass)\.|\bdef )(?:new|allocate|inherited|superclass|subclasses|descendants|class_attribute)\b(?!:|\s*=[^=])|_class_method\W+new\b/;
/** A module's answers leave out the collection's methods. */
const REFLECTION = /^(?:\w*instance_methods?|\w*method_defined\?|ancestors|allocate|<=?)$/;
/** The suggestion supplies a method for these to act on only where its name is written out. */
const COMPUTED_NAME =
  /(?<=^[ \t]*|[{|;][ \t]*)(?:alias_method[( ][^,\n]+,[ \t]*|(?:undef_method|private|protected|public)[( ][ \t]*)(?:\*|:?"[^"\n]*#\{|(?!(?:def|attr\w*|define_method|alias_method|delegate|memoize)\b)[a-z_]\w*)/m;

/** Its subclasses would become modules too. */
export function classSideNeedsClass(klass: Declaration, settings: Settings): Evidence | undefined {
  for (const member of [klass, ...childrenOf(klass)]) {
    const reason = mixinNeedsClass(member, settings) ?? macroNeedsClass(member, settings) ?? leansOnParentClass(member);
    if (reason) return reason;
  }
  return undefined;
}

function mixinNeedsClass(klass: Declaration, settings: Settings): Evidence | undefined {
  const mixin = klass.mixins
    .filter((each) => counts(klass, each.triggeredAt ?? each.place) && !isInertMixin(each, settings))
    .find((each) => each.module.ancestors.some((module) => mayNeedClass(module, each)));
  return mixin && { message: `it ${mixin.kind}s ${mixin.module.name}, which may need a class`, place: mixin.place };
}

function mayNeedClass(module: Declaration, { side }: Mixin): boolean {
  if (FIT_FOR_MODULES.test(module.name)) return false;
  if (isUnknown(module) || module.origin === "gem") return true;
  if (module.origin !== "project") return LIBRARY_FOR_CLASSES.has(module.name);

  const runsOnClass: Place[] = [
    ...module.methods
      .filter(isInProject)
      .filter((method) => (method.side === "instance" ? side === "singleton" : MIXIN_HOOKS.includes(method.name)))
      .map(({ statement }) => statement),
    ...module.macros
      .filter(({ name }) => /^(?:included|prepended|class_methods)$/.test(name))
      .map(({ place }) => place),
  ];
  return runsOnClass.some((place) => ASKS_FOR_CLASS.test(textOf(place).replace(/#(?!\{).*/g, "")));
}

function macroNeedsClass(klass: Declaration, settings: Settings): Evidence | undefined {
  const needsClass = (macro: Macro): boolean => {
    const code = textOf(macro.place);
    if (MODULE_MACRO.test(macro.name)) return macro.name.includes("delegat") && DELEGATES_TO_CLASS.test(code);
    if (isInertMacro(klass, macro, settings)) return false;
    const [method] = klass.findMethods(macro.name, "singleton");
    return !isInProject(method) && (method?.how !== "builtin" || method.owner.name === "Class");
  };
  const macro = klass.macros.find((each) => counts(klass, each.place) && needsClass(each));
  return macro && { message: `it calls ${macro.name}, which may need a class`, place: macro.place };
}

/** A module has no parent, so nothing stands behind its class methods, and it has only its own methods to work on. */
function leansOnParentClass(klass: Declaration): Evidence | undefined {
  const heir = ownMethods(klass, "singleton").find(({ name, how, original, body }) =>
    how === "alias" ? !isInProject(original) : name !== "new" && body?.supers.length && !isFoundByModules(klass, name),
  );
  if (heir) return { message: `${heir.symbol} relies on a class method of its parent`, place: heir.place };

  for (const { whole } of ownDefinitions(klass)) {
    const found = COMPUTED_NAME.exec(textOf(whole));
    if (!found) continue;
    const start = whole.start + found.index;
    const place = { file: whole.file, start, end: start + found[0].length };
    return { message: "it aliases or hides methods by computed name", place };
  }

  const use = ownUses(klass).find((each) => {
    const name = calledName(each) ?? "";
    return REFLECTION.test(name) && !klass.ownMethod(name, "singleton");
  });
  return use && { message: `its ${calledName(use)} may rely on what it inherits`, place: use.place };
}

/** A module would find the method too, as it does `name` or what it is extended with. */
function isFoundByModules(klass: Declaration, name: string): boolean {
  return klass.findMethods(name, "singleton").some(({ owner, side }) => side === "instance" && owner.name !== "Class");
}
