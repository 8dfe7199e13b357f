import type { Rule } from "mixlint/rule";

/** In the order that `mixlint rules` lists them. */
export const builtinRules: readonly Rule[] = [];
