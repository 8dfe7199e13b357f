import type { Visibility } from "../facts/syntax-facts.js";
import type { OpenDefinition, Table } from "./entity.js";
import { MethodTable } from "./method-table.js";
import type { Place } from "./model.js";
import type { Provenance } from "./records.js";

/** A symbol, a string, or a literal such as `true`. */
export interface Word {
  readonly text: string;
  readonly isLiteral: boolean;
  readonly place: Place;
}

export interface Pair {
  readonly key: string | undefined;
  /** The elements of a key that is a list. */
  readonly keys: Value[] | undefined;
  readonly value: Value;
  readonly place: Place;
}

/** As much of a Ruby value as load-time code needs. Undefined is any other. */
export type Value = Table | Word | Pair | Value[] | undefined;

export const isWord = (value: Value): value is Word => value !== undefined && "text" in value;
export const isPair = (value: Value): value is Pair => value !== undefined && "key" in value;
export const asTable = (value: Value): Table | undefined => (value instanceof MethodTable ? value : undefined);

/** Local variables. Most frames have none, and need no map to say so. */
export class Locals {
  constructor(public byName?: Map<string, Value>) {}

  get(name: string): Value {
    return this.byName?.get(name);
  }

  set(name: string, value: Value): void {
    this.byName ??= new Map();
    this.byName.set(name, value);
  }

  copy(): Locals {
    return new Locals(this.byName && new Map(this.byName));
  }
}

/** One run of a body, a block or a method. */
export interface Frame extends Provenance {
  readonly definition: OpenDefinition | undefined;
  /** A class is its instance table, and its singleton class the other. Undefined if self is no class that we know. */
  readonly self: Table | undefined;
  /** Where a plain `def` goes. */
  readonly definee: Table | undefined;
  /** In a `body`, calls on self are the class's macros. At the `top`, `include` goes to Object. */
  readonly role: "top" | "body" | "method" | "block";
  /** The calls whose blocks hold it, if it has no owner but the top level. */
  readonly within: readonly string[] | undefined;
  readonly locals: Locals;
  /** What a bare `private` or `module_function` set. Inline blocks share it with their body. */
  readonly mode: { current: Visibility | "module_function" };
  /** Runs the next method of the same name. */
  readonly callSuper?: (values: Value[] | undefined) => void;
}

export function hostOf(table: Table | undefined): Table | undefined {
  return table?.side === "instance" ? table : undefined;
}

/** Deeper singleton classes are not followed. */
export function singletonOf(table: Table | undefined): Table | undefined {
  return hostOf(table)?.entity.singleton;
}

export function bind(parameters: readonly string[], values: readonly Value[], locals: Locals): Locals {
  parameters.forEach((name, index) => {
    if (name.startsWith("*"))
      locals.set(
        name.slice(1),
        values.slice(index).filter((value) => !isPair(value)),
      );
    else locals.set(name, values[index]);
  });
  return locals;
}
