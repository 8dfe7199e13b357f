/** Joins the parameters of `initialize` to a method's, and the arguments of `new` to those of the call after it. */
import type { Call, Method, Operand, Parameter, Use } from "mixlint/rule";
import type { ExampleParameter } from "../example-call.js";
import { textIn } from "../source-text.js";
import { isCommandCall } from "./command-calls.js";
import { passedParameters, withPassedBlock } from "./passed-parameters.js";

export interface JoinedParameter extends Pick<Parameter, "kind" | "name" | "defaultValue"> {
  text: string;
  /** As it stands in `initialize` or in the method. */
  written: Parameter;
}

export interface Argument extends Pick<Operand, "kind" | "name"> {
  text: string;
}

const POSITIONAL = ["required", "destructured", "optional", "rest"];

export class Signature {
  private readonly leading: readonly Parameter[];
  private readonly own: readonly Parameter[];
  private readonly rename: (name: string) => string;
  /** An optional argument of `new` cannot stand before the method's own, so it becomes a keyword. */
  private readonly turnsOptionalIntoKeyword: boolean;
  readonly parameters: readonly JoinedParameter[];

  constructor(initializer: Method | undefined, method: Method | undefined, rename: (name: string) => string) {
    this.leading = initializer?.body?.parameters ?? [];
    this.own = method?.body?.parameters ?? [];
    this.rename = rename;
    this.turnsOptionalIntoKeyword = this.own.some(({ kind }) => POSITIONAL.includes(kind) || kind === "forward");

    const joined = [
      ...this.leading.map((written) => ({
        ...this.moved(written, textOf(initializer, written.defaultValue)),
        written,
      })),
      ...this.own.map((parameter) => ({ ...parameter, text: textOf(method, parameter), written: parameter })),
    ];
    const isOnlyOfItsKind = ({ kind }: JoinedParameter, index: number): boolean =>
      rank(kind) < 2 || joined.findLastIndex((other) => other.kind === kind) === index;
    const ordered = joined.filter(isOnlyOfItsKind).sort((a, b) => rank(a.kind) - rank(b.kind));
    // `...` allows nothing but plain arguments beside it.
    const isSpoiled =
      ordered.some(({ kind }) => kind === "forward") && ordered.some(({ kind }) => clashesWithDots(kind));
    this.parameters = isSpoiled ? ordered.filter(({ kind }) => !clashesWithDots(kind)) : ordered;
  }

  /** Whether every parameter of both found a place. */
  get isComplete(): boolean {
    const hasForward = this.leading.some(({ kind }) => kind === "forward" || kind === "block");
    return !hasForward && this.parameters.length === this.leading.length + this.own.length;
  }

  /** Whether the arguments of `new` can stay as they are written, in front of the method's own. */
  get keepsArguments(): boolean {
    return this.leading.every(({ kind, name }) =>
      kind === "keyword" ? this.rename(name) === name : !(this.turnsOptionalIntoKeyword && isFlexible(kind)),
    );
  }

  get renamedKeywords(): [string, string][] {
    return this.leading
      .filter(({ kind, name }) => kind === "keyword" && this.rename(name) !== name)
      .map(({ name }) => [name, this.rename(name)]);
  }

  /** The parameters, marked where one of these instantiations, or the call chained to it, passes them. */
  parametersFor(uses: readonly Use[]): ExampleParameter[] {
    const passed = new Set([
      ...passedParameters(
        this.leading,
        uses.map(({ call }) => call),
      ),
      ...passedParameters(
        this.own,
        uses.map(({ instance }) => instance?.next),
      ),
    ]);
    return withPassedBlock(
      this.parameters.map((parameter) => ({ ...parameter, isPassed: passed.has(parameter.written) })),
      uses.flatMap(({ call, instance }) => [call, instance?.next]),
    );
  }

