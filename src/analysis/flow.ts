/** Where a value goes, and where it comes from, within one method or body. */
import { type Code, unwrapped } from "./code.js";

export interface Destination {
  /**
   * `by` is the call for `called` and `passed` (also a `super` or `yield`), the target for `stored`, the `def` or
   * block for `returned`, and the array or hash for `collected`. `tested` is a condition, a `when` or a `rescue`.
   */
  readonly kind: "called" | "passed" | "stored" | "returned" | "collected" | "tested" | "printed" | "dropped" | "other";
  readonly by: Code;
  /** The expression that arrives there: the value itself, or a branch, pair or local that holds it. */
  readonly value: Code;
}

/** What takes the value, looking through parentheses, branches and `||`. */
export function destinationOf(value: Code): Destination {
  const { parent, role } = value;
  const to = (kind: Destination["kind"], by = parent ?? value): Destination => ({ kind, by, value });
  if (!parent) return to("dropped");
  if (role === "condition" || role === "pattern") return to("tested");

  switch (parent.kind) {
    case "call":
    case "super":
    case "yield":
      return to(role === "receiver" ? "called" : "passed");
    case "assign":
      return role === "value" ? to("stored", parent.child("target")) : to("other");
    case "parameter":
      return to("stored");
    case "def":
    case "block":
      return to(role === "body" ? "returned" : "other");
    case "jump":
      return to("returned", parent.enclosing(parent.name === "return" ? "def" : "block"));
    case "array":
    case "hash":
      return to("collected");
    case "string":
    case "symbol":
      return to("printed");
    case "not":
    case "defined":
      return to("tested");
    case "and":
      return role === "left" ? to("tested") : destinationOf(parent);
    case "body":
    case "rescue":
      return role !== "statement" || parent.statements.at(-1) === value ? destinationOf(parent) : to("dropped");
    case "or":
    case "if":
    case "case":
    case "when":
    case "pair":
    case "splat":
    case "double-splat":
    case "block-argument":
      return destinationOf(parent);
    default:
      return to(role === "body" || role === "statement" ? "dropped" : "other");
  }
}

/** Everywhere that the value may end up, following it through the locals that it is assigned to. */
export function destinationsOf(value: Code, seen = new Set<Code>()): Destination[] {
  if (seen.has(value)) return [];
  seen.add(value);
  const destination = destinationOf(value);
  const { kind, by } = destination;
  if (kind !== "stored") return [destination];

  // An assignment has a value too.
  const onward = by.parent?.kind === "assign" ? destinationsOf(by.parent, seen) : [];
  const held = by.binding ? readsOf(by).flatMap((read) => destinationsOf(read, seen)) : [destination];
  return [...held, ...onward.filter((each) => each.kind !== "dropped" || held.length === 0)];
}

/** Where a local or a parameter is read. */
export function readsOf(local: Code): Code[] {
  return local.binding?.occurrences.filter(({ kind, role }) => kind === "local" && role !== "target") ?? [];
}

export function writesOf(local: Code): Code[] {
  return local.binding?.occurrences.filter(({ role }) => role === "target") ?? [];
}

/** The expressions whose value a method or block may give. A branch that is left out gives nil, and is not listed. */
export function resultsOf(routine: Code): Code[] {
  const exit = routine.kind === "def" ? "return" : "next";
  const exits = routine.inside("jump").filter((jump) => jump.name === exit && jump.enclosing(routine.kind) === routine);
  return [routine.child("body"), ...exits.flatMap((jump) => jump.arguments)].flatMap(outcomesOf);
}

/** The expressions that may give it its value: each branch's last statement. */
export function outcomesOf(code: Code | undefined): Code[] {
  switch (code?.kind) {
    case undefined:
    case "jump":
    case "ensure":
      return [];
    case "body":
      return [code.child("else") ?? code.statements.at(-1), ...code.all("clause")].flatMap(outcomesOf);
    case "rescue":
    case "when":
      return outcomesOf(code.statements.at(-1));
    case "if":
    case "case":
    case "or":
      return code.children.filter(({ role }) => role !== "condition" && role !== "pattern").flatMap(outcomesOf);
    default:
      return code ? [code] : [];
  }
}

/** The expression itself, or for a local that is assigned just once, what it is assigned. */
export function sourceOf(expression: Code): Code {
  const code = unwrapped(expression);
  const [write, ...others] = writesOf(code);
  const isSole = write && others.length === 0 && code.binding?.occurrences[0] === write && write.parent?.name === "=";
  const value = isSole ? write.parent?.child("value") : undefined;
  return value && value.end <= code.start ? sourceOf(value) : code;
}
