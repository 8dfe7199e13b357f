export { type Behind, linesBehind } from "./behind.js";
export { asCollectionChild, type CollectionChild, whyKnownByClass } from "./collections.js";
export { whyNoMixin } from "./decorators.js";
export { callsOn, hookBehind, hooksIn, onlyStops, type StarvedHook } from "./hooks.js";
export { type Cargo, failsToPass, isGivenKeywords, type Loss, lossesOf, mayForward } from "./losses.js";
export { type Relay, relaysOf } from "./relays.js";
export { type Forwarding, forwardingOf, methodsMissingOf } from "./wrapper.js";
