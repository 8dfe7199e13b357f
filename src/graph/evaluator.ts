/** Works out what load-time code does and gives. Where it cannot tell which way a branch goes, it takes both. */
import {
  type Assignment,
  type Attempt,
  type Block,
  type Branch,
  type CallStep,
  type Collection,
  type Expression,
  spanWithin,
  type Template,
} from "../facts/expression.js";
import { METHOD_KEYWORDS } from "../knowledge/loading.js";
import { INLINE_BLOCKS, LOADS, SENDS, STRUCTURAL } from "../knowledge/vocabulary.js";
import { CHANGES, MAX_ITEMS, merged } from "./builtins/lists.js";
import { MAX_TEXT_LENGTH, patternOf } from "./builtins/texts.js";
import { Doubt } from "./doubt.js";
import { type Call, Closure, type Frame, Guess, List, Locals, Missing, Text, type Value } from "./frame.js";
import type { BodyRun, Machine } from "./machine.js";
import { MacroRecord } from "./records.js";
import { areEqual, asTable, bind, guess, hostOf, likeliest, textOf, truthOf } from "./values.js";
import type { Variables } from "./variables.js";

/** The steps that the rest of the loader carries out. */
export interface Effects {
  selfFor(step: CallStep, frame: Frame): Value;
  call(call: Call): Value;
  perform(step: Expression, frame: Frame): Value;
}

// Calls and blocks that one statement may set off. Macros that call macros could go on for ever.
const FUEL = 5000;
/** A statement that calls one of these is run. */
const ACTIVE_CALLS = new Set([...STRUCTURAL, ...LOADS, ...SENDS, ...CHANGES, "super", "yield", "call"]);
const ACTIVE_STEPS = new Set(["def", "open", "assign", "members", "unread", "attempt", "steps"]);

export class Evaluator {
  /** The blocks that change a class that they name. Those that never run are run at the end, as deferred. */
  readonly patchingBlocks = new Map<Block, Closure | undefined>();
  private fuel = FUEL;

  constructor(
    private readonly machine: Machine,
    private readonly variables: Variables,
    private readonly effects: Effects,
  ) {}

  refuel(): void {
    this.fuel = FUEL;
  }

  /** Runs statements that each run only once, so each has fuel of its own. */
  runOnce(steps: readonly Expression[], frame: Frame): void {
    const { fuel } = this;
    for (const step of steps) {
      this.fuel = FUEL;
      this.execute(step, frame);
    }
    this.fuel = fuel;
  }

