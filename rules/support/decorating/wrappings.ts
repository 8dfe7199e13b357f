/** A decorator with its subclasses, and the places where each is put around an object. */
import type { Declaration, Graph, Operand, Parameter, Place, Use } from "mixlint/rule";
import { counts, mainDefinition, ownUses } from "../own-code.js";
import { namePattern } from "../ruby-names.js";
import { indentationAt, lineEnd, lineStart, textAfter, textBefore, textIn } from "../source-text.js";
import { isInProject, type WrittenMethod } from "../written-method.js";
import type { Forwarding } from "./forwarding.js";
import { handedParameter, targetNames } from "./target-names.js";

/** One class of a decorator's family, with what it inherits from the others. */
export interface Wrapper {
  readonly klass: Declaration;
  readonly methods: readonly WrittenMethod[];
  readonly names: ReadonlySet<string>;
  readonly initializer?: WrittenMethod;
  readonly handed?: Parameter;
}

export interface Wrapping {
  readonly place: Place;
  /** The wrapped object, as written. */
  readonly object: string;
  readonly kind: Operand["kind"];
  /** For a local, the code that it was last assigned from. Absent for a parameter. */
  readonly source?: string;
  /** At the top level or in a class body, and so run once. Not in a view such as `.jbuilder`, nor kept as a class's constant. */
  readonly isAtLoad: boolean;
}

const INTO_CONSTANT = /^\s+[A-Z]\w* *= *$/;
/** Such as `routes.helpers` or `options[:io]`, a variable or a constant. */
const SOMEONES = /^(?:[@$\w:]+(?:&?\.\w+|\[[:"'\w]+\])+|(?:@@?|\$)\w+|(?:::)?[A-Z][\w:]*|super)$/;
const FRESH = /\.(?:new|dup|clone|first|last|create|build|reverse|sort|uniq|compact|flatten|split|to_\w+|with_\w+)$/;

/** Whether the code reads an object that something else holds, rather than making one. */
export function isSomeones(code: string): boolean {
  return SOMEONES.test(code) && !FRESH.test(code);
}

export function isLiteral(code: string): boolean {
  return /^(?:[[{"']|%[wi])/.test(code);
}

/** The decorator first, then its descendants outside tests. */
export function familyOf(
  klass: Declaration,
  forwarding: Forwarding,
  inherited: readonly WrittenMethod[] = [],
): Wrapper[] {
  const own = klass.methodHistory.filter(isInProject).filter(({ side }) => side === "instance");
  const methods = [...inherited, ...own];
  const names = targetNames(klass, forwarding, methods);
  const initializer = methods.findLast(({ name }) => name === "initialize");
  const handed = initializer && handedParameter(forwarding, initializer, names);
  const heirs = heirsOf(klass).flatMap((heir) => familyOf(heir, forwarding, methods));
  return [{ klass, methods, names, initializer, handed }, ...heirs];
}

export function heirsOf(klass: Declaration): Declaration[] {
  if (klass.ancestry === "cyclic") return [];
  return klass.subclasses.filter(({ definitions }) => definitions.some(({ place }) => counts(klass, place)));
}

/** `UserPresenter` most likely wraps a `User`. */
export function namesakeOf({ klass }: Wrapper, graph: Graph): Declaration | undefined {
  const named = /^DelegateClass\(([\w:]+)/.exec(klass.superclass?.name ?? "")?.[1];
  const found = graph.resolve(named ?? klass.shortName.replace(/(?<=.)[A-Z][a-z]+$/, ""), mainDefinition(klass));
  return found === klass ? undefined : found;
}

export function wrappingsOf({ klass, initializer, handed }: Wrapper): Wrapping[] {
  if (initializer && !handed) return [];
  const position = handed ? (initializer?.body?.parameters.indexOf(handed) ?? 0) : 0;
  return ownUses(klass).flatMap((use) => {
    if (use.place.file.kind === "template") return position === 0 ? (inTemplate(use.place) ?? []) : [];
    return use.kind === "new" ? (inRuby(use, position, handed) ?? []) : [];
  });
}

/** A template is not parsed, so only a plain first argument is read. */
function inTemplate(place: Place): Wrapping | undefined {
  const object = /^\.new[( ] *([@\w.]+)/.exec(textAfter(place.file, place.end))?.[1];
  if (!object) return undefined;
  const kind = object.includes(".") ? "other" : object.startsWith("@") ? "variable" : "local";
  return { place, object, kind, isAtLoad: false };
}

function inRuby({ call, place, inMethod }: Use, position: number, handed: Parameter | undefined): Wrapping | undefined {
  const isKeyword = handed?.kind === "keyword";
  const argument = isKeyword
    ? call?.arguments?.find(({ kind, name }) => kind === "pair" && name === handed.name)
    : call?.arguments?.[position];
  if (!argument) return undefined;

  const written = textIn(place.file, argument);
  const object = isKeyword ? written.replace(/^\w+: */, "") || handed.name : written;
  const kind = isKeyword ? kindOf(object) : argument.kind;
  const source = kind === "local" ? sourceOf(object, place) : undefined;
  return {
    place,
    object,
    kind,
    source,
    isAtLoad: inMethod === undefined && place.file.path.endsWith(".rb") && !INTO_CONSTANT.test(textBefore(place)),
  };
}

function kindOf(code: string): Operand["kind"] {
  if (code === "self") return "self";
  if (/^[@$]\w+$/.test(code)) return "variable";
  return /^[a-z_]\w*$/.test(code) ? "local" : "other";
}

function sourceOf(local: string, { file, start }: Place): string | undefined {
  const method = file.text.slice(Math.max(file.text.lastIndexOf("def ", start), 0), start);
  const body = method.replace(/^.*?[)\n]/, "");
  // One of several values that are assigned at once is only a part of the right-hand side.
  const assignments = body.matchAll(new RegExp(`(?<!, *)${namePattern(local).source} *= *([^=\\s].*)(?=\\r?\\n)`, "g"));
  return [...assignments].at(-1)?.[1]?.trim();
}

/** The text of the enclosing method, before and after the place. Its `end` is found by indentation. */
export function methodAround({ file, start }: Place): [before: string, after: string] {
  const opening = file.text.lastIndexOf("def ", start);
  const line = { start: lineStart(file, start), end: lineEnd(file, start) };
  const margin = opening < 0 ? "" : indentationAt({ file, start: opening, end: opening });
  const length = file.text.slice(line.end).search(new RegExp(`\\n {0,${margin.length}}[^\\s#]`));
  const end = length < 0 ? file.text.length : line.end + length;
  return [textIn(file, { start: opening < 0 ? line.start : opening, end: start }), textIn(file, { start, end })];
}

/** What a delegator that is not handed its target gives to `super`. */
export function madeTarget({ initializer, handed }: Wrapper): string | undefined {
  const list = handed ? undefined : initializer?.body?.supers[0]?.argumentList;
  if (!list || !initializer) return undefined;
  const { file } = initializer.statement;
  const given = textIn(file, list).replace(/^\(\s*([\s\S]*?)\s*\)$/, "$1");
  const value = initializer.body?.variables.find(({ name, write }) => write && name === given)?.value;
  return value ? textIn(file, value) : given;
}
