/** `extend` runs no `initialize`, and a module has no `new`: this finds a place for what a decorator's did. */
import type { Declaration, Parameter, Place, Span } from "mixlint/rule";
import { isLocalName } from "../example-call.js";
import { ownDefinitions } from "../own-code.js";
import { namePattern } from "../ruby-names.js";
import { contains, dedent, indent, indentationAt, placeIn, textIn, underscore } from "../source-text.js";
import { removeMethod, signatureOf } from "../to-module/members.js";
import type { Rewrite } from "../to-module/rewrite.js";
import type { WrittenMethod } from "../written-method.js";
import type { Forwarding } from "./forwarding.js";
import { handedParameter } from "./target-names.js";

export interface Construction {
  /** A local's name for the wrapped object. */
  readonly object: string;
  /** The code that takes the place of `Decorator.new(...)`. */
  readonly usage: string;
  /** The new methods: `wrap`, and one that sets up the mix-in's own state. */
  readonly methods: readonly string[];
}

const SIMPLE_ASSIGNMENT = /^@(\w+) *= *([^=][\s\S]*)$/;

export function reconstruct(
  rewrite: Rewrite,
  klass: Declaration,
  forwarding: Forwarding,
  initializer: WrittenMethod | undefined,
  names: ReadonlySet<string>,
  isPrepended: boolean,
): Construction {
  const handed = initializer && handedParameter(forwarding, initializer, names);
  const object = [handed?.name, [...names][0]?.replace(/^@?_*|_*$/g, "")].find(isObjectName) ?? "object";
  const hasOwnNew = redirectOwnNew(rewrite, klass);
  if (!initializer?.body) {
    if (!hasOwnNew && !isPrepended) return { object, usage: `${object}.extend(${klass.name})`, methods: [] };
    const wrap = define("self.wrap", [object], attach(object, "", isPrepended));
    return { object, usage: `${klass.name}.wrap(${object})`, methods: [wrap] };
  }

  const { body, statement } = initializer;
  const code = (span: Span): string => textIn(statement.file, span);
  const { made, preparation, rest } = splitStatements(rewrite, initializer, names, handed !== undefined);
  const uses = ({ name }: Parameter): boolean => rest.some((line) => name !== "" && namePattern(name).test(line));
  const own = body.parameters.filter((parameter) => parameter !== handed && (!made || uses(parameter)));
  const setUp = `set_up_${underscore(klass.shortName)}`;
  const alias = handed && uses(handed) ? [`${handed.name} = self`] : [];
  const locals = preparation
    .flatMap((line) => /^(\w+) *=[^=]/.exec(line)?.[1] ?? [])
    .filter((name) => !own.some((parameter) => parameter.name === name))
    .filter((name) => rest.some((line) => namePattern(name).test(line)));
  const methods =
    rest.length > 0 ? [define(setUp, [...new Set(locals), ...own.map(code)], [...alias, ...rest, "self"])] : [];

  const signature = signatureOf(klass, statement);
  if (signature) rewrite.remove(signature);
  removeMethod(rewrite, initializer);
  const setUpCall = rest.length > 0 ? `.${callOf(setUp, [...new Set(locals), ...own.map(passedOn)])}` : "";
  if (!made && !hasOwnNew && !isPrepended && !handed?.defaultValue) {
    return {
      object,
      usage: `${object}.extend(${klass.name})${rest.length > 0 ? `.${exampleOf(setUp, own)}` : ""}`,
      methods,
    };
  }

  const wrap = define("self.wrap", body.parameters.map(code), [
    ...preparation,
    ...attach(made ?? object, setUpCall, isPrepended),
  ]);
  return { object, usage: `${klass.name}.${exampleOf("wrap", body.parameters)}`, methods: [wrap, ...methods] };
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
function exampleOf(name: string, parameters: readonly Parameter[]): string {
  return callOf(name, parameters.filter((parameter) => isLocalName(parameter.name)).map(passedOn));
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

/**
 * Where it was handed nothing, `made` is the object that `initialize` makes to wrap, and `preparation` the work with
 * locals that leads up to it. `rest` is all else.
 */
function splitStatements(
  rewrite: Rewrite,
  { body, statement }: WrittenMethod,
  names: ReadonlySet<string>,
  isHanded: boolean,
): { made?: string; preparation: string[]; rest: string[] } {
  const { file } = statement;
  const split: ReturnType<typeof splitStatements> = { preparation: [], rest: [] };
  for (const span of body?.statements ?? []) {
    const margin = indentationAt(placeIn(file, span));
    const code = dedent(margin + rewrite.render(file, span), margin);
    const [, variable, assigned] = /^(?:self\.)?(@?\w+) *= *([^=][\s\S]*)/.exec(code) ?? [];
    const [delegation, parenthesized, spaced] = /^(?:super|__setobj__)\b(?:\(([\s\S]*)\)$| +(.*)$)?/.exec(code) ?? [];
    const passed = parenthesized ?? spaced ?? (delegation ? body?.parameters[0]?.name : undefined);
    const value = names.has(variable ?? "") ? assigned : passed;

    if (!delegation && !names.has(variable ?? "")) split.rest.push(code);
    else if (!isHanded && value && value !== "nil" && !split.made) {
      const { expression, preparation } = withoutVariables(value, split.rest);
      split.made = /^[\w.:]+$|^\[.*\]$|^[\w.:]+\([^()]*\)$/.test(expression) ? expression : `(${expression})`;
      split.preparation = [...split.rest.filter((line) => !line.includes("@")), ...preparation];
      split.rest = split.rest
        .filter((line) => line.includes("@"))
        .map((line) =>
          line.replace(SIMPLE_ASSIGNMENT, (whole, name: string) =>
            preparation.some((made) => made.startsWith(`${name} =`)) ? `@${name} = ${name}` : whole,
          ),
        );
    }
  }
  return split;
}

/** `wrap` runs before there is an object to hold instance variables, so those that it needs become locals. */
function withoutVariables(value: string, earlier: readonly string[]): { expression: string; preparation: string[] } {
  let expression = value;
  const preparation: string[] = [];
  for (const line of earlier.toReversed()) {
    const [, name, assigned] = SIMPLE_ASSIGNMENT.exec(line) ?? [];
    const variable = namePattern(`@${name}`);
    if (!name || ![expression, ...preparation].some((code) => code.match(variable))) continue;
    expression = expression.replace(variable, name);
    const later = preparation.splice(0).map((code) => code.replace(variable, name));
    preparation.push(...(assigned === name ? [] : [`${name} = ${assigned}`]), ...later);
  }
  return { expression, preparation };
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
