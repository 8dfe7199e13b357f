/** Joins the parameters of `initialize` to a method's, and the arguments of `new` to those of the call after it. */
import type { Code } from "../../analysis/code.js";
import { placeIn } from "../../analysis/places.js";
import type { Parameter } from "../../facts/syntax-facts.js";
import type { Draft } from "../draft.js";
import { indent } from "../write.js";
import type { Build } from "./members.js";
import { type ShownParameter, shownParameters } from "./names.js";

type Kind = Parameter["kind"];

export interface JoinedParameter {
  /** As it stands in `initialize` or in the method. */
  readonly written: Code;
  readonly kind: Kind;
  readonly name: string;
}

export interface Argument {
  readonly kind: Code["kind"];
  readonly text: string;
  /** For a pair. */
  readonly key?: string;
  readonly value?: string;
}

const POSITIONAL: readonly Kind[] = ["required", "destructured", "optional", "rest"];
const FLEXIBLE: readonly Kind[] = ["optional", "rest"];
const KEYWORDS: readonly Kind[] = ["keyword", "keyword-rest"];
/** RuboCop's default. */
const LINE_LENGTH = 120;

export class JoinedSignature {
  readonly parameters: readonly JoinedParameter[];
  private readonly leading: readonly JoinedParameter[];
  private readonly own: readonly JoinedParameter[];

  constructor(
    private readonly initializer: Code | undefined,
    private readonly routine: Code | undefined,
    nameOf: (parameter: Code) => string,
  ) {
    const asWritten = (written: Code): JoinedParameter => ({
      written,
      kind: written.parameterKind ?? "required",
      name: nameOf(written),
    });
    this.own = routine?.parameters.map(asWritten) ?? [];
    // An optional argument of `new` cannot stand before the method's own, so it becomes a keyword.
    const isFollowed = has(this.own, [...POSITIONAL, "forward"]);
    this.leading = (initializer?.parameters.map(asWritten) ?? []).map((each) =>
      isFollowed && FLEXIBLE.includes(each.kind) ? { ...each, kind: "keyword", name: each.name || "_values" } : each,
    );
    this.parameters = [...this.leading, ...this.own].sort((a, b) => rankOf(a) - rankOf(b));
  }

  get canBeWritten(): boolean {
    const rests = this.parameters.filter(({ kind }) => kind === "keyword-rest");
    const clashesWithDots = has(this.own, ["forward"]) && has(this.leading, KEYWORDS);
    return rests.length < 2 && !clashesWithDots && !has(this.leading, ["forward", "block"]);
  }

  /** The keywords that callers have to spell anew. */
  get renamedKeywords(): JoinedParameter[] {
    return this.leading.filter(({ written, name }) => written.parameterKind === "keyword" && written.name !== name);
  }

  /** Whether all the arguments of `new`, or else all those of the method, mean what they did. */
  keeps(side: "new" | "call"): boolean {
    if (side === "call") return this.leading.length === 0;
    const isTurned = this.leading.some(({ written, kind }) => written.parameterKind !== kind);
    return !isTurned && this.renamedKeywords.length === 0 && !has(this.own, POSITIONAL);
  }

  print(textOf: (code: Code) => string): string[] {
    return this.parameters.map(({ written, kind, name }) => {
      if (written.parameterKind === kind) return textOf(written);
      const value = written.child("default");
      return `${name}: ${value ? textOf(value) : "[]"}`;
    });
  }

  /** As these instances are built and called. */
  shown(builds: readonly Build[]): ShownParameter[] {
    const [made, calls] = [builds.map((each) => each.made), builds.flatMap(({ call }) => call ?? [])];
    const [ofNew, ofCall] = [shownParameters(this.initializer, made), shownParameters(this.routine, calls)];
    const joined = this.parameters.map((parameter) => {
      const shown = ofNew[this.leading.indexOf(parameter)] ?? ofCall[this.own.indexOf(parameter)];
      const isMarkedUnused = parameter.name === `_${parameter.written.name}`;
      return { ...parameter, name: parameter.name.slice(isMarkedUnused ? 1 : 0), isGiven: shown?.isGiven ?? true };
    });
    return [...joined, ...ofCall.slice(this.own.length)];
  }

