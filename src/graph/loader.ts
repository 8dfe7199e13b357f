/**
 * Follows the steps of every file as Ruby would while loading it. Order decides ancestors, and which
 * `def` wins, so the graph is built by this one simulated load. No code of the project's is executed.
 */
import type { AssignStep, DefStep, MembersStep, Step } from "../facts/facts.js";
import { CallRunner } from "./call-runner.js";
import { ClassMaker } from "./class-maker.js";
import type { Entity, OpenDefinition, Table } from "./entity.js";
import { Evaluator } from "./evaluator.js";
import { bind, type Frame, Locals, singletonOf, type Value } from "./frame.js";
import type { GraphFile, Site } from "./graph-file.js";
import { LoadHooks } from "./load-hooks.js";
import { LoadOrder } from "./load-order.js";
import type { Conditional, Machine } from "./machine.js";
import type { Macros } from "./macros.js";
import { defineMethod } from "./method-changes.js";
import { Mixer } from "./mixer.js";
import type { Load, TopLevelMethod } from "./model.js";
import { MethodRecord, type Provenance } from "./records.js";
import type { Registry } from "./registry.js";
import type { Resolver } from "./resolver.js";

// A longer chain of requires is taken up again from the top, so that the stack holds.
const MAX_LOAD_DEPTH = 100;
// Blocks and methods that one statement may set off. Macros that call macros could go on for ever.
const FUEL = 5000;

export class Loader implements Machine {
  readonly calls: CallRunner = new CallRunner(this);
  readonly evaluator: Evaluator = new Evaluator(this);
  readonly classes: ClassMaker = new ClassMaker(this);
  readonly mixer: Mixer = new Mixer(this);
  readonly loadHooks: LoadHooks = new LoadHooks(this);
  /** The definition that each `class` or `module` body made. */
  readonly definitions = new Map<Site, OpenDefinition>();
  readonly loads = new Map<GraphFile, Load[]>();
  readonly topLevelMethods: TopLevelMethod[] = [];
  private readonly sitesRun = new Set<Site>();
  private readonly loaded = new Set<GraphFile>();
  private readonly methodsWithEffects = new Map<DefStep, { frame: Frame; self: Table | undefined }>();
  private depth = 0;
  private fuel = FUEL;

  /** Only while `loadAll` runs. After that, the loader only does the work that it put off. */
  order = new LoadOrder([]);
  private factories: ReadonlyMap<AssignStep, Entity> = new Map();

  constructor(
    readonly registry: Registry,
    readonly resolver: Resolver,
    readonly macros: Macros,
  ) {}

  loadAll(files: readonly GraphFile[], factories: ReadonlyMap<AssignStep, Entity>): void {
    this.order = new LoadOrder(files);
    this.factories = factories;
    for (const file of this.order.files) this.load(file);
    this.calls.retryEarlyCalls();
    this.loadHooks.runRest();
    this.calls.retryEarlyCalls();
    this.runUnreached();
    for (const entity of this.registry.entities) if (entity.kind !== "unknown") this.classes.create(entity);
    this.calls.retryEarlyCalls();

    this.order = new LoadOrder([]);
    for (const entity of this.registry.entities) entity.openings = [];
  }

  load(file: GraphFile): void {
    const top = file.sites[0];
    if (!top || this.loaded.has(file) || this.depth >= MAX_LOAD_DEPTH) return;
    this.loaded.add(file);
    this.order.promise(file);
    this.depth++;
    this.runScope(top, { ...this.frameAt(top), role: "top", within: [] });
    this.depth--;
  }

  /** Code that loading does not reach may still patch a class, or define one. */
  private runUnreached(): void {
    for (const [step, { frame, self }] of this.methodsWithEffects) {
      if (this.calls.called.has(step)) continue;
      this.refuel();
      this.runSteps(step.effects?.steps ?? [], { ...this.methodFrame(frame, self), isDeferred: true });
    }
    for (const file of this.order.files) {
      for (const site of file.sites) {
        if (this.sitesRun.has(site) || site.scope.form !== "block") continue;
        this.refuel();
        this.runScope(site, { ...this.frameAt(site), isDeferred: true });
      }
    }
  }

  frameAt(site: Site): Frame {
    return {
      site,
      definition: undefined,
      condition: undefined,
      isDeferred: false,
      triggeredAt: undefined,
      self: undefined,
      definee: undefined,
      role: "block",
      within: undefined,
      locals: new Locals(),
      mode: { current: "public" },
      callSuper: undefined,
    };
  }

  methodFrame({ site }: Provenance, self: Table | undefined): Frame {
    return {
      ...this.frameAt(site),
      role: "method",
      self,
      definition: site.lexical && this.definitions.get(site.lexical),
    };
  }

