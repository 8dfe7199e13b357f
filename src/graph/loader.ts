/**
 * Follows the code of every file as Ruby would while loading it. Order decides ancestors, and which `def` wins, so the
 * graph is built by this one simulated load. No code of the project's is executed.
 */
import { type Assignment, type DefStep, type Expression, type MembersStep, spanWithin } from "../facts/expression.js";
import type { ConstantFact } from "../facts/facts.js";
import { assumedConstants } from "../knowledge/loading.js";
import { ModuleMethods } from "./builtins/modules.js";
import { CallRunner } from "./call-runner.js";
import { ClassMaker } from "./class-maker.js";
import { Constants, type PlacedConstant } from "./constants.js";
import { Doubt } from "./doubt.js";
import { Entity, type PendingWork, type Table } from "./entity.js";
import { Evaluator } from "./evaluator.js";
import { type Call, type Closure, Frame, List, Locals, Text, type Value } from "./frame.js";
import type { GraphFile, Site } from "./graph-file.js";
import { LoadHooks } from "./load-hooks.js";
import type { LoadOrder } from "./load-order.js";
import type { BodyRun, Machine } from "./machine.js";
import { type Macros, mixes } from "./macros.js";
import { defineMethod } from "./method-changes.js";
import { MethodRunner } from "./method-runner.js";
import { Mixer } from "./mixer.js";
import type { TopLevelMethod } from "./model.js";
import { MethodRecord } from "./records.js";
import type { Registry } from "./registry.js";
import { Requirer } from "./requirer.js";
import type { Resolver } from "./resolver.js";
import { hostOf, likeliest, singletonOf } from "./values.js";
import { Variables } from "./variables.js";

// A longer chain of requires is taken up again from the top, so that the stack holds.
const MAX_LOAD_DEPTH = 60;

export class Loader implements Machine {
  isSettled = false;
  readonly topLevelMethods: TopLevelMethod[] = [];
  readonly requirer: Requirer = new Requirer(this);
  private readonly classes: ClassMaker = new ClassMaker(this);
  private readonly loadHooks: LoadHooks = new LoadHooks(this, this.classes);
  private readonly constants: Constants;
  private readonly methods: MethodRunner;
  private readonly calls: CallRunner;
  private readonly evaluator: Evaluator;
  /** Each macro, with where it was first defined, and what self is in it if that is known. */
  private readonly macroHomes = new Map<DefStep, { site: Site; self: Table | undefined }>();
  private depth = 0;

  constructor(
    readonly registry: Registry,
    readonly resolver: Resolver,
    readonly macros: Macros,
    readonly order: LoadOrder,
    placed: ReadonlyMap<ConstantFact, PlacedConstant>,
  ) {
    const { classes, loadHooks, requirer } = this;
    const variables = new Variables(this);
    const constants = new Constants(this, classes, placed, assumedConstants(registry.rubyVersion));
    const modules = new ModuleMethods(this, classes, constants, new Mixer(this, classes));
    this.constants = constants;
    this.evaluator = new Evaluator(this, variables, this);
    this.methods = new MethodRunner(this, this.evaluator, variables, classes.definitions);
    this.calls = new CallRunner(this, { classes, constants, modules, methods: this.methods, loadHooks, requirer });
  }

  loadAll(): void {
    const { order, registry } = this;
    const retry = (): void => this.calls.retryEarlyCalls(() => this.evaluator.refuel());
    for (const file of order.roots) this.load(file);
    this.loadAutoloads();
    for (const [file, doubt] of order.libraryParts()) {
      this.under(doubt, () => this.load(file));
      this.loadAutoloads(doubt);
    }
    for (const file of order.extras) this.load(file);
    retry();
    this.loadHooks.runRest();
    retry();
    this.runUnreached();
    for (const entity of registry.entities) if (entity.kind !== "unknown") this.classes.create(entity);
    retry();

    this.isSettled = true;
    this.calls.forgetEarlyCalls();
    for (const entity of registry.entities) entity.openings = [];
  }

