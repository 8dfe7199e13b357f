export { prependInsteadOfChain } from "./chain-remedy.js";
export type { PatchContext } from "./mixing.js";
export { narrowCoreMixin } from "./odd-patches.js";
export { moduleInsteadOfPatch } from "./patch-remedy.js";
export { breakRecursion } from "./recursion-remedy.js";
