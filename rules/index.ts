import type { Rule } from "mixlint/rule";
import aliasChain from "./alias-chain.js";
import brokenModuleFunction from "./broken-module-function.js";
import chainedNew from "./chained-new.js";
import coreSubclass from "./core-subclass.js";
import dualInterface from "./dual-interface.js";
import ineffectiveMixin from "./ineffective-mixin.js";
import methodMissingDecorator from "./method-missing-decorator.js";
import mixinCollision from "./mixin-collision.js";
import monkeyPatch from "./monkey-patch.js";
import preferCall from "./prefer-call.js";
import statelessClass from "./stateless-class.js";
import staticClass from "./static-class.js";
import { writingProjectRuby } from "./support/older-ruby.js";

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
].map(writingProjectRuby);
