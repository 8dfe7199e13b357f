/** The macros by which a decorator passes messages to its target. */
import type { Declaration, Macro } from "mixlint/rule";
import { textOf } from "../source-text.js";

export function isDelegation({ name }: Macro): boolean {
  return /^(?:delegate|delegate_missing_to|def_(?:instance_)?delegators?)$/.test(name);
}

export function delegationsTo(klass: Declaration, names: ReadonlySet<string>): Macro[] {
  return klass.macros.filter((macro) => isDelegation(macro) && names.has(receiverOf(macro) ?? ""));
}

/** `delegate :name, prefix: true` and `def_delegator :@user, :name, :login` make methods that the object lacks. */
export function renames({ name, place, arguments: given }: Macro): boolean {
  return name === "delegate" ? /\bprefix\b/.test(textOf(place)) : name.endsWith("delegator") && given.length > 2;
}

export function receiverOf({ name, place }: Macro): string | undefined {
  const pattern = name === "delegate" ? /\bto(?::| *=>) *[:"']*(@?\w+)/ : /[( ][:"']*(@?\w+)/;
  return pattern.exec(textOf(place))?.[1];
}
