/** Sends each call to what answers it: a method that is written in Ruby, or our own account of Ruby's and Rails's. */
import type { CallStep } from "../facts/expression.js";
import { CONSTANTIZERS } from "../knowledge/classes.js";
import {
  AUTOLOADING,
  BOOT_BLOCKS,
  engineAnswer,
  LATE_BLOCKS,
  METHOD_KEYWORDS,
  RAKE_BLOCKS,
  RUBYS_OWN,
} from "../knowledge/loading.js";
import { CLASS_EVALS, INLINE_BLOCKS, LOADS, METHOD_MAKERS, SENDS, STRUCTURAL } from "../knowledge/vocabulary.js";
import { callOnList } from "./builtins/lists.js";
import type { ModuleMethods } from "./builtins/modules.js";
import { callOnPaths } from "./builtins/paths.js";
import { callOnNumber, callOnPattern, callOnText } from "./builtins/texts.js";
import type { ClassMaker } from "./class-maker.js";
import type { Constants } from "./constants.js";
import { Doubt } from "./doubt.js";
import { type Call, Closure, type Frame, Guess, List, Missing, Text, type Value } from "./frame.js";
import type { LoadHooks } from "./load-hooks.js";
import type { Machine } from "./machine.js";
import type { MethodRunner } from "./method-runner.js";
import type { Requirer } from "./requirer.js";
import {
  areEqual,
  asTable,
  guess,
  hostOf,
  isUnknown,
  likeliest,
  optionIn,
  singletonOf,
  textOf,
  truthOf,
} from "./values.js";

interface Parts {
  readonly classes: ClassMaker;
  readonly constants: Constants;
  readonly modules: ModuleMethods;
  readonly methods: MethodRunner;
  readonly loadHooks: LoadHooks;
  readonly requirer: Requirer;
}

const MAX_RETRIES = 24;

export class CallRunner {
  /** Calls to a macro that its receiver did not have yet. Each gives whether it has now been made. */
  private readonly early: (() => boolean)[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly parts: Parts,
  ) {}

  /** The receiver of a call that names none. */
  selfFor({ name }: CallStep, frame: Frame): Value {
    if (METHOD_KEYWORDS.has(name)) return frame.definee;
    const isAtTop = name === "include" && frame.within?.every((call) => RAKE_BLOCKS.has(call));
    return isAtTop ? this.machine.registry.object.instance : frame.self;
  }

  run(call: Call): Value {
    const { receiver, frame, block } = call;
    if (receiver instanceof Guess) {
      return guess(this.run({ ...call, receiver: receiver.value, frame: frame.under(new Doubt(frame.doubt, false)) }));
    }
    const value = this.dispatch(call);
    if (block instanceof Closure && !block.isTaken && block.step === call.step && block.block.isLoud)
      this.runUnfollowed(block, call);
    return value;
  }

  private dispatch(call: Call): Value {
    const { name, receiver, values, step } = call;
    const sent = SENDS.has(name) ? textOf(values.items[0]) : undefined;
    if (sent) return this.dispatch({ ...call, name: sent, values: new List(values.items.slice(1), values.isOpen) });
    if (!step.receiver && KERNEL_CALLS.has(name)) return this.callKernel(call);
    if (name === "on_load" || name === "run_load_hooks") return this.callLoadHook(call);
    if (name === AUTOLOADING.eagerBlock) return this.autoloadEagerly(call);
    if (STRUCTURAL.has(name)) return this.change(call);
    const table = asTable(receiver);
    if (table) this.parts.classes.demand(table.entity);
    const methods = singletonOf(table)?.findAll(name) ?? [];
    if (methods.length > 0) return this.parts.methods.run(methods, call, (last) => this.callBuiltin(last));
    const catchAll = call.isWanted ? singletonOf(table)?.find("method_missing") : undefined;
    if (catchAll?.written) {
      const named = new List([new Text(name, true, call.frame.site.file, step), ...values.items], values.isOpen);
      return this.parts.methods.run([catchAll], { ...call, values: named });
    }
    if (table && !call.isWanted && this.machine.macros.names.has(name)) this.retryLater(() => this.callHook(call));
    return this.callBuiltin(call);
  }

