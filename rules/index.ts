import type { Rule } from "mixlint/rule";
import chainedNew from "./chained-new.js";
import coreSubclass from "./core-subclass.js";
import dualInterface from "./dual-interface.js";
import preferCall from "./prefer-call.js";
import statelessClass from "./stateless-class.js";
import staticClass from "./static-class.js";

/** In the order that `mixlint rules` lists them. */
export const builtinRules: readonly Rule[] = [
  statelessClass,
  chainedNew,
  staticClass,
  coreSubclass,
  dualInterface,
  preferCall,
];
