/** The resolved project, as rules and the public API see it. */
import type {
  Call,
  Instance,
  MethodBody,
  MixinKind,
  Operand,
  Parameter,
  Side,
  Span,
  UseKind,
  VariableUse,
  Visibility,
} from "../facts/syntax-facts.js";
import type { FileKind } from "../project/files/file-kinds.js";

export type { FileKind };
export type Origin = "project" | "core" | "stdlib" | "gem" | "unknown";

export interface SourceFile {
  /** From the project root, with `/`. In a gem, from the gem's own root. */
  readonly path: string;
  readonly kind: FileKind;
  readonly isTest: boolean;
  /** It feeds the graph, but gets no findings and no edits. */
  readonly isExcluded: boolean;
  /** The grammar read only part of it, so its facts may be incomplete. */
  readonly isPartial: boolean;
  /** The gem that it belongs to, for a file from outside the project. */
  readonly gem?: string;
  /** Where a gem's file is on this machine. */
  readonly absolutePath?: string;
  /** Decoded on first use, without a byte-order mark and with its own line ends. */
  readonly text: string;
  /** The same as `text.includes`, but cheap enough to ask of every file. */
  includes(word: string): boolean;
}

export interface Place extends Span {
  readonly file: SourceFile;
}

/** A place with what it shows, such as "subclassed". */
export interface Evidence {
  readonly message: string;
  readonly place?: Place;
}

/** One body in one file that opens a class or module. */
export interface Definition {
  readonly declaration: Declaration;
  /**
   * `class` and `module` are the keywords. `factory` is `X = Class.new` and its kin. `eval` is a
   * `class_eval`-like block or `class << X` from outside. `load-hook` is an `ActiveSupport.on_load` block.
   */
  readonly form: "class" | "module" | "factory" | "eval" | "load-hook";
  /** The name as written, such as `A::B`. */
  readonly place: Place;
  /** From the keyword to the `end`. */
  readonly whole: Place;
  /** The expression after `<`, or the argument of `Class.new`. */
  readonly superclass?: Span;
  /** The `class << self` blocks that stand directly in it. */
  readonly singletonBlocks: readonly Span[];
  /** The `class` or `module` body that it stands in. */
  readonly enclosing?: Definition;
}

export interface Method {
  readonly owner: Declaration;
  readonly name: string;
  readonly side: Side;
  /** `A::B#name` or `A::B.name`. */
  readonly symbol: string;
  /** Once the whole project is loaded. */
  readonly visibility: Visibility;
  /**
   * `macro` is `delegate`, `def_delegators`, `class_attribute`, `mattr_*`, a Struct member and the like.
   * `module_function` is the copy on the module. `visibility` is `private :name` on an inherited method.
   * `remove` and `undef` appear only in `methodHistory`. `builtin` is core or the standard library.
   */
  readonly how:
    | "def"
    | "define_method"
    | "attr"
    | "alias"
    | "macro"
    | "module_function"
    | "visibility"
    | "remove"
    | "undef"
    | "builtin";
  /** The name. Absent for a builtin. */
  readonly place?: Place;
  /** The whole `def`, or the call or `alias` that made it. */
  readonly statement?: Place;
  /** The body that it is written in. Absent for `def Time.x` or `Hash.define_method` at the top level. */
  readonly definition?: Definition;
  /** Decoded on first use. An alias or a module function has the body of its `original`. */
  readonly body?: MethodBody;
  /** Those of its `body`, or none. In a test they are much cheaper to read. */
  readonly parameters: readonly Parameter[];
  /** For an alias, the name that it copies. */
  readonly aliasOf?: string;
  /** For an alias, a module function or a visibility change, the method behind it, if known. */
  readonly original?: Method;
  /** The owner's own method of this name that stood there before. */
  readonly replaces?: Method;
  /** Under any `if` or `unless`. */
  readonly isConditional: boolean;
  /** Under a condition that asks whether it exists: `method_defined?`, `respond_to?`, `RUBY_VERSION`. */
  readonly isGuarded: boolean;
  /** Written in a method that loading the project is not seen to call, so it is only in `methodHistory`. */
  readonly isDeferred: boolean;
  /** Made by a hook or class macro that is written elsewhere, and set off here. */
  readonly triggeredAt?: Place;
}

