/** Chains that a mix-in's hook makes on each of its hosts, so that one change to the hook mends them all. */
import type { Declaration } from "mixlint/rule";
import { contains, textOf } from "../source-text.js";
import type { AliasChain } from "./alias-chains.js";

const SAVING_CALL = /^(?:[\w@]+ *= *)?((?:\w+\.)*)(?:alias\b|alias_method|instance_method|(?:__)?send)/;

export interface Hook {
  readonly module: Declaration;
  /** How the hook names the host, with its dot. Empty where the host is self. */
  readonly receiver: string;
}

export function hookOf({ owner, saving, savedAs }: AliasChain): Hook | undefined {
  const mixin = owner.mixins.find(({ module }) =>
    module.definitions.some(({ whole }) => whole.file === saving.file && contains(whole, saving)),
  );
  const text = textOf(saving);
  const receiver = SAVING_CALL.exec(text)?.[1];
  // With computed names, the same lines make other chains too.
  const isSpelledOut = text.includes(savedAs) || text.includes("alias_method_chain");
  const isInOwnBody = owner.definitions.some(
    ({ form, whole }) => form !== "eval" && whole.file === saving.file && contains(whole, saving),
  );
  return mixin && receiver !== undefined && isSpelledOut && !isInOwnBody
    ? { module: mixin.module, receiver }
    : undefined;
}

export function isSameHookChain(a: AliasChain, b: AliasChain): boolean {
  const isSameCode = a.saving.file === b.saving.file && a.saving.start === b.saving.start && a.name === b.name;
  return (
    isSameCode && a.place.file === b.place.file && a.wrapper?.place.start === b.wrapper?.place.start && !!hookOf(a)
  );
}
