/** Suggests the mix-in that does a decorator's work, made from the decorator's own body. */
import type { Declaration, Definition, Edit, Graph, Macro, Place, Suggestion } from "mixlint/rule";
import { mainDefinition, ownDefinitions } from "../own-code.js";
import { listOf } from "../ruby-names.js";
import { contains, indent, indentationAt, lineEnd, textOf } from "../source-text.js";
import { headerEnd, removeMember, removeMethod, removeNamesFromMacros } from "../to-module/members.js";
import { reopeningsNote } from "../to-module/reopenings.js";
import { Rewrite } from "../to-module/rewrite.js";
import { isTooLong, sketchBody, sketchDefinitions, sketchMethod } from "../to-module/sketch.js";
import { isInProject, type WrittenMethod } from "../written-method.js";
import { mustPrepend } from "./attachment.js";
import { asFunctions, reconstruct, redirectOwnNew } from "./construction.js";
import { FORWARDING_HOOKS, type Forwarding } from "./forwarding.js";
import { isOnClassSide } from "./handed-object.js";
import { delegationsTo, isDelegation, receiverOf, renames } from "./named-delegation.js";
import { renameClashingVariables } from "./own-variables.js";
import { retarget } from "./target-calls.js";
import { handedParameter, targetNames } from "./target-names.js";
import { outsideCalls } from "./told-apart.js";
import { forwardToSuper, interceptorOf, wrapEveryMethod } from "./work-around.js";
import { heirsOf, type Wrapper } from "./wrappings.js";

export function suggestMixin(klass: Declaration, forwarding: Forwarding, graph: Graph): Suggestion {
  const rewrite = new Rewrite();
  const side = isOnClassSide(forwarding) ? "singleton" : "instance";
  const methods = klass.methodHistory.filter(isInProject).filter((method) => method.side === side);
  const names = targetNames(klass, forwarding, methods);
  const interceptor = interceptorOf(klass, forwarding, names);
  const keepsHooks = interceptor?.work === "ghosts" || interceptor?.work === "both";
  const wrapsAll = interceptor?.work === "around" || interceptor?.work === "both";

  const isDropped = ({ name }: WrittenMethod): boolean =>
    names.has(name.replace(/(?<=\w)=$/, "")) || (!keepsHooks && FORWARDING_HOOKS.includes(name));
  const dropped = methods.filter(isDropped);
  const kept = methods.filter((method) => !isDropped(method) && method.how !== "macro");
  const toTarget = delegationsTo(klass, names).map(({ place }) => place);
  const delegated = methods.filter(
    ({ how, place }) =>
      how === "macro" && !toTarget.some((macro) => macro.file === place.file && contains(macro, place)),
  );
  const target = { names, overridden: new Set([...kept, ...delegated].map(({ name }) => name)) };
  for (const method of methods.filter(hasOwnBody)) retarget(rewrite, method, target);

  const initializer = kept.findLast(({ name, how }) => name === "initialize" && how === "def");
  const handed = initializer && handedParameter(forwarding, initializer, names);
  const wrapper: Wrapper = { klass, methods, names, initializer, handed };
  const isPrepended = !wrapsAll && mustPrepend(wrapper, graph);
  const hasRenamed = renameClashingVariables(rewrite, wrapper, graph);
  const construction = reconstruct(rewrite, wrapper, forwarding, target, isPrepended);
  const { object, usage, helpers = [], obstacle } = construction;
  const closing = asFunctions(helpers);
  const added = [
    ...construction.methods,
    ...readersInUse(klass, dropped, names, graph).map((name) => `def ${name}\n  self\nend`),
  ];
  // An object that it makes for itself is a value, and values get copied.
  const isValue = initializer !== undefined && !handed;
  const mendsDup = isValue && !isPrepended && !target.overridden.has("dup");
  if (mendsDup) added.push(`def dup\n  super.extend(${klass.name})\nend`);
  if (interceptor) {
    const { method, sends } = interceptor;
    if (method.owner !== klass) retarget(rewrite, method, target);
    for (const { module, statement } of klass.mixins) if (module === method.owner) rewrite.remove(statement);
    if (keepsHooks) forwardToSuper(rewrite, method, sends);
    if (keepsHooks && method.owner !== klass) added.push(sketchMethod(method, rewrite.edits()));
    if (wrapsAll) {
      // The same code may also stay where it is, with other edits.
      const copy = new Rewrite();
      retarget(copy, method, target);
      redirectOwnNew(copy, klass);
      added.push(wrapEveryMethod(copy, interceptor, object));
    }
  }

  const staying = kept.filter((method) => method !== initializer);
  const delegations = removeForwarding(rewrite, klass, dropped, names);
  removeEmptySections(rewrite, klass, staying);
  for (const definition of ownDefinitions(klass)) {
    const isMain = definition === mainDefinition(klass);
    openAsModule(rewrite, definition, isMain ? added : []);
    if (isMain && closing) closeWith(rewrite, definition, closing);
  }

  const notes = [
    heirsOf(klass).length > 0 && heirsNote(klass, usage),
    obstacle && `The set-up needs more work than is shown: ${obstacle.message}.`,
    hasRenamed && "A variable that the object may have too is renamed.",
    isPrepended && "It is prepended, so as to come before any singleton methods too.",
    isValue && !mendsDup && "Copy it with clone, since dup drops a mix-in.",
    !isValue &&
      "This changes the object itself, so it assumes that no other code needs it as it was, and that it is never nil.",
  ];
  const gone = [...(initializer ? [initializer] : []), ...dropped, ...delegations].map(({ name }) => name);
  const classMethods =
    side === "instance" ? klass.methodHistory.filter(isInProject).filter((method) => method.side === "singleton") : [];
  const edits = rewrite.edits();
  const whole = sketchDefinitions(klass, edits).replace(/\n\s*\n(?= *end$)/, "\n");
  return {
    summary:
      [`Make it a mix-in, and write ${usage} where you wrapped the object.`, ...notes.filter(Boolean)].join(" ") +
      reopeningsNote(klass),
    code: `${isTooLong(whole) ? abridged(klass, added, [...classMethods, ...staying], gone, edits, helpers) : whole}\n\n${usage}`,
  };
}

