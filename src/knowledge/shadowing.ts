/** The methods that Ruby and Rails call on an object whether or not its author knows of them. */

import type { Side } from "./library.js";
import { words } from "./words.js";

/** A call that is made from code that we cannot, or may not, have read. */
export interface Reliance {
  /** It holds for whatever descends from one of these. */
  readonly ancestors: readonly string[];
  readonly side: Side;
  readonly name: string;
  /** Who makes the call. */
  readonly by: string;
  /** How many arguments it passes. */
  readonly passes: number;
  /** What it needs beyond that: an Integer, an object of the framework's, or to get on to the action. */
  readonly expects?: "Integer" | "object" | "dispatch";
  /** It is made only for a class with a child, or a module with a host. */
  readonly onlyWith?: "subclasses" | "mixedInto";
}

const OBJECT = { ancestors: ["Object"], side: "instance", passes: 0 } as const;
const HOOK = { ancestors: ["Module"], side: "singleton", passes: 1 } as const;
const CONTROLLER = {
  ancestors: ["ActionController::Base", "ActionController::API"],
  side: "instance",
  by: "Rails on each request",
} as const;
const MAILER = { ancestors: ["ActionMailer::Base"], side: "instance", by: "Action Mailer for each mail" } as const;

export const RELIANCES: readonly Reliance[] = [
  { ...OBJECT, name: "hash", by: "a Hash, a Set or uniq", expects: "Integer" },
  { ...OBJECT, name: "to_s", by: "interpolation or puts" },
  { ...OBJECT, name: "inspect", by: "p or the console" },
  { ...HOOK, name: "inherited", by: "Ruby for each subclass", onlyWith: "subclasses" },
  { ...HOOK, name: "included", by: "Ruby for each include", onlyWith: "mixedInto" },
  { ...CONTROLLER, name: "dispatch", passes: 3, expects: "dispatch" },
  { ...CONTROLLER, name: "process", passes: 1, expects: "dispatch" },
  { ...CONTROLLER, name: "process_action", passes: 1, expects: "dispatch" },
  { ...CONTROLLER, name: "send_action", passes: 1 },
  { ...CONTROLLER, name: "send", passes: 1 },
  { ...CONTROLLER, name: "request", passes: 0, expects: "object" },
  { ...CONTROLLER, name: "response", passes: 0, expects: "object" },
  { ...CONTROLLER, name: "config", passes: 0, expects: "object", ancestors: ["ActionController::Base"] },
  { ...MAILER, name: "process", passes: 1, expects: "dispatch" },
];

/** What ends a controller's action. */
export const RESPONDING_CALLS = words(`
  render redirect_to redirect_back head respond_to respond_with send_data send_file`);

/** They take the name of a method. A method of that name which takes anything else cannot stand in for them. */
export const REFLECTION = words("send method");

/** The class of what these give, whoever defines them. */
export const RESULT_CLASSES: ReadonlyMap<string, string> = new Map([
  ...["to_s", "hexdigest", "base64digest", "to_json", "inspect"].map((name) => [name, "String"] as const),
  ...["hash", "object_id", "to_i", "size", "length"].map((name) => [name, "Integer"] as const),
  ["to_h", "Hash"],
  ["to_a", "Array"],
  ["to_sym", "Symbol"],
]);

/** What a variable that holds a method's name is called. */
export const NAMES_A_METHOD =
  /(?:^|_)(?:name|meth(?:od)?|sym(?:bol)?|action|step|callback|hook|filter|attr(?:ibute)?|field|[gs]etter)$/;

/** The class of a literal, by its kind of code. */
export const CLASS_OF_KIND: Record<string, string | undefined> = {
  string: "String",
  symbol: "Symbol",
  array: "Array",
  hash: "Hash",
};

/** The same for a number or a keyword, by its form. */
export const CLASS_OF_FORM: Record<string, string | undefined> = {
  integer: "Integer",
  float: "Float",
  nil: "NilClass",
  true: "TrueClass",
  false: "FalseClass",
};
