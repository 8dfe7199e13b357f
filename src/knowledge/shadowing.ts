/** The methods that Ruby and Rails call on an object whether or not its author knows of them. */
import type { Side } from "./library.js";

/** A call that is made from code that we cannot, or may not, have read. */
export interface Reliance {
  /** It holds for whatever descends from one of these. */
  readonly ancestors: readonly string[];
  readonly side: Side;
  readonly name: string;
  /** Who makes the call, to go before "calls it". */
  readonly by: string;
  /** How many arguments it passes. */
  readonly passes: number;
  /** It needs an object of the framework's, which a controller's action does not give. */
  readonly needsObject?: true;
  /** It is made only for a class with a child, or a module with a host. */
  readonly needsHeir?: true;
}

const OBJECT = { ancestors: ["Object"], side: "instance" } as const;
const HOOK = { ancestors: ["Class", "Module"], side: "singleton", passes: 1, needsHeir: true } as const;
const CONTROLLER = {
  ancestors: ["ActionController::Base", "ActionController::API"],
  side: "instance",
  by: "Rails, on each request,",
} as const;
const MAILER = { ancestors: ["ActionMailer::Base"], side: "instance", by: "Action Mailer, for each mail," } as const;

export const RELIANCES: readonly Reliance[] = [
  { ...OBJECT, name: "hash", passes: 0, by: "Ruby, for Hash keys, Set and uniq," },
  { ...OBJECT, name: "to_s", passes: 0, by: "Ruby, for interpolation and puts," },
  { ...OBJECT, name: "inspect", passes: 0, by: "Ruby, for p and the console," },
  { ...HOOK, ancestors: ["Class"], name: "inherited", by: "Ruby, for each subclass," },
  { ...HOOK, ancestors: ["Module"], name: "included", by: "Ruby, for each include," },
  { ...CONTROLLER, name: "dispatch", passes: 3 },
  { ...CONTROLLER, name: "process", passes: 1 },
  { ...CONTROLLER, name: "process_action", passes: 1 },
  { ...CONTROLLER, name: "send_action", passes: 1 },
  { ...CONTROLLER, name: "send", passes: 1 },
  { ...CONTROLLER, name: "request", passes: 0, needsObject: true },
  { ...CONTROLLER, name: "response", passes: 0, needsObject: true },
  { ...CONTROLLER, name: "config", passes: 0, needsObject: true, ancestors: ["ActionController::Base"] },
  { ...MAILER, name: "process", passes: 1 },
];

/** What ends a controller's action. */
export const RESPONDING_CALLS: ReadonlySet<string> = new Set([
  ...["render", "redirect_to", "redirect_back", "head", "respond_to", "respond_with", "send_data", "send_file"],
]);

/** They take the name of a method. A method of that name which takes anything else cannot stand in for them. */
export const REFLECTION: ReadonlySet<string> = new Set(["send", "method"]);

/** The class of what these give, whoever defines them. */
export const RESULT_CLASSES: ReadonlyMap<string, string> = new Map([
  ...["to_s", "hexdigest", "base64digest", "to_json", "inspect"].map((name) => [name, "String"] as const),
  ...["hash", "object_id", "to_i", "size", "length"].map((name) => [name, "Integer"] as const),
  ["to_h", "Hash"],
  ["to_a", "Array"],
  ["to_sym", "Symbol"],
]);
