export type { WrittenMethod } from "../methods.js";
export type { AliasChain } from "./alias-chains.js";
export { hasUnreadActiveSupport } from "./dependencies.js";
export { hostsSharing, type Layers, layersOf, whyNoSuper } from "./layers.js";
export { type Ownership, ownerOf, whoseItIs } from "./ownership.js";
export { type Patch, patchesOn, whyNotPatched } from "./patches.js";
export { type Recursion, recursionsIn } from "./recursion.js";
export type { SavedCall, Saving } from "./savings.js";