  /** Absent where a splat hides which parameter an argument is for. */
  join(ofNew: readonly Argument[], ofCall: readonly Argument[]): string[] | undefined {
    const endsTheList = ofCall.length === 0 && this.keepsArguments && !takesKeywords(this.parameters);
    const first = sortArguments(ofNew, endsTheList || takesKeywords(this.leading));
    const second = sortArguments(ofCall, takesKeywords(this.own));
    if ([...ofNew].some(({ kind }) => kind === "forward" || kind === "block")) return undefined;

    const keywords = first.keywords.map(({ name = "", text }) =>
      this.rename(name) === name ? text : `${this.rename(name)}: ${text.replace(/^:?\w+(:|\s*=>)\s*/, "") || name}`,
    );
    let positional = first.positional.map(({ text }) => text);

    const flexibleFrom = this.leading.findIndex(({ kind }) => isFlexible(kind));
    if (this.turnsOptionalIntoKeyword && flexibleFrom >= 0) {
      const flexible = this.leading.slice(flexibleFrom).filter(({ kind }) => POSITIONAL.includes(kind));
      if (ofNew.some(({ kind }) => kind === "splat") || !flexible.every(({ kind }) => isFlexible(kind)))
        return undefined;
      const values = positional.slice(flexibleFrom);
      positional = positional.slice(0, flexibleFrom);
      for (const [index, { kind, name }] of flexible.slice(0, values.length).entries()) {
        keywords.push(
          `${this.rename(name)}: ${kind === "rest" ? `[${values.slice(index).join(", ")}]` : values[index]}`,
        );
      }
    }
    const texts = (list: readonly Argument[]): string[] => list.map(({ text }) => text);
    const all = [
      ...positional,
      ...texts(second.positional),
      ...keywords,
      ...texts(second.keywords),
      ...texts(second.block),
    ];
    return all.map((text) => (all.length > 1 && isCommandCall(text) ? `(${text})` : text));
  }

  private moved(
    { kind, name: written, defaultValue }: Parameter,
    defaultText: string,
  ): Omit<JoinedParameter, "written"> {
    const name = this.rename(written);
    if (this.turnsOptionalIntoKeyword && isFlexible(kind)) {
      const text = `${name || "values"}: ${defaultText || "[]"}`;
      return { kind: "keyword", name, defaultValue: defaultValue ?? { start: 0, end: 0 }, text };
    }
    const texts: Record<Parameter["kind"], string> = {
      required: name,
      destructured: name || "pair",
      optional: `${name} = ${defaultText}`,
      rest: `*${name}`,
      keyword: `${name}: ${defaultText}`.trimEnd(),
      "keyword-rest": `**${name}`,
      block: `&${name}`,
      forward: "...",
    };
    return { kind, name, defaultValue, text: texts[kind] };
  }
}

export function argumentsOf(call: Call, render: (operand: Operand) => string): Argument[] {
  return (call.arguments ?? []).map((operand) => ({ kind: operand.kind, name: operand.name, text: render(operand) }));
}

/** Pairs that no keyword parameter takes are a positional hash, which needs its braces once more follows it. */
function sortArguments(
  list: readonly Argument[],
  keepsPairsBare: boolean,
): Record<"positional" | "keywords" | "block", Argument[]> {
  const block = list.filter(({ kind }) => kind === "block");
  const keywords = list.filter(({ kind }) => kind === "pair" || kind === "double-splat");
  const positional = list.filter((argument) => !block.includes(argument) && !keywords.includes(argument));
  if (keepsPairsBare || keywords.length === 0) return { positional, keywords, block };

  const hash: Argument = { kind: "literal", text: `{ ${keywords.map(({ text }) => text).join(", ")} }` };
  return { positional: [...positional, hash], keywords: [], block };
}

function takesKeywords(parameters: readonly Pick<Parameter, "kind">[]): boolean {
  return parameters.some(({ kind }) => kind.startsWith("keyword") || kind === "forward");
}

function textOf(method: Method | undefined, span: Parameter["defaultValue"]): string {
  return method?.place && span ? textIn(method.place.file, span) : "";
}

function isFlexible(kind: Parameter["kind"]): boolean {
  return kind === "optional" || kind === "rest";
}

function clashesWithDots(kind: Parameter["kind"]): boolean {
  return kind === "rest" || kind === "block" || kind.startsWith("keyword");
}

/** Ruby's order of parameters. */
function rank(kind: Parameter["kind"]): number {
  return POSITIONAL.includes(kind) ? 0 : ["keyword", "keyword-rest", "block", "forward"].indexOf(kind) + 1;
}
