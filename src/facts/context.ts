import type { SyntaxNode } from "../syntax/syntax-tree.js";
import type { Step } from "./facts.js";
import type { Reading } from "./operands.js";
import type { Instance, MethodBody } from "./syntax-facts.js";

/** Where load-time steps go. A block gets a scope of its own only once it has a step. */
export interface StepSink {
  readonly node: SyntaxNode;
  readonly outer: StepSink | undefined;
  /** `body` keeps every call on self or a constant. The others keep only what changes a class. */
  readonly keeps: "body" | "block" | "method";
  steps: Step[] | undefined;
  /** Its index in the outline, once it has one. A method's sink has its class's. */
  scope: number | undefined;
}

export interface MethodInProgress {
  readonly name: string;
  readonly body: MethodBody;
  readonly sink: StepSink;
  /** Calls that become steps if they turn out to reach a macro in this file. */
  readonly plainCalls: { name: string; node: SyntaxNode; locals: ReadonlySet<string> }[];
}

/** Variables that were given a new instance. */
export type HeldInstances = Map<string, { instance: Instance; assignment: SyntaxNode; isReassigned?: true }>;

/** An RSpec example group. */
export interface ExampleGroup {
  readonly path: string;
  readonly hasSubject: boolean;
}

/** What the walk knows at one point in the file. */
export interface Context extends Reading {
  readonly locals: Set<string>;
  readonly sink: StepSink;
  /** What `self` is here: the class that owns the scope, one of its instances, or anything. */
  readonly self: "class" | "instance" | "unknown";
  /** The constant that `self` is, in `def Name.method`. */
  readonly selfPath: string;
  /** What `self` will be in a plain `def` written here. */
  readonly selfInMethods: "class" | "instance";
  /** Instances of a plain class are no classes. A module's instance methods may become class macros by `extend`. */
  readonly isInPlainClass: boolean;
  readonly method: MethodInProgress | undefined;
  readonly held: HeldInstances;
  readonly group: ExampleGroup | undefined;
  readonly isRebound: boolean;
  /** Within a Sorbet signature or type. */
  readonly isType: boolean;
}

export function newSink(node: SyntaxNode, keeps: StepSink["keeps"], outer?: StepSink): StepSink {
  return { node, outer, keeps, steps: undefined, scope: undefined };
}

/** The nearest scope that the outline has. */
export function scopeOf(sink: StepSink): number {
  let current: StepSink | undefined = sink;
  while (current && current.scope === undefined) current = current.outer;
  return current?.scope ?? 0;
}
