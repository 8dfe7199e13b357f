/** The values that load-time code works with, and the state of one run of it. */
import type { Block, CallStep } from "../facts/expression.js";
import type { Span, Visibility } from "../facts/syntax-facts.js";
import type { Doubt } from "./doubt.js";
import type { Entity, OpenDefinition, Table } from "./entity.js";
import type { Site } from "./graph-file.js";
import type { Place, SourceFile } from "./model.js";
import type { MethodRecord, Provenance } from "./records.js";

/** As much of a Ruby value as load-time code needs. Null is nil, and undefined is any that we do not know. */
export type Value = Table | Text | List | Closure | Missing | Guess | RegExp | number | boolean | null | undefined;

/** A string or a symbol, with the place that it comes from. */
export class Text {
  readonly place: Place;

  constructor(
    readonly text: string,
    readonly isSymbol: boolean,
    file: SourceFile,
    { start, end }: Span,
  ) {
    this.place = { file, start, end };
  }

  /** Another, made from this one. */
  with(text: string, isSymbol = false): Text {
    return new Text(text, isSymbol, this.place.file, this.place);
  }
}

export class List {
  /** It is kept in a constant or a variable, where other code can reach it. */
  isShared = false;

  constructor(
    readonly items: Value[],
    /** It may hold more than `items`. */
    public isOpen = false,
    /** The items of a hash, and of the `keywords` of a call, are lists of a key and a value. */
    readonly kind: "array" | "range" | "hash" | "keywords" = "array",
  ) {}

  get isHash(): boolean {
    return this.kind === "hash" || this.kind === "keywords";
  }
}

export class Closure {
  /** It has run, or something has taken it to run later. */
  isTaken = false;

  constructor(
    readonly block: Block,
    readonly frame: Frame,
    readonly step: CallStep,
  ) {}
}

/** A constant that is defined nowhere. Used as a class or module, it is taken to be someone else's. */
export class Missing {
  constructor(
    readonly namespace: Entity,
    readonly names: readonly string[],
  ) {}
}

/** The likeliest value, where it depends on the machine, or on code that we do not follow. */
export class Guess {
  constructor(readonly value: Value) {}
}

/** Local variables. A block's see those around it. */
export class Locals {
  byName: Map<string, Value> | undefined;

  constructor(
    readonly outer: Locals | undefined,
    /** That of the code that made them. */
    readonly doubt: Doubt | undefined,
  ) {}

  holderOf(name: string): Locals | undefined {
    return this.byName?.has(name) ? this : this.outer?.holderOf(name);
  }

  get(name: string): Value {
    return this.holderOf(name)?.byName?.get(name);
  }

  declare(name: string, value: Value): void {
    this.byName ??= new Map();
    this.byName.set(name, value);
  }
}

/** A call, with its receiver and arguments worked out. */
export interface Call {
  readonly name: string;
  readonly receiver: Value;
  readonly values: List;
  readonly block: Value;
  /** Where it is written. For a hook, the statement that sets it off. */
  readonly step: CallStep;
  readonly frame: Frame;
  /** The caller uses its value. */
  readonly isWanted: boolean;
}

/** One run of a body, a block or a method. It is not changed once code has run in it. */
export class Frame implements Provenance {
  definition: OpenDefinition | undefined = undefined;
  condition: Provenance["condition"] = undefined;
  isDeferred = false;
  triggeredAt: Place | undefined = undefined;
  doubt: Doubt | undefined = undefined;
  /** A class is its instance table, and its singleton class the other. Undefined if self is no class that we know. */
  self: Table | undefined = undefined;
  /** Where a plain `def` goes. */
  definee: Table | undefined = undefined;
  /** In a `body`, calls on self are the class's macros. */
  role: "top" | "body" | "method" | "block" = "block";
  /** The calls whose blocks hold it, if it has no owner but the top level. */
  within: readonly string[] | undefined = undefined;
  /** A branch that is not taken is passed over. Elsewhere it runs as unlikely, so that rules see what it holds. */
  skipsBranches = false;
  /** In a method: its call, and the methods that `super` reaches. */
  running: { readonly call: Call; readonly behind: readonly MethodRecord[] } | undefined = undefined;

  constructor(
    public site: Site,
    public locals: Locals,
    /** What a bare `private` or `module_function` set. Inline blocks share it with their body. */
    public mode: { current: Visibility | "module_function" } = { current: "public" },
  ) {}

  copy(): Frame {
    const frame = new Frame(this.site, this.locals, this.mode);
    frame.definition = this.definition;
    frame.condition = this.condition;
    frame.isDeferred = this.isDeferred;
    frame.triggeredAt = this.triggeredAt;
    frame.doubt = this.doubt;
    frame.self = this.self;
    frame.definee = this.definee;
    frame.role = this.role;
    frame.within = this.within;
    frame.skipsBranches = this.skipsBranches;
    frame.running = this.running;
    return frame;
  }

  deferred(): Frame {
    const frame = this.copy();
    frame.isDeferred = true;
    return frame;
  }

  under(doubt: Doubt | undefined): Frame {
    const frame = this.copy();
    frame.doubt = doubt;
    return frame;
  }
}
