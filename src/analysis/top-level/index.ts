export { type Clash, clashesOf } from "./clashes.js";
export { type TopLevelInclude, topLevelIncludes, whyApart } from "./reach.js";
