/** Follows calls into the methods that are written in Ruby: hooks, class macros, and helpers that give a value. */
import type { Block, DefStep } from "../facts/expression.js";
import { HOOKS } from "../knowledge/vocabulary.js";
import { chanceOf, type Doubt } from "./doubt.js";
import type { OpenDefinition } from "./entity.js";
import { type Call, Closure, Frame, Guess, type List, Locals, type Value } from "./frame.js";
import type { GraphFile, Site } from "./graph-file.js";
import type { Machine } from "./machine.js";
import type { MethodRecord } from "./records.js";
import { asTable, singletonOf } from "./values.js";
import type { Variables } from "./variables.js";

/** What running a method takes from the evaluator. */
interface Runner {
  runRoutine(block: Block, frame: Frame, values: List, given: Value, isWanted: boolean): Value;
}

const MAX_CALL_DEPTH = 40;

export class MethodRunner {
  /** The macros that some call has run. */
  readonly called = new Set<DefStep>();
  /** What Ruby's own method would do, for the calls under way that have one at the end of their line. */
  private readonly builtins = new Map<Call, (call: Call) => Value>();
  private readonly running: { block: Block; doubt: Doubt | undefined }[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly runner: Runner,
    private readonly variables: Variables,
    private readonly definitions: ReadonlyMap<Site, OpenDefinition>,
  ) {}

  /** Runs the first of `methods`. `builtin` is what `super` reaches after the last. */
  run(methods: readonly MethodRecord[], call: Call, builtin?: (call: Call) => Value): Value {
    if (builtin) this.builtins.set(call, builtin);
    const value = this.runFirst(methods, call);
    if (builtin) this.builtins.delete(call);
    return value;
  }

  runSuper({ running }: Frame, passed: Call): Value {
    if (!running) return undefined;
    const { call, behind } = running;
    const values = passed.step.arguments ? passed.values : call.values;
    const next = { ...call, values, block: passed.block ?? call.block, frame: passed.frame, isWanted: passed.isWanted };
    return this.run(behind, next, this.builtins.get(call));
  }

  private runFirst(methods: readonly MethodRecord[], call: Call): Value {
    const { macros, isSettled } = this.machine;
    for (const [index, method] of methods.entries()) {
      if (method.how === "builtin") break;
      const closure = macros.closures.get(method.original ?? method);
      if (closure && !isSettled) return this.enter(closure.block, closure.frame.copy(), call, methods.slice(index + 1));
      const self = asTable(call.receiver);
      if (method.how === "attr" && self && call.isWanted) return this.variables.of(self, `@${method.name}`);
      const { step, provenance } = method.written ?? {};
      if (!step || !provenance) return this.leaveUnfollowed(call);

      const { file } = provenance.site;
      const fact = macros.factOf(step, file);
      if (!macros.mayAct(fact) && !call.isWanted && (fact || !handsOverCode(call))) {
        if (fact ? fact.calls?.includes("super") : method.body?.supers.length) continue;
        return undefined;
      }
      if (isLeftOut(call, file)) return this.leaveOut(call, macros.mayAct(fact));
      const lambda = step.run === undefined ? undefined : file.membersIn(step.run)[0];
      const isBarred = isSettled && fact !== undefined && macros.farReaching.has(step.name);
      if (lambda?.op !== "call" || !lambda.block?.isWhole || isBarred) return this.leaveUnfollowed(call);
      // A helper is followed only for a value that loading needs, and not round in circles.
      if (!fact && (call.frame.isDeferred || this.runOf(lambda.block))) return undefined;
      this.called.add(step);
      const frame = this.frameIn(provenance.site);
      frame.skipsBranches = fact?.does !== "patches";
      return this.enter(lambda.block, frame, call, methods.slice(index + 1));
    }
    return this.builtins.get(call)?.(call);
  }

