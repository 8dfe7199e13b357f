/** Which class-level calls mean the same in a module as in a class. */
import type { Declaration, Macro, Mixin, Settings } from "mixlint/rule";

export const VISIBILITY_MACROS: ReadonlySet<string> = new Set(["public", "protected", "private"]);

/** `include`, `prepend` and `extend` are judged by what they mix in, and `new` as a use of the class. */
const JUDGED_ELSEWHERE = ["include", "prepend", "extend", "new", "allocate"];

const FROM_RUBY = `
  private_class_method public_class_method private_constant public_constant deprecate_constant
  attr attr_reader attr_writer attr_accessor alias_method define_method define_singleton_method
  remove_method undef_method ruby2_keywords autoload const_set const_get const_defined? freeze name using
  require require_relative lambda proc format sprintf raise warn puts exit abort __dir__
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

export function isBuiltInMacro(macro: Macro): boolean {
  return BUILT_IN.has(macro.name);
}

export function isInertMacro(klass: Declaration, macro: Macro, settings: Settings): boolean {
  const isOwnAttribute = macro.side === "instance" && klass.ownMethod(macro.name, "singleton")?.how === "attr";
  return isBuiltInMacro(macro) || isOwnAttribute || settings.inertMacros.includes(macro.name);
}

/** The config names a mix-in as it is written: `extend Memoist`. */
export function isInertMixin({ kind, module }: Mixin, settings: Settings): boolean {
  return module.name === "T::Sig" || settings.inertMacros.includes(`${kind} ${module.name}`);
}