  /** Runs a scope as a class body. */
  runBody(site: Site, self: Table | undefined, definee: Table | undefined, outer: Frame, step: Conditional): void {
    if (site.lexical === site && outer.definition) this.definitions.set(site, outer.definition);
    else if (!this.spendFuel()) return;
    self?.entity.selfSites.add(site);
    const condition = conditionWithin(outer, step);
    this.runScope(site, {
      ...outer,
      site,
      self,
      definee,
      role: "body",
      within: undefined,
      condition,
      mode: { current: "public" },
    });
  }

  /** Runs a block that keeps its self, such as `each`. */
  runInline(site: Site, outer: Frame, step: Conditional, values: Value[]): void {
    const locals = bind(site.scope.parameters ?? [], values, outer.locals.copy());
    if (this.spendFuel()) this.runScope(site, { ...outer, site, locals, condition: conditionWithin(outer, step) });
  }

  /** Runs a block that was handed to code we do not know, where self could be anything. */
  runBlock(site: Site, outer: Frame, step: Conditional, call: string): void {
    const within = outer.within && [...outer.within, call];
    this.runInline(site, { ...outer, self: undefined, definee: undefined, role: "block", within }, step, []);
  }

  spendFuel(): boolean {
    return this.fuel-- > 0;
  }

  refuel(): void {
    this.fuel = FUEL;
  }

  private runScope(site: Site, frame: Frame): void {
    const isFirstRun = !this.sitesRun.has(site);
    this.sitesRun.add(site);
    for (const step of site.scope.steps) {
      if (isFirstRun) this.refuel();
      this.runStep(step, frame);
    }
  }

  runSteps(steps: readonly Step[], frame: Frame): void {
    for (const step of steps) this.runStep(step, frame);
  }

  runStep(step: Step, frame: Frame): void {
    switch (step.op) {
      case "def":
        return this.define(step, frame);
      case "call":
        return this.calls.run(step, frame);
      case "open":
        return this.classes.open(step, frame);
      case "assign":
        return this.assign(step, frame);
      case "members":
        return this.runMembers(step, frame);
      case "unread":
        frame.self?.entity.unknownMethods.push(frame.site.file.at(step));
    }
  }

  private runMembers({ run, calls }: MembersStep, frame: Frame): void {
    const owner = frame.self?.entity;
    if (!owner) return;
    owner.later(() => {
      for (const step of frame.site.file.membersIn(run)) {
        this.refuel();
        this.runStep(step, frame);
      }
    });
    // What a macro does to someone else's class is reported where the macro is written, so it must be known by then.
    const cannotWait = owner.origin === "project" ? this.macros.farReaching : this.macros.names;
    for (const name of calls ?? []) if (cannotWait.has(name)) this.calls.runIfMacro(name, owner);
  }

  private define(step: DefStep, frame: Frame): void {
    const receiver = step.receiver && this.evaluator.table(step.receiver, frame, true);
    if (receiver) this.classes.demand(receiver.entity);
    const table = step.receiver ? singletonOf(receiver) : frame.definee;
    if (table) frame.site.file.touched.add(table.entity);
    if (table?.entity.isWaiting) table.entity.later(() => defineMethod(table, step.name, step, frame));
    else if (table) defineMethod(table, step.name, step, frame);
    else if (frame.within && !step.receiver) this.defineAtTop(step, frame, frame.within);
    if (table && step.effects) this.macros.noteDefined(step.name, table);
    if (step.effects && !this.methodsWithEffects.has(step)) {
      this.methodsWithEffects.set(step, {
        frame,
        self: table?.side === "singleton" ? table.entity.instance : undefined,
      });
    }
  }

  private defineAtTop(step: DefStep, frame: Frame, within: readonly string[]): void {
    const { object } = this.registry;
    const method = new MethodRecord(object.instance, step.name, "def", "private", { provenance: frame, step });
    this.topLevelMethods.push({ method, within });
    frame.site.file.touched.add(object);
  }

  private assign(step: AssignStep, frame: Frame): void {
    const { target, value, saves } = step;
    const made = this.factories.get(step);
    if (made) this.classes.assign(step, made, frame);
    else if (saves && target.name) {
      const table = saves.receiver ? this.evaluator.table(saves.receiver, frame, !saves.isBound) : frame.self;
      table?.entity.savedMethods.push({
        name: saves.name,
        side: saves.isBound ? "singleton" : table.side,
        variable: target.name,
        statement: frame.site.file.at(step),
      });
    } else if (target.kind === "local" && target.name) {
      frame.locals.set(target.name, value && this.evaluator.value(value, frame));
    }
  }
}

function conditionWithin(outer: Frame, step: Conditional): Frame["condition"] {
  return outer.condition === "guard" ? "guard" : (step.condition ?? outer.condition);
}
