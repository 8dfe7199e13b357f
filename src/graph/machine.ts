/** What the parts of the loader may ask of one another. Loading is recursive, so each reaches the rest through this. */
import type { Argument, CallStep, Factory, Statement, Step } from "../facts/facts.js";
import type { MixinKind, Span } from "../facts/syntax-facts.js";
import type { Entity, OpenDefinition, Table } from "./entity.js";
import type { Frame, Value } from "./frame.js";
import type { GraphFile, Site } from "./graph-file.js";
import type { LoadOrder } from "./load-order.js";
import type { Macros } from "./macros.js";
import type { Definition, Load } from "./model.js";
import type { Provenance } from "./records.js";
import type { Registry } from "./registry.js";
import type { Resolver } from "./resolver.js";

export type Conditional = Pick<Statement, "condition">;

export interface Machine {
  readonly registry: Registry;
  readonly resolver: Resolver;
  readonly macros: Macros;
  readonly order: LoadOrder;
  readonly definitions: Map<Site, OpenDefinition>;
  readonly loads: Map<GraphFile, Load[]>;
  readonly evaluator: {
    value(argument: Argument, frame: Frame, assumes?: boolean): Value;
    values(list: readonly Argument[], frame: Frame, assumes?: boolean): Value[];
    table(argument: Argument, frame: Frame, assumes: boolean): Table | undefined;
  };
  readonly calls: {
    invoke(
      receiver: Table,
      name: string,
      values: () => Value[],
      caller: Frame,
      at: Span,
      builtin?: () => void,
    ): boolean;
  };
  readonly classes: {
    demand(entity: Entity): void;
    make(argument: Argument, factory: Factory, frame: Frame): Entity;
    nestedModule(namespace: Entity, name: string): Entity;
    assignStruct(call: CallStep, frame: Frame): boolean;
    setConstant(namespace: Entity, values: Value[], step: Span, frame: Frame): void;
    addDefinition(entity: Entity, form: Definition["form"], name: Span, whole: Span, frame: Frame): OpenDefinition;
  };
  readonly mixer: {
    mixAll(kind: MixinKind, receiver: Table, list: readonly Argument[], step: CallStep, frame: Frame): void;
    takeBlock(receiver: Table, site: Site, step: CallStep, frame: Frame): boolean;
    concerning(receiver: Table, values: Value[], site: Site, step: CallStep, frame: Frame): boolean;
  };
  readonly loadHooks: {
    onLoad(name: string, block: { site: Site; step: CallStep; frame: Frame }): void;
    runHooks(name: string, base: Table): void;
  };
  load(file: GraphFile): void;
  frameAt(site: Site): Frame;
  methodFrame(provenance: Provenance, self: Table | undefined): Frame;
  runBody(site: Site, self: Table | undefined, definee: Table | undefined, outer: Frame, step: Conditional): void;
  runInline(site: Site, outer: Frame, step: Conditional, values: Value[]): void;
  runBlock(site: Site, outer: Frame, step: Conditional, call: string): void;
  runSteps(steps: readonly Step[], frame: Frame): void;
  spendFuel(): boolean;
  refuel(): void;
}