export interface Mixin {
  readonly kind: MixinKind;
  readonly host: Declaration;
  /** `singleton` for `extend`, and for `include` or `prepend` on the singleton class. */
  readonly side: Side;
  /** A module that cannot be resolved, or is computed, has the origin `unknown`. */
  readonly module: Declaration;
  /** The module's name in the call. */
  readonly place: Place;
  readonly statement: Place;
  readonly definition?: Definition;
  /** Written in a method, branch or file that loading the project is not seen to run, so it is not in `ancestors`. */
  readonly isDeferred: boolean;
  /** Made by a hook or class macro that is written elsewhere, and set off here. */
  readonly triggeredAt?: Place;
}

/** A call on self in a class or module body: every one, `private`, `include` and `attr_reader` among them. */
export interface Macro {
  readonly name: string;
  /** `singleton` within `class << self`. */
  readonly side: Side;
  /** The whole call, block included. */
  readonly place: Place;
  readonly arguments: readonly Operand[];
  readonly definition?: Definition;
}

/** `old = instance_method(:name)`, in its body or with it as receiver. `variable` is a local, a constant, `@a` or `@@a`. */
export interface SavedMethod {
  readonly name: string;
  readonly side: Side;
  readonly variable: string;
  readonly statement: Place;
}

export interface Use {
  readonly kind: UseKind;
  /** The constant as written. For an implicit self it is empty, at the start of the call. */
  readonly place: Place;
  /** How the class is named here. `self` and `implicit` occur in its body and its singleton methods. */
  readonly through: "constant" | "self" | "implicit" | "self.class" | "described_class" | "text";
  /** For `new` and `call`, and for `maybe-named` where an unresolved constant is called. */
  readonly call?: Call;
  /** For `new`. */
  readonly instance?: Instance;
  /** For `escaped`, the method that it is handed to, if any. */
  readonly passedTo?: string;
  /** The name of the method that the use stands in. */
  readonly inMethod?: string;
}

/** A class or module: every definition of one name, merged. */
export interface Declaration {
  /** In full, without a leading `::`. An anonymous one has its source text, such as `Struct.new(:x)`. */
  readonly name: string;
  readonly shortName: string;
  /** `unknown` for a constant that is only ever referred to, or only evaluated in. */
  readonly kind: "class" | "module" | "unknown";
  /** Only `project` means that the project owns it. */
  readonly origin: Origin;
  readonly gem?: string;
  /** Someone else's by inference alone: we have neither its source nor a list of its methods. */
  readonly isOpaque: boolean;
  /** Core or the standard library has this name too, though the project is not seen to load it. */
  readonly sharesLibraryName: boolean;
  /** It comes from a gem or project that has an extension in C or the like, which may give it more methods. */
  readonly mayBeNative: boolean;
  readonly isAnonymous: boolean;
  readonly namespace?: Declaration;
  /** Every constant that it holds, nested classes and modules among them. */
  readonly constants: readonly string[];
  /** In load order. Those in gems are among them. */
  readonly definitions: readonly Definition[];

  /** Absent for modules and BasicObject. One that cannot be resolved has the origin `unknown`. */
  readonly superclass?: Declaration;
  readonly subclasses: readonly Declaration[];
  /** As `Module#ancestors` gives them. */
  readonly ancestors: readonly Declaration[];
  /** The modules in its own singleton class's line, nearest first. */
  readonly extends: readonly Declaration[];
  /** `complete` is a promise. It is `partial` if an ancestor is opaque, computed or conditional, or may be missing. */
  readonly ancestry: "complete" | "partial" | "cyclic";
  /** What is mixed into it, and what it is mixed into, in load order. */
  readonly mixins: readonly Mixin[];
  readonly mixedInto: readonly Mixin[];