  /** Gives the last one's value, if that is wanted. */
  runSteps(steps: readonly Expression[], frame: Frame, isWanted: boolean): Value {
    let value: Value = null;
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index] as Expression;
      value = isWanted && index === steps.length - 1 ? this.evaluate(step, frame) : this.execute(step, frame);
    }
    return value;
  }

  /** Runs a statement, if it may change anything. */
  execute(step: Expression, frame: Frame): Value {
    if (step.op === "call" && frame.role === "body" && isMacro(step))
      frame.self?.entity.addMacro(new MacroRecord(frame.self.side, step, frame));
    return this.mayMatter(step, frame) ? this.evaluate(step, frame, false) : undefined;
  }

  private mayMatter(step: Expression, frame: Frame): boolean {
    switch (step.op) {
      case "call": {
        const { name, receiver, block, label } = step;
        if (ACTIVE_CALLS.has(name) || this.machine.macros.names.has(name) || block?.isLoud) return true;
        if ((block?.steps && INLINE_BLOCKS.has(name)) || (label && name === "new")) return true;
        if (receiver && this.mayMatter(receiver, frame)) return true;
        return (
          step.arguments?.some(
            (each) => isClass(each, frame) || (receiver && each.op === "constant") || this.mayMatter(each, frame),
          ) ?? false
        );
      }
      case "if":
        // A body's macros are noted wherever they stand.
        if (frame.role === "body" || this.mayMatter(step.test, frame)) return true;
        return [step.yes, step.no, step.exit?.rest].some((steps) => steps?.some((each) => this.mayMatter(each, frame)));
      case "pair":
      case "splat":
        return this.mayMatter(step.value, frame);
      default:
        return ACTIVE_STEPS.has(step.op);
    }
  }

  evaluate(step: Expression, frame: Frame, isWanted = true): Value {
    switch (step.op) {
      case "call":
        return this.call(step, frame, isWanted);
      case "self":
        return frame.self;
      case "literal":
        return step.value;
      case "symbol":
      case "string":
        return new Text(step.name, step.op === "symbol", frame.site.file, spanWithin(step, frame.site.scope));
      case "local":
      case "variable":
        return this.variables.read(step, frame);
      case "template":
        return this.interpolate(step, frame);
      case "regexp":
        return patternOf(step.name);
      case "array":
        return this.spread(step.items, frame);
      case "hash":
        return this.hash(step.items, frame, "hash");
      case "range":
      case "open-range":
        return this.range(step, frame);
      case "steps":
        return this.runSteps(step.items, frame, isWanted);
      case "if":
        return this.branch(step, frame, isWanted);
      case "attempt":
        return this.attempt(step, frame, isWanted);
      case "assign":
        return step.saves || step.constant !== undefined ? this.effects.perform(step, frame) : this.assign(step, frame);
      case "defined":
        return this.isDefined(step.value, frame);
      default:
        return this.effects.perform(step, frame);
    }
  }

  private call(step: CallStep, frame: Frame, isWanted: boolean): Value {
    if (!this.spendFuel(frame)) return undefined;
    const receiver = step.receiver ? this.evaluate(step.receiver, frame) : this.effects.selfFor(step, frame);
    const written = step.arguments ?? [];
    const values = this.spread(written, frame);
    const last = written.at(-1);
    let block: Value = last?.op === "block-argument" ? this.evaluate(last.value, frame) : null;
    if (step.block) block = new Closure(step.block, frame, step);
    if (block instanceof Closure && block.block.patches && !this.patchingBlocks.has(block.block))
      this.patchingBlocks.set(block.block, block);
    return this.effects.call({ name: step.name, receiver, values, block, step, frame, isWanted });
  }

  /** What is left of the statement is not followed, so nothing is sure of the class that it is about. */
  private spendFuel({ self, site, triggeredAt }: Frame): boolean {
    if (this.fuel-- > 0) return true;
    if (self && this.fuel === -1) self.entity.unknownMethods.push(triggeredAt ?? site.file.at(site.scope));
    if (self && !this.machine.isSettled) self.entity.isDoubted = true;
    return false;
  }

  /** The items of an array, or the arguments of a call. A splat that is not known leaves the list open. */
  private spread(written: readonly Expression[], frame: Frame): List {
    const list = new List([]);
    for (let index = 0; index < written.length; index++) {
      const step = written[index] as Expression;
      if (step.op === "block-argument") continue;
      if (step.op === "pair" || step.op === "double-splat") {
        list.items.push(this.hash(written.slice(index), frame, "keywords"));
        break;
      }
      const value = this.evaluate(step.op === "splat" ? step.value : step, frame);
      if (step.op !== "splat" || value instanceof Text || asTable(value)) list.items.push(value);
      else if (value instanceof List && list.items.length + value.items.length <= MAX_ITEMS) {
        list.items.push(...value.items);
        list.isOpen ||= value.isOpen;
      } else list.isOpen ||= value !== null;
    }
    return list;
  }

  private hash(written: readonly Expression[], frame: Frame, kind: "hash" | "keywords"): List {
    const hash = new List([], false, kind);
    for (const step of written) {
      if (step.op === "pair")
        hash.items.push(new List([this.evaluate(step.key, frame), this.evaluate(step.value, frame)]));
      if (step.op !== "double-splat") continue;
      const other = this.evaluate(step.value, frame);
      hash.isOpen ||= !(other instanceof List) || other.isOpen;
      if (other instanceof List) hash.items.splice(0, hash.items.length, ...merged([hash, other]).items);
    }
    return hash;
  }

  private range({ op, items }: Collection, frame: Frame): Value {
    const [from, to] = items.map((end) => this.evaluate(end, frame));
    if (!Number.isInteger(from) || !Number.isInteger(to) || Number(to) - Number(from) > MAX_ITEMS) return undefined;
    const length = Number(to) - Number(from) + (op === "range" ? 1 : 0);
    return new List(
      Array.from({ length }, (_, index) => Number(from) + index),
      false,
      "range",
    );
  }

  private interpolate(step: Template, frame: Frame): Value {
    const values = step.items.map((item) => this.evaluate(item, frame));
    const pieces = values.map(likeliest).map((value) => {
      if (typeof value === "number" || typeof value === "boolean") return String(value);
      const entity = hostOf(value)?.entity;
      if (entity && !entity.isAnonymous) return entity.name;
      return value === null ? "" : textOf(value);
    });
    if (pieces.includes(undefined) || pieces.join("").length > MAX_TEXT_LENGTH) return undefined;
    const text = new Text(pieces.join(""), step.isSymbol === true, frame.site.file, spanWithin(step, frame.site.scope));
    return values.some((value) => value instanceof Guess) ? new Guess(text) : text;
  }

  /** The likelier way runs first, so that it decides a parent or a constant that both give. */
  private branch(step: Branch, frame: Frame, isWanted: boolean): Value {
    const test = this.evaluate(step.test, frame);
    const holds = truthOf(likeliest(test));
    const isSure = holds !== undefined && !(test instanceof Guess);
    const first = holds ?? step.exit?.on !== true;
    const take = (answer: boolean, doubt: Doubt | undefined): Value =>
      this.arm(step, answer, test, frame.under(doubt), isWanted);
    // An arm that only raises does not make the other less sure.
    const isOnlyWay = isSure || raises(step, !first);
    const taken = take(first, isOnlyWay ? frame.doubt : new Doubt(frame.doubt, false));
    if ((isSure && frame.skipsBranches) || raises(step, !first)) return taken;
    const isOtherOnly = !isSure && raises(step, first);
    const other = take(!first, isOtherOnly ? frame.doubt : new Doubt(frame.doubt, holds !== undefined));
    if (isSure || isOtherOnly) return isSure ? taken : other;
    if (holds !== undefined) return guess(taken);
    if (hostOf(taken)?.entity.isAnonymous) return guess(taken);
    return areEqual(taken, other) ? taken : undefined;
  }

  private arm(
    { yes, no, isGuard, exit }: Branch,
    answer: boolean,
    test: Value,
    frame: Frame,
    isWanted: boolean,
  ): Value {
    const steps = answer ? yes : no;
    const goesOn = exit !== undefined && exit.on !== answer;
    if (isGuard) frame.condition = "guard";
    const inner = goesOn ? frame.copy() : frame;
    inner.condition ??= "plain";
    const value = steps ? this.runSteps(steps, inner, isWanted && !goesOn) : test;
    return goesOn ? this.runSteps(exit.rest, frame, isWanted) : value;
  }

  /** A body is taken to succeed, unless it requires something that we do not have. */
  private attempt({ items, rescued }: Attempt, frame: Frame, isWanted: boolean): Value {
    const chance =
      rescued.length === 0 && isWanted ? "sure" : this.machine.order.chanceOfLoading(items, frame.site.file);
    const run = (steps: readonly Expression[], isUnlikely: boolean): Value =>
      this.runSteps(steps, frame.under(new Doubt(frame.doubt, isUnlikely)), isWanted);
    if (chance === "unlikely") {
      const fallback = run(rescued, false);
      run(items, true);
      return guess(fallback);
    }
    const value = chance === "sure" ? this.runSteps(items, frame, isWanted) : guess(run(items, false));
    if (value instanceof Missing && rescued.length > 0) return guess(run(rescued, false));
    if (!frame.skipsBranches) run(rescued, true);
    return value;
  }

  private assign({ target, value: written, ifUnset }: Assignment, frame: Frame): Value {
    const current = ifUnset ? this.evaluate(target, frame) : undefined;
    if (truthOf(likeliest(current))) return current;
    const value = this.evaluate(written, frame);
    // A local that we do not know may have had a value. A variable that we have not seen set most likely had none.
    const isSure = !ifUnset || current !== undefined || target.op === "variable";
    this.variables.write(target, isSure ? value : undefined, frame);
    return isSure ? value : undefined;
  }

  private isDefined(subject: Expression, frame: Frame): Value {
    if (subject.op === "constant") return this.effects.perform({ op: "defined", value: subject }, frame);
    if (subject.op === "variable") return new Guess(this.evaluate(subject, frame) !== undefined);
    if (subject.op !== "call" || subject.name === "super") return subject.op === "local" || undefined;
    const isConstant = subject.name === "const_get";
    const question = isConstant ? subject.arguments : [{ op: "symbol" as const, name: subject.name }];
    return this.call(
      { ...subject, name: isConstant ? "const_defined?" : "respond_to?", arguments: question },
      frame,
      true,
    );
  }

  runBlock(closure: Closure, values: List, caller: Frame, isWanted: boolean, asBody?: BodyRun): Value {
    const { block } = closure;
    const frame = closure.frame.under(caller.doubt);
    closure.isTaken = true;
    if (block.patches) this.patchingBlocks.set(block, undefined);
    if (!this.spendFuel(frame)) return undefined;
    frame.isDeferred ||= caller.isDeferred;
    frame.skipsBranches ||= !asBody && !values.isOpen;
    if (asBody) {
      Object.assign(frame, asBody);
      frame.site = frame.site.file.sites[block.scope ?? frame.site.index] ?? frame.site;
      frame.role = "body";
      frame.within = undefined;
      frame.mode = { current: "public" };
      if (block.scope !== undefined) asBody.self?.entity.selfSites.add(frame.site);
    }
    const [only, other] = values.items;
    const spreads = only instanceof List && other === undefined && (block.parameters?.length ?? 0) > 1;
    const value = this.runRoutine(block, frame, spreads ? only : values, null, isWanted);
    return block.isWhole ? value : undefined;
  }

  runRoutine({ parameters, steps }: Block, frame: Frame, values: List, given: Value, isWanted: boolean): Value {
    frame.locals = new Locals(frame.locals, frame.doubt);
    if (parameters)
      bind(parameters, values, frame.locals, ({ kind, value }) =>
        kind === "block" ? given : value && this.evaluate(value, frame),
      );
    return this.runSteps(steps ?? [], frame, isWanted);
  }
}

function isMacro({ name, receiver }: CallStep): boolean {
  return (
    !receiver && !METHOD_KEYWORDS.has(name) && name !== "lambda" && name !== "super" && !name.startsWith("require")
  );
}

/** The class that the code is about, given as an argument. */
function isClass(argument: Expression, frame: Frame): boolean {
  if (argument.op === "self") return frame.self !== undefined;
  return argument.op === "local" && asTable(frame.locals.get(argument.name)) !== undefined;
}

function raises({ yes, no, exit }: Branch, answer: boolean): boolean {
  const arm = answer ? yes : no;
  const steps = exit && exit.on !== answer ? exit.rest : arm;
  return steps?.length === 1 && steps[0]?.op === "raise";
}
