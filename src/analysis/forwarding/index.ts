export * from "../top-level/index.js";
export { type Behind, linesBehind } from "./behind.js";
export { callsOn, hookBehind, hooksIn, onlyStops, type StarvedHook } from "./hooks.js";
export { type Cargo, type Loss, lossesOf, mayForward } from "./losses.js";
export { type Relay, relaysOf } from "./relays.js";
