/** Whether anything needs a class to be a class. Each answer is the evidence that something does, or nothing. */
export { bodyNeedsClass, borrowsBehaviour, hasParent, ownMixins, reopeningsOf } from "./body.js";
export { isBuiltByConvention } from "./by-name.js";
export { isBuiltUnseen, usersNeedClass } from "./class-uses.js";
export { CLASS_EXEMPTIONS, type ClassContext, type ClassExemptions } from "./exemptions.js";
export { type Family, familyNeedsClass, familyNote } from "./family.js";
export { instanceNeedsOf } from "./instance-needs.js";
export {
  describeInstantiations,
  hasUnusualInstances,
  instantiationsOf,
  keptInstanceOf,
  overridesNew,
  placeOfUse,
} from "./instances.js";
export { interfaceOf, isModuleHook, isProtocol, passesOf } from "./interface.js";
export { hasManyHelpers, leansOnInstance } from "./method-object.js";
export { stateOf } from "./state.js";