/** A module that includes another does not get its `wrap`. */
function heirsNote({ name }: Declaration, usage: string): string {
  return usage.startsWith(`${name}.wrap`)
    ? `Its subclasses become modules that include it, each with a wrap that extends what ${name}.wrap returns.`
    : "Its subclasses become modules that include it, and change in the same way.";
}

/** Readers of the target that code outside the class may call, and which therefore have to stay. */
function readersInUse(
  klass: Declaration,
  dropped: readonly WrittenMethod[],
  names: ReadonlySet<string>,
  graph: Graph,
): string[] {
  const renaming = delegationsTo(klass, names).filter(renames).map(receiverOf);
  const isCalled = ({ name, visibility }: WrittenMethod): boolean =>
    renaming.includes(name) ||
    heirsOf(klass).length > 0 ||
    (visibility === "public" && outsideCalls(klass, name, graph).length > 0);
  const readers = dropped.filter(({ name }) => names.has(name) && name !== "__getobj__");
  return [...new Set(readers.filter(isCalled).map(({ name }) => name))];
}

/** For a long class: only the methods that are new or changed, or that `wrap` calls. */
function abridged(
  klass: Declaration,
  added: readonly string[],
  methods: readonly WrittenMethod[],
  gone: readonly string[],
  edits: readonly Edit[],
  helpers: readonly WrittenMethod[],
): string {
  const isEdited = ({ statement }: WrittenMethod): boolean =>
    edits.some(({ place }) => place.file === statement.file && contains(statement, place));
  const changed = methods
    .filter((method) => hasOwnBody(method) && (isEdited(method) || helpers.includes(method)))
    .map((method) => {
      const code = sketchMethod(method, edits);
      if (method.side === "singleton") return code.replace(/^def (?!self\.)/, "def self.");
      return method.visibility === "public" ? code : `${method.visibility} ${code}`;
    });
  const removal = gone.length > 0 ? `# Take out the old ${listOf([...new Set(gone)])}.\n` : "";
  // As it is written, since a qualified name would put the constants of its namespace out of reach.
  const main = mainDefinition(klass);
  return sketchBody(`module ${main ? textOf(main.place) : klass.name}`, [
    ...added,
    ...changed,
    `${removal}# Its other methods and constants stay as they are.`,
    asFunctions(helpers) ?? "",
  ]);
}

function hasOwnBody({ how }: WrittenMethod): boolean {
  return how === "def" || how === "define_method";
}

/** Returns the delegating macros that it took out. */
function removeForwarding(
  rewrite: Rewrite,
  klass: Declaration,
  dropped: readonly WrittenMethod[],
  names: ReadonlySet<string>,
): Macro[] {
  for (const method of dropped) if (hasOwnBody(method) || method.how === "alias") removeMethod(rewrite, method);
  removeNamesFromMacros(
    rewrite,
    klass,
    (macro, name) => !isDelegation(macro) && dropped.some((method) => method.name === name),
  );
  const delegations = delegationsTo(klass, names);
  for (const { place } of delegations.filter(renames)) {
    rewrite.replace(place.file, place, textOf(place).replace(/:(?:@\w+|__getobj__)/, ":itself"));
  }
  const needless = delegations.filter((macro) => !renames(macro));
  for (const { place, definition } of needless) removeMember(rewrite, klass, place, definition);
  return needless;
}

/** A `private` with nothing left under it. */
function removeEmptySections(rewrite: Rewrite, klass: Declaration, kept: readonly WrittenMethod[]): void {
  for (const { name, arguments: names, place, definition } of klass.macros) {
    if ((name !== "private" && name !== "protected") || names.length > 0 || !definition) continue;
    const below: Place = { ...definition.whole, start: place.end };
    const isNeeded = kept.some(({ statement }) => statement.file === below.file && contains(below, statement));
    if (!isNeeded) rewrite.remove(place);
  }
}

function openAsModule(rewrite: Rewrite, definition: Definition, added: readonly string[]): void {
  const { place, whole } = definition;
  const { file } = place;
  const header = headerEnd(definition);
  const hasComment = /^\s*#/.test(file.text.slice(header, lineEnd(file, header)));
  const end = hasComment ? lineEnd(file, header) : header;
  const methods = added.map((method) => `\n${indent(method, `${indentationAt(whole)}  `)}\n`).join("");
  rewrite.replace(file, { start: whole.start, end }, `module ${textOf(place)}${methods}`);

  // `Class.new(SimpleDelegator)`, bare or with braces.
  if (!/\bend$/.test(textOf(whole)))
    rewrite.replace(file, { start: Math.max(end, whole.end - 1), end: whole.end }, "\nend");
}

function closeWith(rewrite: Rewrite, { whole }: Definition, code: string): void {
  const margin = indentationAt(whole);
  const end = { start: whole.end - "end".length, end: whole.end };
  if (textOf(whole).endsWith("end")) rewrite.replace(whole.file, end, `\n${indent(code, `${margin}  `)}\n${margin}end`);
}
