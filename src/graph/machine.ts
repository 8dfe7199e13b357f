/** What the parts of the loader may ask of the whole. Loading is recursive, so each reaches the rest through this. */
import type { Expression } from "../facts/expression.js";
import type { OpenDefinition, Table } from "./entity.js";
import type { Call, Closure, Frame, List, Value } from "./frame.js";
import type { GraphFile, Site } from "./graph-file.js";
import type { LoadOrder } from "./load-order.js";
import type { Macros } from "./macros.js";
import type { Registry } from "./registry.js";
import type { Resolver } from "./resolver.js";

/** How a block is run as a class body. */
export interface BodyRun {
  readonly self: Table | undefined;
  readonly definee: Table | undefined;
  readonly definition: OpenDefinition | undefined;
}

export interface Machine {
  readonly registry: Registry;
  readonly resolver: Resolver;
  readonly macros: Macros;
  readonly order: LoadOrder;
  /** Everything has loaded. What runs now was put off, and may change nothing but one class's own methods. */
  readonly isSettled: boolean;

  load(file: GraphFile, under?: Frame): void;
  /** A frame for code that stands there, where nothing more is known of how it comes to run. */
  frameAt(site: Site): Frame;
  evaluate(expression: Expression, frame: Frame): Value;
  /** Runs a `class`, `module` or `class <<` body. */
  runScope(frame: Frame): void;
  runBlock(closure: Closure, values: List, caller: Frame, isWanted: boolean, asBody?: BodyRun): Value;
  /** Calls a hook or the like on a class or module, if it has one that may change a class. False if it has not. */
  callHook(call: Call, builtin?: () => void): boolean;
}
