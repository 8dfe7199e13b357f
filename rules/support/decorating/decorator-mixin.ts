/** Suggests the mix-in that does a decorator's work, made from the decorator's own body. */
import type { Declaration, Definition, Macro, Parameter, Place, Suggestion } from "mixlint/rule";
import { exampleCall, isLocalName } from "../example-call.js";
import { mainDefinition, ownDefinitions } from "../own-code.js";
import { namePattern } from "../ruby-names.js";
import { contains, dedent, indent, indentationAt, placeIn, textIn, textOf, underscore } from "../source-text.js";
import { headerEnd, removeMember, removeMethod, removeNamesFromMacros } from "../to-module/members.js";
import { Rewrite } from "../to-module/rewrite.js";
import { sketchDefinitions } from "../to-module/sketch.js";
import { isInProject, type WrittenMethod } from "../written-method.js";
import type { Forwarding } from "./forwarding.js";
import { assignmentsOf, isOnClassSide, variableBehind } from "./handed-object.js";
import { retarget, type Target } from "./target-calls.js";
import { forwardToSuper, workIn, wrapEveryMethod } from "./work-around.js";

const FORWARDING_HOOKS = ["method_missing", "respond_to_missing?", "respond_to?", "__setobj__"];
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
  const target: Target = { names, overridden: new Set(kept.map(({ name }) => name)) };
  const initializer = kept.findLast(({ name, how }) => name === "initialize" && how === "def");
  const handed = handedParameter(klass, forwarding, initializer, names);
  const object = [handed?.name, [...names][0]?.replace(/^@?_*|_*$/g, "")].find(isObjectName) ?? "object";

  for (const method of methods)
    if (method.how === "def" || method.how === "define_method") retarget(rewrite, method, target);
  if (forwarding.kind === "method_missing" && work === "ghosts")
    forwardToSuper(rewrite, forwarding.method, forwarding.sends);
  const hook =
    forwarding.kind === "method_missing" && work === "around"
      ? wrapEveryMethod(rewrite, forwarding.method, forwarding.sends, object)
      : undefined;

  const dropped = methods.filter(isDropped);
  for (const method of dropped.filter(({ how }) => how !== "attr" && how !== "macro")) removeMethod(rewrite, method);
  removeNamesFromMacros(
    rewrite,
    klass,
    (macro, name) => !isDelegation(macro) && dropped.some((method) => method.name === name),
  );
  for (const macro of klass.macros.filter((found) => isDelegation(found) && delegatesTo(found, names))) {
    removeMember(rewrite, klass, macro.place, macro.definition);
  }
  const setup = initializer && convertInitializer(rewrite, initializer, handed, names);
  removeEmptySections(rewrite, klass, kept);
  for (const definition of ownDefinitions(klass)) {
    openAsModule(rewrite, definition, definition === mainDefinition(klass) ? hook : undefined);
  }

  const usage = `${object}.extend(${klass.name})${setup ?? ""}`;
  return {
    summary: `Make it a mix-in, and write ${usage} where you wrapped the object.`,
    code: `${sketchDefinitions(klass, rewrite.edits())}\n\n${usage}`,
  };
}

function isObjectName(name: string | undefined): boolean {
  return name !== undefined && isLocalName(name) && name !== "getobj";
}

/** The variables and readers that stand for the wrapped object. */
function targetNames(klass: Declaration, forwarding: Forwarding, methods: readonly WrittenMethod[]): Set<string> {
  const written = forwarding.targets.filter((name) => /^@?\w+$/.test(name));
  const names = new Set(written.flatMap((name) => [variableBehind(klass, name) ?? name, name]));
  if (forwarding.kind === "delegator") {
    // `@user = user; super(user)` keeps a second name for the same object.
    const initializer = methods.findLast(({ name }) => name === "initialize");
    const handed = initializer && parameterGivenToSuper(initializer);
    for (const { name, value } of initializer?.body?.variables ?? []) {
      if (handed && value?.kind === "local" && value.name === handed.name) names.add(name);
    }
  }
  for (const method of methods) {
    const [only, ...rest] = method.how === "def" ? (method.body?.statements ?? []) : [];
    const returned = only && rest.length === 0 ? textIn(method.statement.file, only) : method.aliasOf;
    if (names.has(returned ?? variableBehind(klass, method.name) ?? "")) names.add(method.name);
  }
  return names;
}

function handedParameter(
  klass: Declaration,
  forwarding: Forwarding,
  initializer: WrittenMethod | undefined,
  names: ReadonlySet<string>,
): Parameter | undefined {
  if (!initializer) return undefined;
  const assignment = [...names]
    .flatMap((name) => assignmentsOf(klass, name))
    .find(({ method, parameter, place }) => method === initializer && !textOf(place).match(`${parameter}[.[]`));
  const parameter = initializer.body?.parameters.find(({ name }) => name === assignment?.parameter);
  return parameter ?? (forwarding.kind === "delegator" ? parameterGivenToSuper(initializer) : undefined);
}

function parameterGivenToSuper({ body, statement }: WrittenMethod): Parameter | undefined {
  const list = body?.supers[0]?.argumentList;
  if (!list) return body?.supers[0] && body.parameters[0];
  const given = textIn(statement.file, list).replace(/[()\s]/g, "");
  return body?.parameters.find(({ name }) => name === given);
}

/** `extend` runs no `initialize`, so what else it set up moves to a method. Returns the call of that, if it is needed. */
function convertInitializer(
  rewrite: Rewrite,
  initializer: WrittenMethod,
  handed: Parameter | undefined,
  names: ReadonlySet<string>,
): string | undefined {
  const { body, statement, owner } = initializer;
  if (!body) return undefined;
  const { file } = statement;
  const storesTarget = (text: string): boolean =>
    /^(?:super|__setobj__)\b/.test(text) || names.has(/^(?:self\.)?(@?\w+) *=[^=]/.exec(text)?.[1] ?? "");
  const rest = body.statements.filter((span) => !storesTarget(textIn(file, span)));
  const [first] = rest;
  if (!first) {
    removeMethod(rewrite, initializer);
    return undefined;
  }

  const margin = indentationAt(placeIn(file, first));
  const lines = rest.map((span) => dedent(margin + rewrite.render(file, span), margin));
  if (handed && lines.some((line) => namePattern(handed.name).test(line))) lines.unshift(`${handed.name} = self`);
  const parameters = body.parameters.filter((parameter) => parameter !== handed);
  const list = parameters.length > 0 ? `(${parameters.map((parameter) => textIn(file, parameter)).join(", ")})` : "";
  const name = `set_up_${underscore(owner.shortName)}`;
  const method = `def ${name}${list}\n${indent([...lines, "self"].join("\n"))}\nend`;
  rewrite.replace(file, statement, indent(method, indentationAt(statement)).trimStart());
  return exampleCall("", name, parameters);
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

function openAsModule(rewrite: Rewrite, definition: Definition, hook: string | undefined): void {
  const { place, whole, form } = definition;
  const margin = indentationAt(whole);
  const end = headerEnd(definition);
  const isKeyword = form === "class" || form === "module";
  const ending = isKeyword || /\bend$/.test(textOf(whole)) ? undefined : "\nend";
  const first =
    hook === undefined
      ? ""
      : `\n${indent(hook, `${margin}  `)}${/^\s*end\b/.test(rewrite.render(place.file, { start: end, end: whole.end })) ? "" : "\n"}`;
  rewrite.replace(place.file, { start: whole.start, end }, `module ${textOf(place)}${first}`);
  if (ending) rewrite.replace(place.file, { start: Math.max(end, whole.end - 1), end: whole.end }, ending);
}
