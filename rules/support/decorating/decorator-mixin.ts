/** Suggests the mix-in that does a decorator's work, made from the decorator's own body. */
import type { Declaration, Definition, Edit, Macro, Place, Suggestion } from "mixlint/rule";
import { mainDefinition, ownDefinitions } from "../own-code.js";
import { contains, indent, indentationAt, lineEnd, textOf } from "../source-text.js";
import { headerEnd, removeMember, removeMethod, removeNamesFromMacros } from "../to-module/members.js";
import { Rewrite } from "../to-module/rewrite.js";
import { isTooLong, sketchBody, sketchDefinitions, sketchMethod } from "../to-module/sketch.js";
import { isInProject, type WrittenMethod } from "../written-method.js";
import { reconstruct } from "./construction.js";
import { FORWARDING_HOOKS, type Forwarding } from "./forwarding.js";
import { isOnClassSide } from "./handed-object.js";
import { retarget } from "./target-calls.js";
import { handedParameter, targetNames } from "./target-names.js";
import { forwardToSuper, workIn, wrapEveryMethod } from "./work-around.js";

const NAMED_DELEGATION = /^(?:delegate|delegate_missing_to|def_(?:instance_)?delegators?)$/;

export function suggestMixin(klass: Declaration, forwarding: Forwarding): Suggestion {
  const rewrite = new Rewrite();
  const side = isOnClassSide(forwarding) ? "singleton" : "instance";
  const methods = klass.methodHistory.filter(isInProject).filter((method) => method.side === side);
  const names = targetNames(klass, forwarding, methods);
  const work = forwarding.kind === "method_missing" ? workIn(forwarding.method, forwarding.sends) : "none";

  const isDropped = ({ name }: WrittenMethod): boolean =>
    names.has(name.replace(/(?<=\w)=$/, "")) || (work !== "ghosts" && FORWARDING_HOOKS.includes(name));
  const kept = methods.filter((method) => !isDropped(method) && method.how !== "macro");
  const overridden = new Set(kept.map(({ name }) => name));
  for (const method of methods.filter(hasOwnBody)) retarget(rewrite, method, { names, overridden });

  const initializer = kept.findLast(({ name, how }) => name === "initialize" && how === "def");
  const { object, usage, methods: constructors } = reconstruct(rewrite, klass, forwarding, initializer, names);
  const added = [...constructors];
  if (forwarding.kind === "method_missing") {
    const { owner } = forwarding.method;
    if (owner !== klass) retarget(rewrite, forwarding.method, { names, overridden });
    for (const { module, statement } of klass.mixins) if (module === owner) rewrite.remove(statement);
    if (work === "ghosts") forwardToSuper(rewrite, forwarding.method, forwarding.sends);
    if (work === "ghosts" && owner !== klass) added.push(sketchMethod(forwarding.method, rewrite.edits()));
    if (work === "around") added.push(wrapEveryMethod(rewrite, forwarding.method, forwarding.sends, object));
  }

  const staying = kept.filter((method) => method !== initializer);
  removeForwarding(rewrite, klass, methods.filter(isDropped), names);
  removeEmptySections(rewrite, klass, staying);
  for (const definition of ownDefinitions(klass)) {
    openAsModule(rewrite, definition, definition === mainDefinition(klass) ? added : []);
  }

  const heirs = klass.subclasses.length > 0 ? " Its subclasses become modules that include it." : "";
  // An object that it makes for itself is a value, and values get copied.
  const isValue = initializer !== undefined && !handedParameter(forwarding, initializer, names);
  const copies = isValue ? " Copy it with clone, since dup drops a mix-in." : "";
  const edits = rewrite.edits();
  const whole = sketchDefinitions(klass, edits).replace(/\n\s*\n(?= *end$)/, "\n");
  return {
    summary: `Make it a mix-in, and write ${usage} where you wrapped the object.${heirs}${copies}`,
    code: `${isTooLong(whole) ? abridged(klass, added, staying, edits) : whole}\n\n${usage}`,
  };
}

/** For a long class: only the methods that are new or changed. */
function abridged(
  klass: Declaration,
  added: readonly string[],
  methods: readonly WrittenMethod[],
  edits: readonly Edit[],
): string {
  const changed = methods
    .filter(hasOwnBody)
    .filter(({ statement }) => edits.some(({ place }) => place.file === statement.file && contains(statement, place)))
    .map((method) => `${method.visibility === "public" ? "" : `${method.visibility} `}${sketchMethod(method, edits)}`);
  return sketchBody(`module ${klass.name}`, [
    ...added,
    ...changed,
    "# Its other methods and constants stay as they are.",
  ]);
}

function hasOwnBody({ how }: WrittenMethod): boolean {
  return how === "def" || how === "define_method";
}

function removeForwarding(
  rewrite: Rewrite,
  klass: Declaration,
  dropped: readonly WrittenMethod[],
  names: ReadonlySet<string>,
): void {
  for (const method of dropped) if (hasOwnBody(method) || method.how === "alias") removeMethod(rewrite, method);
  removeNamesFromMacros(
    rewrite,
    klass,
    (macro, name) => !isDelegation(macro) && dropped.some((method) => method.name === name),
  );
  for (const macro of klass.macros) {
    if (isDelegation(macro) && delegatesTo(macro, names)) removeMember(rewrite, klass, macro.place, macro.definition);
  }
}

function isDelegation({ name }: Macro): boolean {
  return NAMED_DELEGATION.test(name);
}

function delegatesTo({ name, place }: Macro, names: ReadonlySet<string>): boolean {
  const pattern = name === "delegate" ? /\bto(?::| *=>) *[:"']*(@?\w+)/ : /[( ][:"']*(@?\w+)/;
  return names.has(pattern.exec(textOf(place))?.[1] ?? "");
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
