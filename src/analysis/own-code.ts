/** The code that a class or module is judged on: the project's own, leaving out what tests add to it. */
import type { Side } from "../facts/syntax-facts.js";
import type { Declaration, Definition, Evidence, Method, Place, Use } from "../graph/model.js";

/** Tests have no say about a declaration, unless it lives in them. */
export function counts(subject: Declaration, place: Place | undefined): boolean {
  return !place?.file.isTest || subject.definitions.every((definition) => definition.place.file.isTest);
}

export function ownDefinitions(subject: Declaration): Definition[] {
  return subject.definitions.filter(({ place }) => !place.file.gem && counts(subject, place));
}

export function ownUses(subject: Declaration): Use[] {
  return subject.uses.filter((use) => counts(subject, use.place));
}

/** A change of an inherited method's visibility, such as hiding `new`, is not a method of its own. */
export function ownMethods(subject: Declaration, side: Side): Method[] {
  const methods: Method[] = [];
  for (const latest of subject.methods) {
    let method = latest.side === side ? latest : undefined;
    while (method && !counts(subject, method.triggeredAt ?? method.place)) method = method.replaces;
    if (method && method.how !== "visibility") methods.push(method);
  }
  return methods;
}

export function isPublic(method: Method): boolean {
  return method.visibility === "public";
}

function isOwnBody({ form }: Definition): boolean {
  return form !== "eval" && form !== "load-hook";
}

/** Where to report: the body that holds its methods, rather than one that only opens it as a namespace. */
export function mainDefinition(subject: Declaration): Definition | undefined {
  const definitions = ownDefinitions(subject).filter(isOwnBody);
  const editable = definitions.filter(({ place }) => !place.file.isExcluded);
  const holdsMethods = (definition: Definition): boolean =>
    subject.methodHistory.some((method) => method.definition === definition);
  return editable.find(holdsMethods) ?? definitions.find(holdsMethods) ?? editable[0] ?? definitions[0];
}

export function notOwned(subject: Declaration): Evidence | undefined {
  if (subject.origin === "project" && ownDefinitions(subject).some(isOwnBody)) return undefined;
  return { message: "the project does not own it", place: subject.definitions[0]?.place };
}

/** Why nothing can be concluded from the methods and variables that it seems to lack. */
export function notFullyKnown(subject: Declaration): Evidence | undefined {
  const place = subject.unknownMethods.find((unknown) => counts(subject, unknown));
  if (place?.file.isPartial) return { message: "part of it could not be parsed", place };
  if (place) return { message: "it may have methods that cannot be named without running it", place };

  const deferred = subject.methodHistory.find((method) => method.isDeferred && counts(subject, method.place));
  return deferred && { message: `it may be given ${deferred.name} as the program runs`, place: deferred.place };
}
