import type { Call, Comment, Instance, MethodBody, Operand, Span, UseKind, VariableUse } from "./syntax-facts.js";

/** Everything known about one file. Plain data that depends on the file's text alone. */
export interface FileFacts {
  /** The last segments of the constants that it refers to, space-separated. The first is empty, and stands for self. */
  mentions: string;
  outline: Outline;
  /** The runs that `MembersStep`s stand for. They are read only for the classes that someone asks about. */
  members: Sequence<MemberStep[]>;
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
  bodies: Sequence<MethodBody>;
  /** A list for each of `FileFacts.mentions`. */
  references: Sequence<Reference[]>;
  /** Instance and class variables outside any method. */
  variables: (VariableUse & { scope: number })[];
}

/** A body that runs in order: the top level, a `class`, `module` or `class <<` body, or a block. */
export interface Scope extends Span {
  form: "top" | "class" | "module" | "singleton" | "block";
  parent: number;
  /** The name of a class or module, or what follows `class <<`. */
  subject?: Argument;
  superclass?: Argument;
  /** A block's positional parameters. */
  parameters?: string[];
  /** A block that is a class body under another name, as that of `Class.new` or `class_eval`. */
  isBody?: true;
  steps: Step[];
}

/** An operand, with the little more that it takes to follow load-time code. */
export interface Argument extends Operand {
  /** It is the singleton class of the operand. */
  isSingleton?: true;
  /** The elements of a literal array, of a splat of one, or of one that is a pair's key. */
  items?: Argument[];
  /** A pair's value. */
  value?: Argument;
  /** A string or symbol that interpolates plain locals, each written `#{name}`. */
  template?: string;
  factory?: Factory;
}

/** `Class.new`, `Module.new`, `Struct.new` or `Data.define`. */
export interface Factory {
  maker: "Class" | "Module" | "Struct" | "Data";
  arguments: Argument[];
  block?: number;
}

export type Step = OpenStep | DefStep | CallStep | AssignStep | UnreadStep | MembersStep;
export type Statement = Exclude<Step, MembersStep>;
export type MemberStep = DefStep | CallStep;

interface StepBase extends Span {
  /** `guard` is a condition that asks whether a method exists. */
  condition?: "plain" | "guard";
}

export interface OpenStep extends StepBase {
  op: "open";
  scope: number;
}

export interface DefStep extends StepBase {
  op: "def";
  name: string;
  nameStart: number;
  receiver?: Argument;
  /** An index into `Detail.bodies`. */
  body: number;
  /** Present only if calling the method can change a class: a hook or a macro. */
  effects?: { parameters: string[]; steps: Step[] };
}

export interface CallStep extends StepBase {
  op: "call";
  /** `send(:include, A)` has the name `include`. The keywords `alias`, `undef` and `super` are calls too. */
  name: string;
  receiver?: Argument;
  arguments?: Argument[];
  /** The block's scope, if it has any steps. */
  block?: number;
  /** For `define_method`, its block's index in `Detail.bodies`. */
  body?: number;
}

export interface AssignStep extends StepBase {
  op: "assign";
  target: Operand;
  value?: Argument;
  /** The value is `instance_method(:name)` or `method(:name)`, asked of `receiver` or else of self. */
  saves?: { name: string; isBound?: true; receiver?: Argument };
}

/** A run of statements that change only the class's own methods, unless one of `calls` is a macro that does more. */
export interface MembersStep {
  op: "members";
  /** An index into `FileFacts.members`. */
  run: number;
  calls?: string[];
}

/** Statements that the grammar could not read stood here. */
export interface UnreadStep extends StepBase {
  op: "unread";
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
