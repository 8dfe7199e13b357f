export { callingSuper } from "./call-super.js";
export { asCollectionMixin } from "./collection-mixin.js";
export { asDecoratorMixin } from "./decorator-mixin.js";
export { forwardingAll } from "./forward-all.js";
export { asModuleFunction, asOwnInclude } from "./off-object.js";