  private callKernel(call: Call): Value {
    const { name, values, block, frame } = call;
    const given = frame.running?.call.block;
    if (LOADS.has(name)) return this.parts.requirer.run(call);
    if (name === "super") return this.parts.methods.runSuper(frame, call);
    if (name === "yield") return this.apply({ ...call, block: given }, values.items);
    if (name === "block_given?") return given === undefined ? undefined : given !== null;
    if (name === "lambda" || name === "proc") return block;
    const [first] = values.items;
    if (name === "Array")
      return first instanceof List || isUnknown(first) ? first : new List(first === null ? [] : [first]);
    return callOnPaths(name, call, this.machine.order);
  }

  private autoloadEagerly(call: Call): undefined {
    this.parts.requirer.isEager = true;
    this.apply(call, []);
    this.parts.requirer.isEager = false;
  }

  private callLoadHook({ name, values, block, frame }: Call): undefined {
    const [hook, base] = [textOf(values.items[0]), asTable(values.items[1])];
    if (block instanceof Closure) block.isTaken = true;
    if (hook === undefined) return;
    if (name === "on_load" && block instanceof Closure && optionIn(values, "yield") === undefined)
      this.parts.loadHooks.onLoad(hook, block);
    else if (name === "run_load_hooks" && base && !frame.isDeferred) this.parts.loadHooks.runHooks(hook, base);
  }

  /** One of the calls that change a class, unless the receiver has a method of its own by that name. */
  private change(call: Call): Value {
    const { name, receiver, values } = call;
    const table = this.parts.classes.tableOf(receiver);
    if (!table) return isUnknown(receiver) ? this.changeUnknown(call) : this.callBuiltin(call);
    const builtin = (last: Call): Value => {
      if (this.parts.modules.change(table, last)) return name === "const_set" ? values.items[1] : table;
      return undefined;
    };
    const own = RUBYS_OWN.has(name)
      ? this.parts.methods.macrosFor(call)?.filter(({ owner }) => owner.origin !== "core")
      : undefined;
    return own?.length ? this.parts.methods.run(own, { ...call, isWanted: true }, builtin) : builtin(call);
  }

  /** Something gets a module, and we cannot tell what. In a DSL's block it is the class around it, or no class. */
  private changeUnknown({ name, values, step, frame }: Call): undefined {
    const { registry } = this.machine;
    if (METHOD_MAKERS.has(name) || CLASS_EVALS.has(name)) this.parts.methods.suspectSubjects(frame);
    if ((name !== "include" && name !== "prepend") || !isOfProgram(frame)) return;
    if (!values.items.some((value) => hostOf(likeliest(value))?.entity.isAnonymous === false)) return;
    if (frame.role !== "block") registry.doubtLibraryOf(frame.site.file);
    else if (!step.receiver && frame.site.lexical) registry.namespaceAt(frame.site).isDoubted = true;
  }

  private callBuiltin(call: Call): Value {
    const { name, receiver, values, frame } = call;
    if (values.items.some((value) => value instanceof Guess) && !(receiver instanceof List))
      return guess(this.callBuiltin({ ...call, values: new List(values.items.map(likeliest), values.isOpen) }));
    const [first] = values.items;
    switch (name) {
      case "!":
      case "nil?":
        return isUnknown(receiver) ? undefined : receiver === null || (name === "!" && !truthOf(receiver));
      case "==":
      case "equal?":
      case "!=": {
        const areSame = areEqual(receiver, first);
        return areSame === undefined ? undefined : areSame === (name !== "!=");
      }
      case "is_a?":
      case "kind_of?":
        return this.parts.modules.isA(receiver, hostOf(first)?.entity);
      case "freeze":
      case "itself":
        return receiver;
      case "synchronize":
        return this.apply(call, []);
      case "tap":
      case "then": {
        const result = this.apply({ ...call, isWanted: name === "then" }, [receiver]);
        return name === "tap" ? receiver : result;
      }
    }
    if (CONSTANTIZERS.has(name) && receiver instanceof Text)
      return this.parts.constants.fetch(this.machine.registry.object, receiver.text, frame);
    const value = this.callOnValue(call);
    if (value !== undefined) return value;
    const answer = engineAnswer(name);
    return answer === undefined ? this.leaveUnfollowed(call) : new Guess(answer);
  }

