import type { Rule } from "mixlint/rule";
import aliasChain from "../../rules/alias-chain.js";
import brokenHook from "../../rules/broken-hook.js";
import brokenModuleFunction from "../../rules/broken-module-function.js";
import chainedNew from "../../rules/chained-new.js";
import coreSubclass from "../../rules/core-subclass.js";
import dualInterface from "../../rules/dual-interface.js";
import ineffectiveMixin from "../../rules/ineffective-mixin.js";
import lossyForwarding from "../../rules/lossy-forwarding.js";
import methodMissingDecorator from "../../rules/method-missing-decorator.js";
import missingHostMethod from "../../rules/missing-host-method.js";
import mixinCollision from "../../rules/mixin-collision.js";
import monkeyPatch from "../../rules/monkey-patch.js";
import objectPollution from "../../rules/object-pollution.js";
import patchDrift from "../../rules/patch-drift.js";
import patchRecursion from "../../rules/patch-recursion.js";
import preferCall from "../../rules/prefer-call.js";
import shadowedMethod from "../../rules/shadowed-method.js";
import stalePatch from "../../rules/stale-patch.js";
import statelessClass from "../../rules/stateless-class.js";
import staticClass from "../../rules/static-class.js";

/** In the order that `mixlint rules` lists them. */
export const builtinRules: readonly Rule[] = [
  statelessClass,
  chainedNew,
  monkeyPatch,
  methodMissingDecorator,
  staticClass,
  aliasChain,
  coreSubclass,
  brokenModuleFunction,
  ineffectiveMixin,
  mixinCollision,
  dualInterface,
  preferCall,
  lossyForwarding,
  objectPollution,
  brokenHook,
  stalePatch,
  patchDrift,
  missingHostMethod,
  shadowedMethod,
  patchRecursion,
];