  /** Its own methods on both sides, once the whole project is loaded. */
  readonly methods: readonly Method[];
  /** Every written definition, alias and removal in load order, replaced ones too. No builtins. */
  readonly methodHistory: readonly Method[];
  /** Where it may get methods that we cannot name: `define_method(name)`, a string `class_eval`, a misread file. */
  readonly unknownMethods: readonly Place[];
  /** Where it may get methods in some other way: from a macro that is unknown or hands it on, or from deferred code. */
  readonly unfollowedCalls: readonly Place[];
  readonly macros: readonly Macro[];
  readonly savedMethods: readonly SavedMethod[];
  /** Instance and class variables in its bodies, outside any method. */
  readonly bodyVariables: readonly (VariableUse & Place)[];
  /** Everywhere that the project uses it, tests included, by path and offset. Resolved on first use. */
  readonly uses: readonly Use[];

  ownMethod(name: string, side: Side): Method | undefined;
  /** The line that Ruby walks for a call on an instance, or on the class or module itself. */
  lookupLine(side: Side): readonly LookupStep[];
  /** Every method of that name along the line, up to an `undef`. The first wins; `super` goes to the next. */
  findMethods(name: string, side: Side): readonly Method[];
}

/** One stop in method lookup: that side of that declaration. */
export interface LookupStep {
  readonly declaration: Declaration;
  readonly side: Side;
}

/** A statement that loads a file. `require_relative` counts as `require`. */
export interface Load {
  readonly how: "require" | "load" | "autoload";
  readonly statement: Place;
  /** Under any `if` or `unless`. */
  readonly isConditional: boolean;
  /** In a method or block that loading the project is not seen to run. */
  readonly isDeferred: boolean;
}

/** A `def` with no receiver, at a file's top level or in blocks there that belong to no class that we know. */
export interface TopLevelMethod {
  /** Its owner is Object, but it is not among Object's `methods`: two scripts seldom load together. */
  readonly method: Method;
  /** The calls whose blocks hold it, outermost first, such as `namespace` and `task`. Loops are left out. */
  readonly within: readonly string[];
}

export interface Graph {
  /** The project's files, by path. */
  readonly files: readonly SourceFile[];
  /** Every named class and module that the project defines, reopens or mixes something into, by name. */
  readonly declarations: readonly Declaration[];
  /** In load order. Those in the gem files that were read are among them. */
  readonly topLevelMethods: readonly TopLevelMethod[];
  /** Every statement that is seen to load a file of the project's or of a gem's, in load order. */
  loadsOf(file: SourceFile): readonly Load[];
  /** The version in the lockfile, without its platform. */
  gemVersion(gem: string): string | undefined;
  /**
   * An installed gem with a `def` of this name in a file that the graph has not read. The first call reads every gem.
   * With `classNames`, a `def` that stands directly in a class with some other short name does not count.
   */
  unreadGemDefining(methodName: string, classNames?: readonly string[]): string | undefined;
  /** Whether the gem is locked and its source was found. */
  hasSourceOf(gem: string): boolean;
  /** The project depends on code whose source we lack, which may give any class more methods. */
  readonly lacksGems: boolean;
  /** By full name, in the project, its gems, core or the standard library. */
  find(name: string): Declaration | undefined;
  /** What a constant path means when written inside `definition`, or at the top level without one. */
  resolve(path: string, definition?: Definition): Declaration | undefined;
  /** The files that may refer to a constant whose name ends in `shortName`, found without reading any. */
  filesNaming(shortName: string): readonly SourceFile[];
  /** The members of `declarations` that these files define, change, mix in or instantiate. */
  touchedBy(files: readonly SourceFile[]): readonly Declaration[];
}
