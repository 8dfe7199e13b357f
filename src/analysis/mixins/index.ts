export { type Answer, answerTo } from "./answers.js";
export type { Claim } from "./claims.js";
export { type Collision, type CollisionFinder, collisionFinder, failingCallsOf, otherUsesOf } from "./collisions.js";
export {
  type HiddenMethod,
  hiddenMethodsOf,
  isWrittenOut,
  linesMixingIn,
  whatItGives,
  whyHidingIsMeant,
} from "./effect.js";
export {
  directCallsTo,
  moduleFunctionsOf,
  privateCallsOf,
  redefinitionOf,
  type StrandedCall,
  strandedCallsIn,
  whyMayAnswerAll,
} from "./module-functions.js";
export { type Shadowing, shadowingsIn } from "./shadowing.js";
export { type UnmetNeed, unmetNeedsOf } from "./unmet-needs.js";