  /** Nothing has needed these yet, and nothing may. */
  private loadAutoloads(outer?: Doubt): void {
    const take = (): GraphFile | Entity | undefined =>
      this.requirer.eagerlyLoaded.shift() ?? this.requirer.autoloaded.shift();
    for (let next = take(); next; next = take()) {
      const target = next;
      this.under(new Doubt(outer, false), () =>
        target instanceof Entity ? this.classes.demand(target) : this.load(target),
      );
    }
  }

  private under(doubt: Doubt | undefined, work: () => void): void {
    this.order.rootDoubt = doubt;
    work();
    this.order.rootDoubt = undefined;
  }

  load(file: GraphFile, under?: Frame): void {
    const top = file.sites[0];
    if (!top || this.order.loaded.has(file) || this.depth >= MAX_LOAD_DEPTH || this.isSettled) return;
    this.order.loaded.add(file);
    this.order.promise(file);
    const doubt = under ? under.doubt : this.order.rootDoubt;
    const frame = new Frame(top, new Locals(undefined, doubt));
    frame.role = "top";
    frame.within = [];
    frame.doubt = doubt;
    this.depth++;
    this.runScope(frame);
    this.depth--;
  }

  /** Code that loading does not reach may still patch a class, or define one. */
  private runUnreached(): void {
    const { evaluator, classes } = this;
    for (const [step, { site, self }] of this.macroHomes) {
      const fact = this.macros.factOf(step, site.file);
      if (this.methods.called.has(step) || step.run === undefined || !fact?.does) continue;
      if (mixes(fact.calls ?? [])) this.registry.noteIdleMixer(site.file);
      const lambda = self || fact.does === "patches" ? site.file.membersIn(step.run)[0] : undefined;
      if (lambda?.op !== "call" || !lambda.block) continue;
      const frame = this.methods.frameIn(site);
      frame.self = self;
      frame.isDeferred = true;
      evaluator.refuel();
      evaluator.runRoutine(lambda.block, frame, new List([], true), undefined, false);
    }
    for (const closure of evaluator.patchingBlocks.values()) {
      if (!closure) continue;
      const frame = this.frameAt(closure.frame.site);
      frame.self = undefined;
      frame.isDeferred = true;
      evaluator.refuel();
      evaluator.runRoutine(closure.block, frame, new List([], true), undefined, false);
    }
    for (const site of this.registry.opened.keys()) {
      if (site.parent && !classes.definitions.has(site)) classes.open(site, this.unlikelyFrameAt(site.parent));
    }
  }

  private unlikelyFrameAt(site: Site): Frame {
    const frame = this.frameAt(site);
    frame.doubt = new Doubt(undefined, true);
    frame.condition = "plain";
    return frame;
  }

  frameAt(site: Site): Frame {
    const frame = new Frame(site, new Locals(undefined, undefined));
    frame.self = site.lexical && this.registry.opened.get(site.lexical)?.instance;
    return frame;
  }

  runScope(frame: Frame): void {
    const { site, self, running } = frame;
    self?.entity.selfSites.add(site);
    if (running) this.evaluator.runSteps(site.scope.steps, frame, false);
    else this.evaluator.runOnce(site.scope.steps, frame);
  }

  evaluate(expression: Expression, frame: Frame): Value {
    return this.evaluator.evaluate(expression, frame);
  }

  runBlock(closure: Closure, values: List, caller: Frame, isWanted: boolean, asBody?: BodyRun): Value {
    return this.evaluator.runBlock(closure, values, caller, isWanted, asBody);
  }

  callHook(call: Call, builtin?: () => void): boolean {
    return this.calls.callHook(call, builtin);
  }

  selfFor(...[step, frame]: Parameters<CallRunner["selfFor"]>): Value {
    return this.calls.selfFor(step, frame);
  }

  call(call: Call): Value {
    return this.calls.run(call);
  }

