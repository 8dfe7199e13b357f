/** The calls that make, copy, hide and remove methods: Ruby's own, Forwardable's and ActiveSupport's. */
import type { Side, Visibility } from "./library.js";

export type MethodMacro =
  /** A method for each name and suffix, under the body's `private`. */
  | { readonly does: "attr"; readonly suffixes: readonly string[] }
  /** The same, but public, and on the class too. Options such as `instance_writer: false` leave some out. */
  | { readonly does: "shared-attr"; readonly suffixes: readonly string[] }
  /** The same, on instances alone. */
  | { readonly does: "internal-attr"; readonly suffixes: readonly string[] }
  | { readonly does: "define"; readonly side: Side }
  | { readonly does: "visibility"; readonly side: Side; readonly visibility: Visibility }
  /** `forward-one` takes a target, a name and perhaps a new name; `forward-many` a target and names. */
  | {
      readonly does:
        | "alias"
        | "alias-chain"
        | "remove"
        | "undef"
        | "module_function"
        | "delegate"
        | "forward-one"
        | "forward-many";
    };

const ACCESSORS = { reader: [""], writer: ["="], accessor: ["", "="] };

function accessors(does: "attr" | "shared-attr" | "internal-attr", ...families: string[]): [string, MethodMacro][] {
  return families.flatMap((family) =>
    Object.entries(ACCESSORS).map(([kind, suffixes]): [string, MethodMacro] => [
      `${family}_${kind}`,
      { does, suffixes },
    ]),
  );
}

export const METHOD_MACROS: ReadonlyMap<string, MethodMacro> = new Map([
  ...accessors("attr", "attr"),
  ...accessors("shared-attr", "mattr", "cattr", "thread_mattr", "thread_cattr"),
  ...accessors("internal-attr", "attr_internal"),
  ...Object.entries<MethodMacro>({
    attr: { does: "attr", suffixes: ACCESSORS.reader },
    attr_internal: { does: "internal-attr", suffixes: ACCESSORS.accessor },
    class_attribute: { does: "shared-attr", suffixes: ["", "=", "?"] },
    define_method: { does: "define", side: "instance" },
    redefine_method: { does: "define", side: "instance" },
    define_singleton_method: { does: "define", side: "singleton" },
    redefine_singleton_method: { does: "define", side: "singleton" },
    alias: { does: "alias" },
    alias_method: { does: "alias" },
    alias_method_chain: { does: "alias-chain" },
    remove_method: { does: "remove" },
    undef: { does: "undef" },
    undef_method: { does: "undef" },
    remove_possible_method: { does: "undef" },
    public: { does: "visibility", side: "instance", visibility: "public" },
    protected: { does: "visibility", side: "instance", visibility: "protected" },
    private: { does: "visibility", side: "instance", visibility: "private" },
    public_class_method: { does: "visibility", side: "singleton", visibility: "public" },
    private_class_method: { does: "visibility", side: "singleton", visibility: "private" },
    module_function: { does: "module_function" },
    delegate: { does: "delegate" },
    def_delegator: { does: "forward-one" },
    def_instance_delegator: { does: "forward-one" },
    def_single_delegator: { does: "forward-one" },
    def_single_delegators: { does: "forward-many" },
    single_delegate: { does: "delegate" },
    instance_delegate: { does: "delegate" },
    def_delegators: { does: "forward-many" },
    def_instance_delegators: { does: "forward-many" },
  }),
]);

/** The forwarding macros of this module make their methods on the singleton. */
export const SINGLE_FORWARDABLE = "SingleForwardable";

/** The options that, when false, leave a `shared-attr` macro's method out: on the instances, or on both sides. */
export const ATTR_OPTIONS: Readonly<Record<Side, Readonly<Record<string, readonly string[]>>>> = {
  instance: {
    "": ["instance_accessor", "instance_reader"],
    "=": ["instance_accessor", "instance_writer"],
    "?": ["instance_accessor", "instance_reader", "instance_predicate"],
  },
  singleton: { "?": ["instance_predicate"] },
};

export const ALWAYS_PRIVATE: ReadonlySet<string> = new Set([
  "initialize",
  "initialize_copy",
  "initialize_clone",
  "initialize_dup",
  "respond_to_missing?",
]);

/** What a class that `Struct.new` or `Data.define` makes has on its singleton. */
export const RECORD_CLASS_METHODS: Readonly<Record<"Struct" | "Data", string>> = {
  Struct: "new [] members inspect keyword_init?",
  Data: "new [] members inspect",
};