  /** Absent where it cannot be told which parameter an argument is for. */
  join(ofNew: readonly Argument[], ofCall: readonly Argument[]): string[] | undefined {
    if (ofNew.some(({ kind }) => kind === "block-argument")) return undefined;
    if (ofNew.some(({ kind }) => kind === "forward")) {
      return ofCall.length === 0 && this.keeps("new") ? ofNew.map(({ text }) => text) : undefined;
    }
    const endsList = (rest: readonly Argument[]): boolean =>
      !has(this.parameters, KEYWORDS) && rest.every(({ kind }) => kind === "block-argument");
    const written = this.leading.map((each) => ({ ...each, kind: each.written.parameterKind ?? each.kind }));
    const first = sorted(ofNew, has(written, KEYWORDS) || endsList(ofCall));
    const second = sorted(ofCall, has(this.own, [...KEYWORDS, "forward"]) || endsList([]));
    const placed = this.place(first.positional);
    if (
      !placed ||
      mayBeTaken(first.keywords, this.own, written) ||
      mayBeTaken(second.keywords, this.leading, this.own)
    ) {
      return undefined;
    }
    const keywords = first.keywords.map(({ key, value, text }) => {
      const renamed = this.renamedKeywords.find((each) => each.written.name === key);
      return renamed ? `${renamed.name}: ${value}` : text;
    });
    if (first.keywords.some(({ key }) => key === undefined) && this.renamedKeywords.length > 0) return undefined;
    const texts = (list: readonly Argument[]): string[] => list.map(({ text }) => text);
    return [...placed.positional, ...texts(second.positional), ...keywords, ...placed.keywords, ...texts(second.rest)];
  }

  /** Gives the positional arguments of `new` to their parameters, as Ruby does, where some of those are keywords now. */
  private place(values: readonly Argument[]): { positional: string[]; keywords: string[] } | undefined {
    const parameters = this.leading.filter(({ written }) => POSITIONAL.includes(written.parameterKind ?? "required"));
    const texts = values.map(({ text }) => text);
    const turned = parameters.filter(({ kind }) => kind === "keyword");
    if (!turned[0]) return { positional: texts, keywords: [] };
    if (values.some(({ kind }) => kind === "splat")) return undefined;

    const spare = texts.splice(parameters.indexOf(turned[0]), texts.length - (parameters.length - turned.length));
    const keywords = turned.slice(0, spare.length).map(({ written, name }, index) => {
      return `${name}: ${written.parameterKind === "rest" ? `[${spare.slice(index).join(", ")}]` : spare[index]}`;
    });
    return { positional: texts, keywords };
  }
}

function has(parameters: readonly { kind: Kind }[], kinds: readonly Kind[]): boolean {
  return parameters.some(({ kind }) => kinds.includes(kind));
}

/** Ruby's order of parameters, with required keywords before optional ones. */
function rankOf({ kind, written }: JoinedParameter): number {
  const isOptional = written.parameterKind !== "keyword" || written.child("default");
  if (kind === "keyword") return isOptional ? 2 : 1;
  return POSITIONAL.includes(kind) ? 0 : ["keyword-rest", "block", "forward"].indexOf(kind) + 3;
}

/** Whether a keyword that went into one side's `**rest` could now be taken by a parameter of the other side. */
function mayBeTaken(
  keywords: readonly Argument[],
  others: readonly JoinedParameter[],
  meant: readonly JoinedParameter[],
): boolean {
  const names = others.filter(({ kind }) => kind === "keyword").map(({ name }) => name);
  const isTaken = ({ key }: Argument): boolean => (key === undefined ? names.length > 0 : names.includes(key));
  return has(meant, ["keyword-rest"]) && keywords.some(isTaken);
}

/** Pairs that no keyword parameter takes are a positional hash, which needs its braces unless it stays last. */
function sorted(list: readonly Argument[], staysBare: boolean): Record<"positional" | "keywords" | "rest", Argument[]> {
  const block = list.filter(({ kind }) => kind === "block-argument");
  const keywords = list.filter(({ kind }) => kind === "pair" || kind === "double-splat");
  const positional = list.filter((argument) => !block.includes(argument) && !keywords.includes(argument));
  if (staysBare || keywords.length === 0) return { positional, keywords, rest: [...keywords, ...block] };
  const hash: Argument = { kind: "hash", text: `{ ${keywords.map(({ text }) => text).join(", ")} }` };
  return { positional: [...positional, hash], keywords: [], rest: block };
}

/** A call whose arguments have no parentheses, so that it would take any that are put after it. */
export function isCommandCall({ listSpan, file, kind }: Code): boolean {
  return kind !== "block" && listSpan !== undefined && file.text[listSpan.start] !== "(";
}

export function argumentsOf(call: Code, draft: Draft): Argument[] {
  // A plain place is printed without the heredocs that follow it, which stay where they are.
  const print = (code: Code): string => draft.print(placeIn(code.file, code));
  return call.arguments.map((code) => {
    const value = code.child("value");
    const text = print(code);
    if (code.kind !== "pair" || !value) return { kind: code.kind, text: isCommandCall(code) ? `(${text})` : text };
    const shown = value.form === "shorthand" ? text.replace(/^\w+:\s*(?=\S)|:$/, "") : print(value);
    return { kind: "pair", text, key: code.name, value: shown };
  });
}

/** The items in parentheses: on one line, or one to a line if they would run on from `column` for too long. */
export function listed(items: readonly string[], column: number, isBroken = false): string {
  const inline = `(${items.join(", ")})`;
  if (items.length === 0) return "";
  const fits = column + (inline.split("\n")[0]?.length ?? 0) <= LINE_LENGTH;
  return fits && !isBroken ? inline : `(\n${indent(items.join(",\n"))}\n)`;
}
