/** Does a call fit a method's parameters? */
import type { Method } from "../graph/model.js";
import { type Code, codeOf } from "./code.js";

export interface Signature {
  /** How many positional arguments it takes. `most` is infinite with a rest parameter. */
  readonly least: number;
  readonly most: number;
  readonly keywords: readonly string[];
  readonly requiredKeywords: readonly string[];
  readonly takesAnyKeyword: boolean;
}

export interface Passed {
  /** How many positional arguments there may be. `most` is infinite with a splat. */
  readonly least: number;
  readonly most: number;
  /** One whose key is no plain symbol is empty. */
  readonly keywords: readonly string[];
  /** With `**`, `...` or a computed key. */
  readonly mayHaveMoreKeywords: boolean;
}

/** Absent for a method whose parameters we cannot see: a builtin, or one that a macro makes. */
export function signatureOf(method: Method): Signature | undefined {
  if (method.how === "attr") {
    const count = method.name.endsWith("=") ? 1 : 0;
    return { least: count, most: count, keywords: [], requiredKeywords: [], takesAnyKeyword: false };
  }
  const code = codeOf(method);
  return code ? parametersAsSignature(code) : method.original && signatureOf(method.original);
}

function parametersAsSignature({ parameters }: Code): Signature {
  const of = (...kinds: Code["parameterKind"][]): Code[] =>
    parameters.filter(({ parameterKind }) => kinds.includes(parameterKind));
  const least = of("required", "destructured").length;
  return {
    least,
    most: of("rest", "forward").length > 0 ? Number.POSITIVE_INFINITY : least + of("optional").length,
    keywords: of("keyword").map(({ name }) => name ?? ""),
    requiredKeywords: of("keyword").flatMap((keyword) => (keyword.child("default") ? [] : [keyword.name ?? ""])),
    takesAnyKeyword: of("keyword-rest", "forward").length > 0,
  };
}

export function passedIn(args: readonly Code[]): Passed {
  const has = (...kinds: Code["kind"][]): boolean => args.some(({ kind }) => kinds.includes(kind));
  const pairs = args.filter(({ kind }) => kind === "pair");
  const keywords = pairs.flatMap((pair) => (isKeyword(pair) ? [pair.name ?? ""] : []));
  const spread = ["pair", "splat", "double-splat", "block-argument", "forward"];
  const least = args.filter(({ kind }) => !spread.includes(kind)).length;
  return {
    least,
    most: has("splat", "forward") ? Number.POSITIVE_INFINITY : least,
    keywords: keywords.length < pairs.length ? [...keywords, ""] : keywords,
    // A splat carries keywords on under `ruby2_keywords`.
    mayHaveMoreKeywords: has("double-splat", "forward", "splat") || keywords.length < pairs.length,
  };
}

/** `"name": 1` has a symbol for its key, and `"name" => 1` has a string. Neither is looked into. */
function isKeyword(pair: Code): boolean {
  return pair.name !== undefined && pair.child("key")?.kind === "symbol";
}

/** A bare `super` passes the parameters of the method that it stands in. */
export function passedBySuper(call: Code): Passed {
  const routine = call.enclosing("def");
  if (call.listSpan || !routine) return passedIn(call.arguments);
  const { least, most, keywords, takesAnyKeyword } = parametersAsSignature(routine);
  const optional = routine.parameters.filter(({ parameterKind }) => parameterKind === "optional").length;
  return { least: least + optional, most, keywords, mayHaveMoreKeywords: takesAnyKeyword || !Number.isFinite(most) };
}

/**
 * The message of the `ArgumentError` that such a call always raises, or nothing if it may fit. Before Ruby 3 a last
 * positional hash can stand for keywords, and keywords for a missing positional argument: pass `isRuby2` there.
 */
export function refusal(passed: Passed, signature: Signature, isRuby2 = false): string | undefined {
  const takesKeywords = signature.takesAnyKeyword || signature.keywords.length > 0;
  const hasKeywords = passed.keywords.length > 0;
  // With `(...)` or a rest parameter, keywords can always stand for a positional hash.
  const keywordsMayCount = !takesKeywords || isRuby2 || !Number.isFinite(signature.most);
  const mayGain = keywordsMayCount && (hasKeywords || passed.mayHaveMoreKeywords);
  const mayLose = isRuby2 && takesKeywords && !hasKeywords && passed.least > signature.least;
  const given = passed.least + (hasKeywords && !takesKeywords ? 1 : 0);
  if (given - (mayLose ? 1 : 0) > signature.most || passed.most + (mayGain ? 1 : 0) < signature.least) {
    return `wrong number of arguments (given ${given}, expected ${countOf(signature)})`;
  }
  if (!takesKeywords || passed.most < signature.least) return undefined;

  const missing = signature.requiredKeywords.find((keyword) => !passed.keywords.includes(keyword));
  if (missing && !passed.mayHaveMoreKeywords && !mayLose) return `missing keyword: :${missing}`;
  const unknown = passed.keywords.find((keyword) => keyword !== "" && !signature.keywords.includes(keyword));
  return unknown && !signature.takesAnyKeyword ? `unknown keyword: :${unknown}` : undefined;
}

function countOf({ least, most }: Signature): string {
  if (!Number.isFinite(most)) return `${least}+`;
  return least === most ? `${least}` : `${least}..${most}`;
}
