/** Which class-level calls mean the same in a module as in a class. */
import type { Declaration, Macro, Mixin, Settings } from "mixlint/rule";
import { isOnSelf } from "./written-method.js";

export const VISIBILITY_MACROS: ReadonlySet<string> = new Set(["public", "protected", "private"]);

/** `include`, `prepend` and `extend` are judged by what they mix in, and `new` as a use of the class. */
const JUDGED_ELSEWHERE = ["include", "prepend", "extend", "new", "allocate"];

const FROM_RUBY = `
  private_class_method public_class_method private_constant public_constant deprecate_constant
  attr attr_reader attr_writer attr_accessor alias_method define_method define_singleton_method
  remove_method undef_method ruby2_keywords autoload const_set const_get const_defined? freeze name using
  require require_relative lambda proc format sprintf raise warn puts __dir__
  Array Complex Float Hash Integer Rational String BigDecimal Pathname URI`
  .trim()
  .split(/\s+/);

const BUILT_IN = new Set([...VISIBILITY_MACROS, ...JUDGED_ELSEWHERE, ...FROM_RUBY, "sig"]);

export const MIXIN_HOOKS: readonly string[] = [
  "included",
  "prepended",
  "extended",
  "append_features",
  "prepend_features",
  "extend_object",
];

const TREATS_SELF_AS_CLASS =
  /^(new|allocate|inherited|superclass|subclasses|descendants|ancestors|class|include|prepend|tap|then|itself|method_missing)$|^(attr|class_|define_)|send|method|_(eval|exec)$/;

export function isBuiltInMacro(macro: Macro): boolean {
  return BUILT_IN.has(macro.name);
}

export function isInertMacro(klass: Declaration, macro: Macro, settings: Settings): boolean {
  if (isBuiltInMacro(macro) || settings.inertMacros.includes(macro.name)) return true;
  // What its own class method does with the class is in sight, among the class's uses.
  const how = macro.side === "instance" ? klass.ownMethod(macro.name, "singleton")?.how : undefined;
  return how === "def" || how === "attr";
}

/** The config names a mix-in as it is written: `extend Memoist`. */
export function isInertMixin({ kind, side, module }: Mixin, settings: Settings): boolean {
  if (module.name === "T::Sig" || settings.inertMacros.includes(`${kind} ${module.name}`)) return true;
  return side === "singleton" && module.ancestry === "complete" && module.ancestors.every(holdsPlainFunctions);
}

/** Whether it is all in sight, and none of its methods cares whether `self` is a class. */
function holdsPlainFunctions(module: Declaration): boolean {
  const isInSight =
    module.origin === "project" &&
    module.unknownMethods.length === 0 &&
    module.mixins.every(
      ({ side, module: mixed }) => side === "instance" || mixed === module || mixed.name.startsWith("T::"),
    );
  return (
    isInSight &&
    module.methods.every(({ name, side, body }) => {
      if (side === "singleton") return !MIXIN_HOOKS.includes(name);
      if (!body || body.selfUses.length > 0 || body.hasNestedDef || TREATS_SELF_AS_CLASS.test(name)) return false;
      return !body.calls.some((call) => isOnSelf(call) && TREATS_SELF_AS_CLASS.test(call.name));
    })
  );
}
