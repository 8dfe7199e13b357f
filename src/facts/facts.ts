import type { Expression, Name } from "./expression.js";
import type { Call, Comment, Instance, MethodBody, Span, UseKind, VariableUse } from "./syntax-facts.js";

/** Everything known about one file. Plain data that depends on the file's text alone. */
export interface FileFacts {
  /** The last segments of the constants that it refers to, space-separated. The first is empty, and stands for self. */
  mentions: string;
  outline: Outline;
  /** Load-time code that is read only when it is needed: runs of a class's members, methods, and constants' values. */
  members: Sequence<Expression[]>;
  detail: Detail;
  /** Its syntax, as `packTree` gives it. */
  tree: Uint8Array;
  /** As `hashWordsIn` gives them. */
  words: Int32Array;
}

/** All that a file does as it loads. */
export type LoadTimeFacts = Pick<FileFacts, "outline" | "members">;

/** What building the graph reads from every file, so it stays small. */
export interface Outline {
  /** The first is the top level. A scope comes after the one that holds it. */
  scopes: Scope[];
  constants?: ConstantFact[];
  macros?: MacroFact[];
  /** Constant paths, as written, that the file opens, evaluates in, inherits from or mixes in. */
  wanted: string[];
  /** Its classes and modules, each joined to the names of the bodies around it. */
  defined: string[];
  /** The features that it passes to `require`. */
  requires: string[];
  /** Where the grammar first lost its way. */
  misread?: Span;
  /** Classes and modules that seem to be opened in the parts that were not read, by last segment. */
  misreadNames?: string[];
  /** Comments that hold `mixlint:`. */
  directives?: Comment[];
}

/** An array, or something that decodes one item at a time. */
export type Sequence<Item> = Pick<readonly Item[], "at" | "length">;

/** What is read only for the files that a rule asks about, so it can be decoded late. */
export interface Detail {
  /** Null where it was left out, which it is only if it has no parameters: see `bodiesOf`. */
  bodies: Sequence<MethodBody | null>;
  /** A list for each of `FileFacts.mentions`. */
  references: Sequence<Reference[]>;
  /** Instance and class variables outside any method. */
  variables: (VariableUse & { scope: number })[];
}

/** The top level, a `class`, `module` or `class <<` body, or a block that is a class body under another name. */
export interface Scope extends Span {
  form: "top" | "class" | "module" | "singleton" | "block";
  parent: number;
  /** The name of a class or module, or what follows `class <<`. */
  subject?: Expression;
  superclass?: Expression;
  /** A block's are in the call that it belongs to. */
  steps: Expression[];
}

/** One assignment to a constant. */
export interface ConstantFact {
  /** As written. */
  path: string;
  scope: number;
  /** It exists from this offset on. */
  end: number;
  /** The constant that it is another name for. */
  alias?: Name;
  /** What `Class.new` or its kin makes for it, and the argument of a `Class.new`. */
  makes?: "class" | "module";
  superclass?: Expression;
  /** A value that no step assigns is worked out when it is first read, from this index of `FileFacts.members`. */
  run?: number;
}

/** A method that may change a class, by itself or through what it calls. */
export interface MacroFact {
  name: string;
  /**
   * What its own statements do. `methods`: make methods on self, and no more. `patches`: change a class that it
   * names, or load a file, whoever self is. `more`: anything else.
   */
  does?: "methods" | "more" | "patches";
  /** The methods that its statements call. */
  calls?: string[];
}

export interface Reference extends Span {
  kind: UseKind;
  /** A constant path, or empty for the class that owns `scope`. */
  path: string;
  scope: number;
  /** Absent for a constant. */
  through?: "self" | "implicit" | "self.class" | "described_class" | "text";
  /** Without its receiver, which is this reference. */
  call?: Call;
  instance?: Instance;
  passedTo?: string;
  inMethod?: string;
}
