/** `extend` runs no `initialize`, and a module has no `new`: this finds a place for what a decorator's did. */
import type { Declaration, Evidence, Parameter, Place, Span } from "mixlint/rule";
import { isLocalName } from "../example-call.js";
import { ownDefinitions } from "../own-code.js";
import { namePattern, symbolLiteral } from "../ruby-names.js";
import { contains, dedent, indent, indentationAt, placeIn, textIn, underscore } from "../source-text.js";
import { removeMethod, signatureOf } from "../to-module/members.js";
import { Rewrite } from "../to-module/rewrite.js";
import type { WrittenMethod } from "../written-method.js";
import type { Forwarding } from "./forwarding.js";
import { type Plan, planInitializer } from "./initializer-plan.js";
import { retargetLocal, type Target } from "./target-calls.js";
import type { Wrapper } from "./wrappings.js";

export interface Construction {
  /** A local's name for the wrapped object. */
  readonly object: string;
  /** The code that takes the place of `Decorator.new(...)`. */
  readonly usage: string;
  /** The new methods: `wrap`, and one that sets up the mix-in's own state. */
  readonly methods: readonly string[];
  /** The instance methods that `wrap` calls. */
  readonly helpers?: readonly WrittenMethod[];
  readonly obstacle?: Evidence;
}

export function reconstruct(
  rewrite: Rewrite,
  wrapper: Wrapper,
  forwarding: Forwarding,
  target: Target,
  isPrepended: boolean,
): Construction {
  const { klass, initializer, handed, names } = wrapper;
  const object = [handed?.name, [...names][0]?.replace(/^@?_*|_*$/g, "")].find(isObjectName) ?? "object";
  const needsWrap = redirectOwnNew(rewrite, klass) || isPrepended;
  if (!initializer?.body || initializer.how !== "def") {
    if (!needsWrap) return { object, usage: `${object}.extend(${klass.name})`, methods: [] };
    const wrap = define("self.wrap", [object], attach(object, "", isPrepended));
    return { object, usage: `${klass.name}.wrap(${object})`, methods: [wrap] };
  }

  const { body, statement } = initializer;
  const code = (span: Span): string => textIn(statement.file, span);
  const plan = planInitializer(wrapper, initializer, forwarding);
  const { preparation, made } = earlyCode(klass, initializer, plan);
  const passedFirst = forwarding.kind === "delegator" && !handed ? body.parameters[0] : undefined;
  const value = objectIn(made, passedFirst) ?? object;

  retargetLocal(rewrite, initializer, value, target);
  const renamed = (variable: string): string => {
    const write = body.variables.find((use) => use.name === variable && use.write);
    return write
      ? rewrite.render(statement.file, { start: write.start, end: write.start + variable.length })
      : variable;
  };
  const rest = [
    ...[...plan.standIns].filter(([name]) => !names.has(name)).map(([name, local]) => `${renamed(name)} = ${local}`),
    ...plan.after.map((span) => moved(rewrite, initializer, span)),
  ];
  const isUsed = (name: string): boolean => name !== "" && rest.some((line) => namePattern(name).test(line));
  const setUp = `set_up_${underscore(klass.shortName)}`;
  const alias = isLocalName(value) && isUsed(value) ? [`${value} = self`] : [];
  const defineSetUp = (parameters: readonly string[]): string[] =>
    rest.length > 0 ? [define(setUp, parameters, [...alias, ...rest, "self"])] : [];

  const signature = signatureOf(klass, statement);
  if (signature) rewrite.remove(signature);
  removeMethod(rewrite, initializer);

  const shared = { object, obstacle: plan.obstacle, helpers: [...plan.helpers] };
  const hasDefaults = body.parameters.some(
    (parameter) =>
      parameter.defaultValue && (parameter === handed || namePattern(object).test(code(parameter.defaultValue))),
  );
  if (!needsWrap && !hasDefaults && value === object && !made && preparation.length === 0) {
    const own = body.parameters.filter((parameter) => parameter !== handed && parameter !== passedFirst);
    const usage = `${object}.extend(${klass.name})${rest.length > 0 ? `.${exampleOf(setUp, own)}` : ""}`;
    return { ...shared, usage, methods: defineSetUp(own.map(code)) };
  }

  // Nothing but the parent's `initialize` could be given an anonymous parameter, and that takes the object.
  const isGiven = handed !== undefined || objectIn(made, passedFirst) !== undefined;
  const named = body.parameters.filter(({ name }) => name !== "" || isGiven);
  const added = isGiven ? [] : [object];
  const declared = [...added, ...named.map(code)];
  const takesBlock = rest.some((line) => /\byield\b|\bblock_given\?/.test(line));
  const block = named.find(({ kind }) => kind === "block");
  if (takesBlock && !block) declared.push("&block");

  const isSetEarly = (name: string): boolean => preparation.some((line) => namePattern(name).test(line));
  const locals = [...named.map(({ name }) => name), ...[...body.locals, ...plan.standIns.values()].filter(isSetEarly)];
  const values = [...new Set(locals)].filter((name) => name !== value && isUsed(name));
  const blockArgument = takesBlock ? [`&${block?.name ?? "block"}`] : [];
  const setUpCall = rest.length > 0 ? `.${callOf(setUp, [...values, ...blockArgument])}` : "";
  const wrap = define("self.wrap", declared, [...preparation, ...attach(value, setUpCall, isPrepended)]);
  return {
    ...shared,
    usage: `${klass.name}.${exampleOf("wrap", named, added)}`,
    methods: [wrap, ...defineSetUp(values)],
  };
}

