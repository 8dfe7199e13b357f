/** Where the class itself goes, and whether a module would do there. */
import type { Call } from "../../facts/syntax-facts.js";
import type { Declaration, Evidence, Graph, Use } from "../../graph/model.js";
import { CLASS_KEEPERS, CLASS_ONLY_METHODS, METHOD_NAMING_CALLS } from "../../knowledge/classes.js";
import { codeAt } from "../code.js";
import { destinationOf } from "../flow.js";
import { counts, ownUses } from "../own-code.js";
import { callsWhatItLacks } from "../patches/leaning.js";
import { ownerOf } from "../patches/ownership.js";
import { isAbstract } from "./abstract.js";
import { computedNamesOf, isSoughtAsClass, namesClass, searchesAround } from "./by-name.js";
import type { ClassContext } from "./exemptions.js";

const TEXTS = { ruby: "a string", yaml: "YAML", template: "a template" };

/** Code outside tests treats it as a class or takes it out of sight, it is written for children, or it may be a gem's. */
export function usersNeedClass(klass: Declaration, { graph, options }: ClassContext): Evidence | undefined {
  for (const use of ownUses(klass)) {
    const reason = needsClassAt(klass, use) ?? (options.allowEscaping ? classEscapesAt(klass, use) : undefined);
    if (reason) return reason;
  }
  const owner = ownerOf(klass, graph);
  if (owner.verdict !== "own") return owner.evidence;
  return (options.allowEscaping ? isSoughtAsClass(klass) : undefined) ?? isAbstract(klass);
}

/** Why a module would raise an error at this use. A `new` is judged by where its instance goes. */
function needsClassAt(klass: Declaration, { kind, call, place }: Use): Evidence | undefined {
  if (kind === "subclassed") return { message: "subclassed", place };
  if (kind === "unread") return { message: "it is named in code that could not be parsed", place };

  const name = kind === "call" && call ? calledName(call) : undefined;
  if (!name || !CLASS_ONLY_METHODS.has(name) || hasFunction(klass, name)) return undefined;
  return { message: `it is asked for ${name}, which only a class has`, place };
}

/** How this use takes the class to code that may call `new` on it. */
export function classEscapesAt(klass: Declaration, use: Use): Evidence | undefined {
  const message = escapeOf(klass, use);
  return message === undefined ? undefined : { message, place: use.place };
}

function escapeOf(klass: Declaration, use: Use): string | undefined {
  const { kind, call, passedTo, place } = use;
  if (call && hasFunction(klass, call.name) && call.name !== "new") return undefined;
  if (kind === "tested" || call?.name === "===") return "objects are tested against it";
  if (kind === "call" && call && CLASS_KEEPERS.has(call.name)) return `the class itself is handed on by ${call.name}`;
  if (kind === "escaped" && !delegatesToFunctions(klass, use)) {
    return passedTo ? `the class itself is passed to ${passedTo}` : "the class itself is stored or returned";
  }
  if (namesClass(klass, use) !== "surely") return undefined;
  return passedTo === "!ruby/object" ? "its instances are stored as YAML" : `it is named in ${TEXTS[place.file.kind]}`;
}

/** `delegate :format, to: Money` reads the same once it is a module. */
function delegatesToFunctions(klass: Declaration, { passedTo, place }: Use): boolean {
  if (passedTo !== "delegate") return false;
  const names = destinationOf(codeAt(place)).by.arguments.filter(({ kind }) => kind !== "pair");
  return names.every(({ literalText = "new" }) => literalText !== "new" && hasFunction(klass, literalText));
}

function hasFunction(klass: Declaration, name: string): boolean {
  const how = klass.ownMethod(name, "singleton")?.how;
  return how !== undefined && how !== "visibility";
}

/** The method that a call reaches: `new` for both `X.new` and `X.send(:new)`. Absent where it is computed. */
export function calledName({ name, arguments: [first] = [] }: Call): string | undefined {
  if (!METHOD_NAMING_CALLS.has(name)) return name;
  return first?.kind === "symbol" || first?.kind === "string" ? first.name : undefined;
}

/** Where no `new` is seen, a sign that there is one out of sight. */
export function isBuiltUnseen(klass: Declaration, graph: Graph): Evidence | undefined {
  const uses = ownUses(klass);
  if (uses.some(({ kind }) => kind === "new")) return undefined;

  const initialize = klass.ownMethod("initialize", "instance");
  if (initialize?.body?.parameters.length) {
    return {
      message: "its initialize takes arguments, which only a new out of sight can give",
      place: initialize.place,
    };
  }
  const guesses = uses.filter((use) => namesClass(klass, use) === "maybe" && (use.call?.name ?? "new") === "new");
  const lookups = [...guesses, ...searchesAround(klass)].map(({ place }) => place);
  const place = [...lookups, ...computedNamesOf(klass, graph)].find((each) => counts(klass, each));
  return place ? { message: "no new is seen, and it may be looked up by name", place } : callsWhatItLacks(klass);
}
