/** Runs the calls that load-time code makes: Ruby's own, Rails's, and the project's hooks and macros. */

import { append } from "../base/list-map.js";
import type { CallStep, DefStep } from "../facts/facts.js";
import type { MixinKind, Span } from "../facts/syntax-facts.js";
import { CONCERN_BLOCKS, LATE_BLOCKS, METHOD_KEYWORDS, RAKE_BLOCKS } from "../knowledge/loading.js";
import { METHOD_MACROS } from "../knowledge/method-macros.js";
import {
  ALIASES,
  CLASS_EVALS,
  INLINE_BLOCKS,
  INSTANCE_EVALS,
  LOADS,
  MIXINS,
  STRUCTURAL,
} from "../knowledge/vocabulary.js";
import type { Entity, Table } from "./entity.js";
import { asTable, bind, type Frame, isPair, isWord, Locals, singletonOf, type Value } from "./frame.js";
import type { Site } from "./graph-file.js";
import type { Machine } from "./machine.js";
import { applyMacro } from "./method-macros.js";
import type { Load } from "./model.js";
import { MacroRecord, type MethodRecord } from "./records.js";

const MAX_CALL_DEPTH = 24;

/** What stays the same from a method to those that its `super` reaches. */
interface Call {
  readonly self: Table;
  readonly caller: Frame;
  readonly at: Span & Pick<CallStep, "condition">;
  readonly builtin: (() => void) | undefined;
}

export class CallRunner {
  /** The methods whose effects have been run by some call. */
  readonly called = new Set<DefStep>();
  /** Calls to a macro that its receiver did not have yet. Each gives whether it has now been made. */
  private readonly early: (() => boolean)[] = [];
  private depth = 0;

  constructor(private readonly loader: Machine) {}

  run(step: CallStep, frame: Frame): void {
    const { name } = step;
    const { file } = frame.site;
    const block = step.block === undefined ? undefined : file.sites[step.block];
    if (!step.receiver) {
      if (name === "super")
        return frame.callSuper?.(step.arguments === undefined ? undefined : this.values(step, frame));
      if (LOADS.has(name)) this.require(step, frame);
      if (name.startsWith("require") && LOADS.has(name)) return;
      const isMacro = frame.role === "body" && !METHOD_KEYWORDS.has(name) && name !== "lambda";
      if (isMacro) frame.self?.entity.addMacro(new MacroRecord(frame.self.side, step, frame));
    }
    if (block && INLINE_BLOCKS.has(name)) return this.iterate(block, step, frame);
    if (name === "new" && block && this.loader.classes.assignStruct(step, frame)) return;
    if (name === "on_load" && block) return this.onLoad(block, step, frame);

    const isKnown = STRUCTURAL.has(name) || this.loader.macros.names.has(name);
    const isHandled = isKnown && this.runKnown(block, step, frame);
    if (block && !isHandled) {
      // A block in a test runs with its example, and leaves the program under test as it was.
      const isDeferred = frame.isDeferred || file.isTest || LATE_BLOCKS.has(name);
      this.loader.runBlock(block, { ...frame, isDeferred }, step, name);
    }
  }

  /** True if it has seen to the block. */
  private runKnown(block: Site | undefined, step: CallStep, frame: Frame): boolean {
    const { name } = step;
    const { mixer, registry } = this.loader;
    if (name === "run_load_hooks") return this.runLoadHooks(step, frame);
    const table = this.receiverOf(step, frame);
    if (!table) return false;

    if (ALIASES.has(name)) this.loader.macros.noteDefined(step.arguments?.[0]?.name ?? "", table);
    const change = METHOD_MACROS.get(name);
    // What is waiting may set the visibility that this call goes by.
    if (change) frame.self?.entity.catchUp();
    if (change)
      applyMacro(change, { table, values: this.values(step, frame), step, frame, object: registry.object.instance });
    else if (MIXINS.has(name)) mixer.mixAll(name as MixinKind, table, step.arguments ?? [], step, frame);
    else if (CLASS_EVALS.has(name) || INSTANCE_EVALS.has(name)) return this.evaluateIn(table, block, step, frame);
    else if (name === "const_set") this.loader.classes.setConstant(table.entity, this.values(step, frame), step, frame);
    else if (block && CONCERN_BLOCKS.has(name)) return mixer.takeBlock(table, block, step, frame);
    else if (block && name.startsWith("concern"))
      return mixer.concerning(table, this.values(step, frame), block, step, frame);
    else this.callMacro(table, step, frame);
    return false;
  }

  private receiverOf({ name, receiver }: CallStep, frame: Frame): Table | undefined {
    if (METHOD_KEYWORDS.has(name)) return frame.definee;
    if (!receiver) return isAtTop(frame) && name === "include" ? this.loader.registry.object.instance : frame.self;
    const table = this.loader.evaluator.table(receiver, frame, STRUCTURAL.has(name));
    if (table) this.loader.classes.demand(table.entity);
    return table;
  }

  private values(step: CallStep, frame: Frame): Value[] {
    return this.loader.evaluator.values(step.arguments ?? [], frame);
  }

