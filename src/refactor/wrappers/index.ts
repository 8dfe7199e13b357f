export { callingSuper } from "./call-super.js";
export { forwardingAll } from "./forward-all.js";
export { asModuleFunction, asOwnInclude } from "./off-object.js";