  private leaveOut({ name, receiver, values, frame, step }: Call, isMacro: boolean): undefined {
    const { entity } = asTable(name === "inherited" ? values.items[0] : receiver) ?? {};
    if (!entity || !isMacro || frame.isDeferred || !entity.definitions[0]?.place.file.isTest) return;
    entity.handedOverAt ??= frame.site.file.at(step);
    entity.isDoubted ||= this.machine.macros.farReaching.has(name);
  }

  private runOf(block: Block): { doubt: Doubt | undefined } | undefined {
    return this.running.findLast((run) => run.block === block);
  }

  frameIn(site: Site): Frame {
    const frame = new Frame(site, new Locals(undefined, undefined));
    frame.definition = site.lexical && this.definitions.get(site.lexical);
    frame.role = "method";
    return frame;
  }

  private enter(block: Block, frame: Frame, call: Call, behind: readonly MethodRecord[]): Value {
    const { frame: caller, step } = call;
    frame.self = asTable(call.receiver);
    // A macro that may call itself would do so without end, since we take every branch that we cannot rule out.
    const outer = this.runOf(block);
    if (this.running.length >= MAX_CALL_DEPTH || (outer && chanceOf(caller.doubt, outer.doubt) !== "sure")) {
      if (frame.self && !caller.isDeferred && !this.machine.isSettled) frame.self.entity.isDoubted = true;
      return undefined;
    }
    frame.definee = undefined;
    frame.role = "method";
    frame.within = undefined;
    frame.condition = caller.condition;
    frame.isDeferred = caller.isDeferred;
    frame.doubt = caller.doubt;
    frame.triggeredAt = caller.triggeredAt ?? caller.site.file.at(step);
    frame.running = { call, behind };
    this.running.push({ block, doubt: caller.doubt });
    const value = this.runner.runRoutine(block, frame, call.values, call.block, call.isWanted);
    this.running.pop();
    return value;
  }

  /** A class that is handed to code which we cannot follow may be changed there. */
  leaveUnfollowed({ values, receiver, frame, step }: Call): undefined {
    if (frame.isDeferred || this.machine.isSettled) return undefined;
    const subjects = [frame.self, frame.running?.call.values.items[0]];
    for (const value of values.items) {
      const table = asTable(value instanceof Guess ? value.value : value);
      if (table && table !== receiver && subjects.includes(table))
        table.entity.handedOverAt ??= frame.triggeredAt ?? frame.site.file.at(step);
    }
    return undefined;
  }

  /** A macro makes methods on something that we cannot name. Most likely it is the class that the macro is about. */
  suspectSubjects({ self, running, triggeredAt, isDeferred }: Frame): void {
    if (!running || isDeferred) return;
    const given = HOOKS.has(running.call.name) ? running.call.values.items[0] : undefined;
    const { entity } = asTable(given) ?? self ?? asTable(running.call.receiver) ?? {};
    if (entity) entity.handedOverAt ??= triggeredAt;
  }

  /** The methods that a call on a class or module may reach, if a macro is among them. */
  macrosFor({ name, receiver }: Call): MethodRecord[] | undefined {
    const table = singletonOf(receiver);
    return table && this.machine.macros.isInLine(name, table) ? table.findAll(name) : undefined;
  }
}

/** Tests have thousands of classes, and a framework may do much for each. Only their mix-ins' hooks are followed there. */
function isLeftOut({ name, frame }: Call, home: GraphFile): boolean {
  return frame.site.file.isTest && !home.isTest && (name === "inherited" || !HOOKS.has(name));
}

/** A method that changes no class by itself may still do so with the class, module or block that it is given. */
export function handsOverCode({ values, block, frame }: Pick<Call, "values" | "block" | "frame">): boolean {
  const subject = frame.running?.call.values.items[0];
  const isSubject = (value: Value): boolean =>
    asTable(value)?.entity.kind === "module" ||
    (asTable(value) !== undefined && (value === frame.self || value === subject));
  return (block instanceof Closure && block.block.isLoud === true) || values.items.some(isSubject);
}