  private require(step: CallStep, frame: Frame): void {
    const { isDeferred, site } = frame;
    const how = step.name.replace("_relative", "") as Load["how"];
    const isConditional = (step.condition ?? frame.condition) !== undefined;
    const list = how === "autoload" ? step.arguments?.slice(1) : step.arguments;
    const call = how === "require" ? step : { ...step, name: "require", arguments: list };
    for (const target of this.loader.order.targetsOf(call, site.file)) {
      append(this.loader.loads, target, { how, statement: site.file.at(step), isConditional, isDeferred });
      if (!isDeferred && how !== "autoload") this.loader.load(target);
    }
  }

  /** Over a literal list the block runs for each item, and otherwise once. */
  private iterate(block: Site, step: CallStep, frame: Frame): void {
    const list = step.receiver && this.loader.evaluator.value(step.receiver, frame, step.receiver.items !== undefined);
    const isTap = step.name === "tap" || step.name === "then";
    const items = isTap ? [list] : Array.isArray(list) ? list : [undefined];
    for (const item of step.name === "reverse_each" ? items.toReversed() : items) {
      this.loader.runInline(block, frame, step, [item]);
    }
  }

  private evaluateIn(table: Table, block: Site | undefined, step: CallStep, frame: Frame): boolean {
    const { file } = frame.site;
    const isClassEval = CLASS_EVALS.has(step.name);
    if (!block) {
      // A string, or a block that was handed in.
      if (step.arguments !== undefined && (isClassEval || frame.role === "body"))
        table.entity.unknownMethods.push(file.at(step));
      return true;
    }
    const isOwnBody = frame.definition?.declaration === table.entity && frame.role === "body";
    const definition = isOwnBody
      ? frame.definition
      : this.loader.classes.addDefinition(table.entity, "eval", step.receiver ?? step, step, frame);
    const values = step.name.endsWith("exec") ? this.values(step, frame) : [table];
    const locals = bind(block.scope.parameters ?? [], values, frame.locals.copy());
    this.loader.runBody(block, table, isClassEval ? table : singletonOf(table), { ...frame, definition, locals }, step);
    return true;
  }

  private onLoad(site: Site, step: CallStep, frame: Frame): void {
    const [name, ...options] = this.values(step, frame);
    const keepsSelf = options.some((each) => isPair(each) && each.key === "yield");
    if (isWord(name) && !keepsSelf) this.loader.loadHooks.onLoad(name.text, { site, step, frame });
  }

  private runLoadHooks(step: CallStep, frame: Frame): boolean {
    const [name, base] = this.values(step, frame);
    const table = asTable(base);
    if (isWord(name) && table && !frame.isDeferred) this.loader.loadHooks.runHooks(name.text, table);
    return false;
  }

  private callMacro(table: Table, step: CallStep, frame: Frame): void {
    const call = (): boolean => this.invoke(table, step.name, () => this.values(step, frame), frame, step);
    if (!call()) this.early.push(call);
  }

  /** Runs what the class has waiting, if a call of this name among it reaches a macro now, or once all is loaded. */
  runIfMacro(name: string, owner: Entity): void {
    const run = (): boolean => {
      const isMacro = this.loader.macros.isInLine(name, owner.singleton);
      if (isMacro) owner.catchUp();
      return isMacro;
    };
    if (!run()) this.early.push(run);
  }

  /** An initializer, a load hook or another macro may give a class its macros after we have met the calls to them. */
  retryEarlyCalls(): void {
    for (let round = 0, hasRun = true; hasRun && round < MAX_CALL_DEPTH; round++) {
      hasRun = false;
      for (const call of this.early.splice(0)) {
        this.loader.refuel();
        if (call()) hasRun = true;
        else this.early.push(call);
      }
    }
  }

  /** Calls a method on a class or module. False if it has no such method. `builtin` is what Ruby's own would do. */
  invoke(
    receiver: Table,
    name: string,
    values: () => Value[],
    caller: Frame,
    at: Call["at"],
    builtin?: () => void,
  ): boolean {
    const table = singletonOf(receiver);
    const methods = table && this.loader.macros.isInLine(name, table) ? table.findAll(name) : [];
    if (methods[0]?.written?.step.effects) this.runMethod(methods, values(), { self: receiver, caller, at, builtin });
    else builtin?.();
    return methods.length > 0;
  }

  private runMethod(methods: MethodRecord[], values: Value[], call: Call): void {
    const { self, caller, at, builtin } = call;
    const written = methods[0]?.written;
    const effects = written?.step.effects;
    if (!effects || this.depth >= MAX_CALL_DEPTH || !this.loader.spendFuel()) return builtin?.();
    this.called.add(written.step);
    if (this.loader.macros.onlyCallsSuper(written.step)) return this.runMethod(methods.slice(1), values, call);
    const frame: Frame = {
      ...this.loader.methodFrame(written.provenance, self),
      locals: bind(effects.parameters, values, new Locals()),
      condition: at.condition ?? caller.condition,
      isDeferred: caller.isDeferred,
      triggeredAt: caller.triggeredAt ?? caller.site.file.at(at),
      callSuper: (passed) => this.runMethod(methods.slice(1), passed ?? values, call),
    };
    this.depth++;
    this.loader.runSteps(effects.steps, frame);
    this.depth--;
  }
}

function isAtTop({ within }: Frame): boolean {
  return within?.every((call) => RAKE_BLOCKS.has(call)) ?? false;
}
