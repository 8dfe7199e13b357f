/** Where the objects that a wrapper holds come from. */
import type { Side } from "../../facts/syntax-facts.js";
import type { Declaration, Graph, Method } from "../../graph/model.js";
import { LITERAL_CLASSES, TYPE_ASSERTIONS } from "../../knowledge/wrappers.js";
import { callAt, instantiationsOf } from "../classes/instances.js";
import { type Code, codeOf } from "../code.js";
import { outcomesOf, resultsOf, sourceOf } from "../flow.js";
import { type Receiver, typeOf } from "../meaning.js";
import { memo } from "../memo.js";
import { counts, ownMethods, ownUses } from "../own-code.js";

/** The class and those of the project's that descend from it, parents first. */
export function withHeirs(klass: Declaration): Declaration[] {
  const family = new Set([klass]);
  for (const { subclasses } of family) {
    for (const child of subclasses) {
      const isWritten = child.definitions.some(({ place }) => !place.file.gem && counts(klass, place));
      if (isWritten && !child.isAnonymous) family.add(child);
    }
  }
  return [...family];
}

/** The instance methods that the project has written for it, in its ancestors too. */
export const writtenMethodsOf = memo((klass: Declaration): readonly Method[] =>
  klass.ancestors
    .filter(({ origin }) => origin === "project")
    .flatMap(({ methods }) => methods)
    .filter(({ side, place }) => side === "instance" && place && counts(klass, place)),
);

/** Each `new` of the class, outside tests. */
export function constructionsOf(klass: Declaration): Code[] {
  return instantiationsOf(klass).flatMap((use) => callAt(use) ?? []);
}

/** The argument that a call gives a parameter: the default if it gives none, and a splat if that may hold it. */
export function argumentFor(parameter: Code, call: Code): Code | undefined {
  const given = call.arguments.filter(({ kind }) => kind !== "block-argument");
  const spread = given.find(({ kind }) => kind === "splat" || kind === "double-splat" || kind === "forward");
  const argument =
    parameter.parameterKind === "keyword"
      ? given.find(({ kind, name }) => kind === "pair" && name === parameter.name)?.child("value")
      : given[parameter.parent?.parameters.indexOf(parameter) ?? 0];
  return argument ?? spread ?? parameter.child("default");
}

/** The value itself, without parentheses, a local that only holds it, or a `T.must` around it. */
export function bareValue(code: Code): Code {
  const value = sourceOf(code);
  const [asserted] = value.arguments;
  return asserted && TYPE_ASSERTIONS.has(`${value.receiver?.name}.${value.name}`) ? bareValue(asserted) : value;
}

/** The parameter that a local reads. */
export function parameterBehind(code: Code): Code | undefined {
  const first = code.binding?.occurrences[0];
  return first?.kind === "parameter" ? first : undefined;
}

/** What an assignment gives its target. Of several values for several targets, its own. */
export function assignedTo(target: Code): Code | undefined {
  const { parent } = target;
  if (parent?.kind !== "array") return parent?.child("value");
  const values = assignedTo(parent);
  return values?.kind === "array" ? values.children[parent.children.indexOf(target)] : values;
}

/** Where the methods of an instance, or of the class itself, write a variable. */
export function writesTo(variable: string, klass: Declaration, side: Side = "instance"): Code[] {
  return (side === "instance" ? writtenMethodsOf(klass) : ownMethods(klass, side))
    .filter(({ how, body }) => how !== "alias" && body?.variables.some(({ name, write }) => write && name === variable))
    .flatMap((method) => codeOf(method)?.inside("variable") ?? [])
    .filter(({ name, role }) => name === variable && role === "target");
}

/** The classes of all that an expression in a method of `self` may be, or nothing if any is unknown. */
export function classesOf(code: Code, self: Receiver, graph: Graph, seen = new Set<Code>()): Receiver[] | undefined {
  const value = bareValue(code);
  if (seen.has(value) || value.name === "nil") return [];
  seen.add(value);
  const known = classOfValue(value, graph);
  if (known) return [known];

  const sources = sourcesOf(value, self);
  const found = sources.map((source) => classesOf(source, self, graph, seen));
  return sources.length > 0 && found.every((each) => each !== undefined) ? found.flat() : undefined;
}

/** As `typeOf`, and for a literal too. */
function classOfValue(value: Code, graph: Graph): Receiver | undefined {
  const declaration = graph.find(LITERAL_CLASSES[value.kind] ?? "");
  return declaration ? { declaration, side: "instance" } : typeOf(value, graph);
}

/** One step back. It is empty where the trail is lost. */
function sourcesOf(value: Code, { declaration, side }: Receiver): Code[] {
  if (value.kind === "assign") return outcomesOf(value.child("value"));
  if (value.kind === "or" || value.kind === "if") return outcomesOf(value);
  const [reader] = value.isSelfCall ? declaration.findMethods(value.name ?? "", side) : [];
  const routine = reader && codeOf(reader);
  if (routine) return resultsOf(routine);

  const variable = reader?.how === "attr" ? `@${reader.name}` : value.kind === "variable" && value.name;
  if (variable) {
    const hasWriter = declaration.findMethods(`${variable.slice(1)}=`, side).length > 0;
    return hasWriter ? [] : writesTo(variable, declaration, side).map((write) => assignedTo(write) ?? write);
  }
  const parameter = parameterBehind(value);
  if (parameter?.parent?.name !== "initialize" || side === "singleton" || declaration.subclasses.length > 0) return [];
  if (ownUses(declaration).some(({ kind }) => kind === "escaped" || kind === "named")) return [];
  return constructionsOf(declaration).map((call) => argumentFor(parameter, call) ?? call);
}