  perform(step: Expression, frame: Frame): Value {
    const { file } = frame.site;
    switch (step.op) {
      case "constant":
        return this.constants.read(step, frame);
      case "defined":
        return step.value.op === "constant" ? this.constants.isDefined(step.value, frame) : undefined;
      case "assign":
        return step.saves ? this.saveMethod(step, frame) : this.constants.assign(step, frame);
      case "def":
        return this.define(step, frame);
      case "members":
        return this.runMembers(step, frame);
      case "open":
        return void this.classes.open(file.sites[step.scope] as Site, frame);
      case "unread":
        return void frame.self?.entity.unknownMethods.push(file.at(spanWithin(step, frame.site.scope)));
      default:
        return undefined;
    }
  }

  private runMembers({ run, calls, hasLoudBlock }: MembersStep, frame: Frame): undefined {
    const owner = frame.self?.entity;
    if (!owner) return;
    owner.later(new PendingRun(this.evaluator, frame, run));
    // What a macro does to someone else's class is reported where the macro is written, so it must be known by then.
    const cannotWait = owner.origin === "project" ? this.macros.farReaching : this.macros.names;
    const { isTest } = frame.site.file;
    if (hasLoudBlock && !isTest) owner.catchUp();
    for (const name of calls ?? []) {
      if (!cannotWait.has(name) || (isTest && !this.macros.ofTests.has(name))) continue;
      const attempt = (): boolean => {
        const isMacro = this.macros.isInLine(name, owner.singleton);
        if (isMacro) owner.catchUp();
        return isMacro;
      };
      if (!attempt()) this.calls.retryLater(attempt);
    }
  }

  private define(step: DefStep, frame: Frame): Value {
    const { site } = frame;
    const receiver = step.receiver && this.classes.tableOf(likeliest(this.evaluate(step.receiver, frame)));
    const table = step.receiver ? singletonOf(receiver) : frame.definee;
    if (table) site.file.touched.add(table.entity);
    if (table?.entity.isWaiting) table.entity.later(new PendingDef(table, step, frame));
    else if (table) defineMethod(table, step.name, step, frame);
    else if (frame.within && !step.receiver) this.defineAtTop(step, frame, frame.within);
    else this.methods.suspectSubjects(frame);

    const fact = this.macros.factOf(step, site.file);
    if (fact && table && !frame.isDeferred && this.macros.isWorthRunning(fact))
      this.macros.noteDefined(step.name, table);
    if (fact && !this.macroHomes.has(step))
      this.macroHomes.set(step, { site, self: table?.side === "singleton" ? table.entity.instance : undefined });
    return new Text(step.name, true, site.file, step);
  }

  private defineAtTop(step: DefStep, frame: Frame, within: readonly string[]): void {
    const { object } = this.registry;
    const method = new MethodRecord(object.instance, step.name, "def", "private", { provenance: frame, step });
    this.topLevelMethods.push({ method, within });
    frame.site.file.touched.add(object);
  }

  private saveMethod(step: Assignment, frame: Frame): undefined {
    const { target, saves } = step;
    if (!saves || !("name" in target)) return;
    const receiver = saves.receiver ? likeliest(this.evaluate(saves.receiver, frame)) : frame.self;
    // `thing.method(:name)` may be asked of any object, so it makes no class of an unknown constant.
    const table = saves.isBound ? hostOf(receiver) : this.classes.tableOf(receiver);
    const statement = frame.site.file.at(spanWithin(step, frame.site.scope));
    table?.entity.savedMethods.push({
      name: saves.name,
      side: saves.isBound ? "singleton" : table.side,
      variable: target.name,
      statement,
    });
  }
}

export class PendingRun implements PendingWork {
  constructor(
    readonly evaluator: Evaluator,
    readonly frame: Frame,
    /** An index into the members of the frame's file. */
    readonly run: number,
  ) {}

  perform(): void {
    this.evaluator.runOnce(this.frame.site.file.membersIn(this.run), this.frame);
  }
}

export class PendingDef implements PendingWork {
  constructor(
    readonly table: Table,
    readonly step: DefStep,
    readonly frame: Frame,
  ) {}

  perform(): void {
    defineMethod(this.table, this.step.name, this.step, this.frame);
  }
}