  private callOnValue(call: Call): Value {
    const { name, receiver, values, block } = call;
    const { machine } = this;
    const [first] = values.items;
    const table = asTable(receiver);
    if (table) return this.parts.modules.read(table, call) ?? this.callOnNamed(table.entity.name, call);
    if (receiver instanceof Missing) return this.callOnNamed(receiver.names.join("::"), call);
    if (receiver instanceof List) return callOnList(receiver, call, machine, (pass, items) => this.apply(pass, items));
    if (receiver instanceof RegExp) return callOnPattern(receiver, name, first);
    if (receiver instanceof Closure)
      return name === "call" ? this.apply({ ...call, block: receiver }, values.items) : undefined;
    if (name === "===") return areEqual(receiver, first);
    if (receiver instanceof Text) return name === "dup" ? receiver : callOnText(receiver, call, machine);
    if (typeof receiver !== "number") return undefined;
    if (name === "to_s") return new Text(String(receiver), false, call.frame.site.file, call.step);
    const result = callOnNumber(receiver, name, first);
    return result instanceof List && block !== null
      ? this.callOnValue({ ...call, name: "each", receiver: result })
      : result;
  }

  private callOnNamed(receiver: string, call: Call): Value {
    return callOnPaths(`${receiver}.${call.name}`, call, this.machine.order);
  }

  private apply(call: Call, values: Value[]): Value {
    const { block, frame, isWanted } = call;
    if (block instanceof Closure) return this.machine.runBlock(block, new List(values), frame, isWanted);
    if (!(block instanceof Text)) return undefined;
    return this.run({ ...call, name: block.text, receiver: values[0], values: new List([]), block: null });
  }

  private leaveUnfollowed(call: Call): undefined {
    const { name, receiver, frame, step } = call;
    const isStray =
      isUnknown(receiver) && step.receiver?.op === "local" && !call.isWanted && this.machine.macros.mixing.has(name);
    if (isStray && isOfProgram(frame)) this.machine.registry.doubtLibraryOf(frame.site.file);
    return receiver instanceof List ? undefined : this.parts.methods.leaveUnfollowed(call);
  }

  /** A block that was handed to code we do not know runs once, and self in it could be anything. */
  private runUnfollowed(closure: Closure, { name, frame }: Call): void {
    if (name === "lambda" || name === "proc" || this.machine.isSettled) return;
    if (frame.site.file.isTest && !closure.block.patches && !INLINE_BLOCKS.has(name)) return;
    const inner = frame.copy();
    if (!BOOT_BLOCKS.has(name)) inner.doubt = new Doubt(frame.doubt, false);
    if (!INLINE_BLOCKS.has(name)) {
      // A block in a test runs with its example, and leaves the program under test as it was.
      inner.isDeferred ||= frame.site.file.isTest || LATE_BLOCKS.has(name);
      inner.self = undefined;
      inner.definee = undefined;
      inner.role = "block";
      inner.within = frame.within && [...frame.within, name];
    }
    this.machine.runBlock(new Closure(closure.block, inner, closure.step), new List([], true), inner, false);
  }

  callHook(call: Call, builtin?: () => void): boolean {
    const { methods } = this.parts;
    const found = call.isWanted ? singletonOf(call.receiver)?.findAll(call.name) : methods.macrosFor(call);
    if (found) methods.run(found, call, builtin && (() => void builtin()));
    return found !== undefined;
  }

  forgetEarlyCalls(): void {
    this.early.length = 0;
  }

  /** Tries `attempt` again once all is loaded. */
  retryLater(attempt: () => boolean): void {
    if (!this.machine.isSettled) this.early.push(attempt);
  }

  /** An initializer, a load hook or another macro may give a class its macros after we have met the calls to them. */
  retryEarlyCalls(beforeEach: () => void): void {
    for (let round = 0, hasRun = true; hasRun && round < MAX_RETRIES; round++) {
      hasRun = false;
      for (const attempt of this.early.splice(0)) {
        beforeEach();
        if (attempt()) hasRun = true;
        else this.early.push(attempt);
      }
    }
  }
}

const KERNEL_CALLS = new Set([
  ...LOADS,
  "super",
  "yield",
  "block_given?",
  "lambda",
  "proc",
  "Array",
  "Pathname",
  "__FILE__",
  "__dir__",
]);

/** It runs as the program loads, and not for a test. */
function isOfProgram({ isDeferred, site, triggeredAt }: Frame): boolean {
  return !isDeferred && !site.file.isTest && !triggeredAt?.file.isTest;
}
