export { anotherName } from "./another-name.js";
export { shareOrDrop, unhide } from "./effective.js";
export { answerItself, copyAgain, extendSelf, reachHelpers } from "./module-functions.js";
export { ownNames } from "./own-names.js";
export { supplyNeeds } from "./supply-needs.js";
