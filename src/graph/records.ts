/** The methods and macros of the model. There are very many, so their places are made on demand. */
import { type CallStep, type DefStep, type Expression, spanWithin } from "../facts/expression.js";
import type { MethodBody, Operand, Parameter, Side, Span, Visibility } from "../facts/syntax-facts.js";
import type { Site } from "./graph-file.js";
import type { Declaration, Definition, Macro, Method, Place } from "./model.js";

/** Where, and under what circumstances, a statement runs. */
export interface Provenance {
  readonly site: Site;
  readonly definition: Definition | undefined;
  readonly condition: "plain" | "guard" | undefined;
  readonly isDeferred: boolean;
  readonly triggeredAt: Place | undefined;
}

/** What wrote a method: the statement, and the name, which a macro may have been handed from another file. */
export interface MethodSource {
  readonly provenance: Provenance;
  readonly step: DefStep | CallStep;
  readonly namePlace?: Place;
}

export class MethodRecord implements Method {
  original: MethodRecord | undefined;
  replaces: MethodRecord | undefined;
  aliasOf: string | undefined;
  knownPlace: Place | undefined;

  constructor(
    readonly table: { readonly entity: Declaration; readonly side: Side },
    readonly name: string,
    readonly how: Method["how"],
    public visibility: Visibility,
    readonly source?: MethodSource,
  ) {}

  get owner(): Declaration {
    return this.table.entity;
  }

  get side(): Side {
    return this.table.side;
  }

  get symbol(): string {
    return `${this.owner.name}${this.side === "instance" ? "#" : "."}${this.name}`;
  }

  get place(): Place | undefined {
    this.knownPlace ??= this.findPlace();
    return this.knownPlace;
  }

  private findPlace(): Place | undefined {
    if (!this.source) return undefined;
    const { step, namePlace } = this.source;
    return step.op === "def" && !namePlace
      ? this.at({ start: step.nameStart, end: step.nameStart + step.name.length })
      : namePlace;
  }

  get statement(): Place | undefined {
    return this.source && this.at(this.source.step);
  }

  get definition(): Definition | undefined {
    return this.source?.provenance.definition;
  }

  get parameters(): readonly Parameter[] {
    if (this.original) return this.original.parameters;
    const index = this.source?.step.body;
    return (
      (index === undefined ? undefined : this.source?.provenance.site.file.detail.bodies.at(index))?.parameters ?? []
    );
  }

  get body(): MethodBody | undefined {
    if (this.original) return this.original.body;
    const index = this.source?.step.body;
    return index === undefined ? undefined : this.source?.provenance.site.file.bodyAt(index);
  }

  /** The `def` that runs when it is called. */
  get written(): { step: DefStep; provenance: Provenance } | undefined {
    if (this.original) return this.original.written;
    return this.source?.step.op === "def" ? { step: this.source.step, provenance: this.source.provenance } : undefined;
  }

  get isConditional(): boolean {
    return this.source?.provenance.condition !== undefined;
  }

  get isGuarded(): boolean {
    return this.source?.provenance.condition === "guard";
  }

  get isDeferred(): boolean {
    return this.source?.provenance.isDeferred ?? false;
  }

  get triggeredAt(): Place | undefined {
    return this.source?.provenance.triggeredAt;
  }

  private at(span: Span): Place | undefined {
    return this.source?.provenance.site.file.at(span);
  }
}

export class MacroRecord implements Macro {
  constructor(
    readonly side: Side,
    readonly step: CallStep,
    readonly provenance: Provenance,
  ) {}

  get name(): string {
    return this.step.name;
  }

  get place(): Place {
    return this.provenance.site.file.at(this.step);
  }

  get arguments(): readonly Operand[] {
    // The value in `self.name = value` lies beyond the call.
    const written = this.step.arguments?.filter(({ start }) => start !== undefined) ?? [];
    return written.map((each) => ({ ...operandOf(each), ...spanWithin(each, this.step) }));
  }

  get definition(): Definition | undefined {
    return this.provenance.definition;
  }
}

function operandOf(argument: Expression): Pick<Operand, "kind" | "name"> {
  switch (argument.op) {
    case "self":
      return { kind: "self" };
    case "constant":
    case "variable":
    case "local":
    case "symbol":
    case "string":
      return { kind: argument.op, name: argument.name };
    case "literal":
      return { kind: "literal", name: String(argument.value ?? "nil") };
    case "pair":
      return {
        kind: "pair",
        name: argument.key.op === "symbol" || argument.key.op === "string" ? argument.key.name : undefined,
      };
    case "splat":
    case "double-splat":
    case "block-argument":
      return {
        kind: argument.op === "block-argument" ? "block" : argument.op,
        name: argument.value.op === "local" ? argument.value.name : undefined,
      };
    default: {
      const isBare = argument.op === "call" && !argument.receiver && !argument.arguments && !argument.block;
      return isBare ? { kind: "call", name: argument.name } : { kind: "other", name: argument.label };
    }
  }
}