/** The code that leads up to the object, with locals for the variables that nothing can hold yet. */
function earlyCode(
  klass: Declaration,
  initializer: WrittenMethod,
  { before, object, standIns }: Plan,
): { preparation: string[]; made?: string } {
  const { file } = initializer.statement;
  const early = new Rewrite();
  redirectOwnNew(early, klass);
  for (const { name, start } of initializer.body?.variables ?? []) {
    const local = standIns.get(name);
    const isInterpolated = file.text[start - 1] === "#";
    if (local) early.replace(file, { start, end: start + name.length }, isInterpolated ? `{${local}}` : local);
  }
  const render = (span: Span): string => moved(early, initializer, span).replace(/\bself\.class\b/g, klass.name);
  return {
    preparation: before.map(({ span, local }) => (local ? `${local} = ${render(span)}` : render(span))),
    made: object && render(object).trim(),
  };
}

function moved(rewrite: Rewrite, { statement: { file } }: WrittenMethod, span: Span): string {
  const margin = indentationAt(placeIn(file, span));
  return dedent(margin + rewrite.render(file, span), margin);
}

/** The target as a receiver, from the arguments of `super` or else the parameter that a bare `super` passes on. */
function objectIn(made: string | undefined, first: Parameter | undefined): string | undefined {
  const code = made ?? (first?.name ? passedOn(first) : "");
  if (/^(?:\*|\.\.\.)?$/.test(code)) return undefined;
  const list = /^\*(\w+)/.exec(code)?.[1];
  if (list) return `${list}.first`;
  if (/^(?:\w+: |\*\*|\S+ => )/.test(code)) return `{ ${code} }`;
  return /^[\w.:]+$|^\[[^[\]]*\]$|^\{\}$|^[\w.:]+\([^()]*\)$/.test(code) ? code : `(${code})`;
}

/** `module_function` makes the instance copies private, so those that were public are made so again. */
export function asFunctions(helpers: readonly WrittenMethod[]): string | undefined {
  const list = (methods: readonly WrittenMethod[]): string => methods.map(({ name }) => symbolLiteral(name)).join(", ");
  if (helpers.length === 0) return undefined;
  const open = helpers.filter(({ visibility }) => visibility === "public");
  return `module_function ${list(helpers)}${open.length > 0 ? `\npublic ${list(open)}` : ""}`;
}

/** The lines of `wrap` that put the module on the object, and return that. */
function attach(object: string, setUpCall: string, isPrepended: boolean): string[] {
  if (!isPrepended) return [`${object}.extend(self)${setUpCall}`];
  const local = isLocalName(object) ? object : "object";
  return [
    ...(local === object ? [] : [`${local} = ${object}`]),
    `${local}.singleton_class.prepend(self)`,
    local + setUpCall,
  ];
}

function callOf(name: string, values: readonly string[]): string {
  return values.length > 0 ? `${name}(${values.join(", ")})` : name;
}

/** Anonymous parameters cannot be passed on outside a method. */
function exampleOf(name: string, parameters: readonly Parameter[], first: readonly string[] = []): string {
  return callOf(name, [...first, ...parameters.filter((parameter) => isLocalName(parameter.name)).map(passedOn)]);
}

function isObjectName(name: string | undefined): boolean {
  return name !== undefined && isLocalName(name) && name !== "getobj";
}

/** `new` within the decorator's own body becomes `wrap`. True if there was one. */
export function redirectOwnNew(rewrite: Rewrite, klass: Declaration): boolean {
  const isWithin = (place: Place): boolean =>
    ownDefinitions(klass).some(({ whole }) => whole.file === place.file && contains(whole, place));
  const uses = klass.uses.filter(({ call, place }) => call?.name === "new" && isWithin(place));
  for (const { call, place, through } of uses) {
    const end = (call?.nameStart ?? call?.start ?? place.start) + "new".length;
    rewrite.replace(place.file, { start: place.start, end }, through === "implicit" ? "wrap" : `${klass.name}.wrap`);
  }
  return uses.length > 0;
}

function passedOn({ kind, name }: Parameter): string {
  const prefixes: Partial<Record<Parameter["kind"], string>> = {
    rest: "*",
    "keyword-rest": "**",
    block: "&",
    forward: "...",
    keyword: `${name}: `,
  };
  return (prefixes[kind] ?? "") + name;
}

function define(name: string, parameters: readonly string[], lines: readonly string[]): string {
  return `def ${name}${parameters.length > 0 ? `(${parameters.join(", ")})` : ""}\n${indent(lines.join("\n"))}\nend`;
}
