import type { SyntaxNode } from "../syntax/syntax-tree.js";
import type { MethodMark } from "./load-marks.js";
import type { Reading } from "./operands.js";
import type { Instance, MethodBody } from "./syntax-facts.js";

export interface MethodInProgress {
  readonly name: string;
  readonly body: MethodBody;
  /** Absent for the block of a `define_method`. */
  readonly mark?: MethodMark;
  /** Its body will not be kept. */
  readonly isLeftOut: boolean;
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
  /** The index of the nearest scope. */
  readonly scope: number;
  /** It stands in a class body or at the top level, and in no method or block that may run later. */
  readonly isAtLoad: boolean;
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
