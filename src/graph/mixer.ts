/** `include`, `prepend` and `extend`, with their hooks, and what `ActiveSupport::Concern` makes of them. */
import { type CallStep, type Expression, spanWithin } from "../facts/expression.js";
import type { MixinKind } from "../facts/syntax-facts.js";
import { CONCERN, MIXIN_CALLBACKS } from "../knowledge/loading.js";
import { MACRO_MODULES } from "../knowledge/mixins.js";
import { type ClassMaker, hookCall, labelOf } from "./class-maker.js";
import { chanceOf, Doubt } from "./doubt.js";
import type { Entity, Table } from "./entity.js";
import { type Call, Closure, type Frame, Guess, List, Text, type Value } from "./frame.js";
import type { Machine } from "./machine.js";
import type { Mixin, Place } from "./model.js";
import { hostOf, isUnknown, likeliest, optionIn, singletonOf } from "./values.js";

/** A module as one call names it. */
interface Request {
  readonly module: Entity;
  readonly place: Place;
  readonly step: CallStep;
  readonly frame: Frame;
}

interface Concern {
  /** Concerns that were mixed into this one. They wait, and go to its hosts before it does. */
  readonly dependencies: Request[];
  readonly blocks: Closure[];
}

export class Mixer {
  private readonly concerns = new Map<Entity, Concern>();
  private readonly applying = new Set<Entity>();

  constructor(
    private readonly machine: Machine,
    private readonly classes: ClassMaker,
  ) {}

  mixAll(kind: MixinKind, receiver: Table, { values, step, frame }: Call): void {
    const written = step.arguments ?? [];
    const requests: Request[] = [];
    for (const [index, value] of (values.isOpen ? [...values.items, undefined] : values.items).entries()) {
      const argument = written[Math.min(index, written.length - 1)];
      const module = this.moduleIn(likeliest(value), argument);
      const place = frame.site.file.at(argument ? spanWithin(argument, step) : step);
      const inner = value instanceof Guess ? frame.under(new Doubt(frame.doubt, false)) : frame;
      if (module) requests.push({ module, place, step, frame: inner });
      else if (value instanceof Guess) receiver.entity.isDoubted = true;
    }
    for (const request of requests.reverse()) this.mix(kind, receiver, request);
  }

  /** `list.prepend("x")` and RSpec's `include(1)` mix nothing in. */
  private moduleIn(value: Value, written: Expression | undefined): Entity | undefined {
    const module = hostOf(this.classes.tableOf(value))?.entity;
    if (module) return module.kind === "class" ? undefined : module;
    return isUnknown(value) ? this.machine.registry.computed(labelOf(written)) : undefined;
  }

  private mix(kind: MixinKind, receiver: Table, request: Request): void {
    const { module, frame, step } = request;
    const target = kind === "extend" ? singletonOf(receiver) : receiver;
    if (!target) return;
    const host = target.entity;
    const chance = chanceOf(frame.doubt, host.bornUnder);
    // What is likely not in the line of a class of the project's is left out. A patch on someone else's is taken to apply.
    const isLeftOut =
      frame.isDeferred || (chance === "unlikely" && (isProjects(host) || host.subclasses.some(isProjects)));
    this.record(kind, target, request, isLeftOut);
    const isUnseenExtension = target.side === "singleton" && module.isOpaque && !MACRO_MODULES.has(module.name);
    if (chance !== "sure" || isUnseenExtension || (frame.isDeferred && step.receiver)) this.doubt(target, request);
    const { linker, hook } = MIXIN_CALLBACKS[kind];
    if (isLeftOut) {
      // What its hook would do is still noted, as deferred.
      if (!frame.isDeferred) this.machine.callHook(hookCall(hook, module.instance, receiver, step, frame.deferred()));
      return;
    }
    const concern = kind === "extend" ? undefined : this.concerns.get(module);
    const link = (): void => this.link(kind, target, module);
    if (concern) this.mixConcern(kind, target, concern, request);
    else if (!this.machine.callHook(hookCall(linker, module.instance, receiver, step, frame), link)) link();
    if (kind === "extend" && module.name === CONCERN.name) this.makeConcern(receiver.entity);
    this.machine.callHook(hookCall(hook, module.instance, receiver, step, frame));
  }

  /** What a test does to a class is no part of the program. */
  private doubt({ entity: host, chain }: Table, { module, frame }: Request): void {
    const { file } = frame.site;
    if (file.isTest && !host.definitions[0]?.place.file.isTest) return;
    host.isDoubted = true;
    const { registry } = this.machine;
    if (isProjects(module) && registry.object.instance.chain.has(chain)) registry.doubtLibraryOf(file);
  }

  private record(kind: MixinKind, { entity: host, side }: Table, request: Request, isDeferred: boolean): void {
    const { module, place, step, frame } = request;
    const { definition, triggeredAt, site } = frame;
    const statement = site.file.at(step);
    const mixin: Mixin = { kind, host, side, module, place, statement, definition, isDeferred, triggeredAt };
    host.mixins.push(mixin);
    module.mixedInto.push(mixin);
    site.file.touched.add(host);
  }

  private link(kind: MixinKind, target: Table, module: Entity): void {
    const { chain } = module.instance;
    if (!(kind === "prepend" ? target.chain.prepend(chain) : target.chain.include(chain)))
      target.entity.isCyclic = true;
  }

  private makeConcern(module: Entity): void {
    this.concerns.set(module, this.concerns.get(module) ?? { dependencies: [], blocks: [] });
  }

  private mixConcern(kind: MixinKind, target: Table, concern: Concern, request: Request): void {
    const { module, step } = request;
    const waiting = target.side === "instance" ? this.concerns.get(target.entity)?.dependencies : undefined;
    if (waiting) return void (kind === "prepend" ? waiting.unshift(request) : waiting.push(request));
    if (target.chain.has(module.instance.chain) || this.applying.has(module)) return;

    const frame = request.frame.copy();
    frame.triggeredAt ??= frame.site.file.at(step);
    this.applying.add(module);
    for (const each of concern.dependencies) {
      const inner = each.frame.under(frame.doubt);
      inner.triggeredAt = frame.triggeredAt;
      this.mix(kind, target, { ...each, frame: inner });
    }
    this.applying.delete(module);
    this.link(kind, target, module);

    const classMethods = module.instance.chain.search(
      ({ entity }) => entity.constantTable.get(CONCERN.classMethods)?.entity,
    );
    if (classMethods && target.side === "instance") {
      this.classes.demand(classMethods);
      const implied = { ...request, module: classMethods, frame };
      if (kind === "prepend") this.mix(kind, target.entity.singleton, implied);
      else this.mix("extend", target, implied);
    }
    for (const { block, frame: home, step: call } of concern.blocks) {
      if (call.name !== MIXIN_CALLBACKS[kind].hook) continue;
      const triggered = new Closure(block, home.copy(), call);
      triggered.frame.triggeredAt = frame.triggeredAt;
      const asBody = { self: target, definee: target, definition: home.definition };
      this.machine.runBlock(triggered, new List([target]), frame, false, asBody);
    }
  }

  /** `included do`, `prepended do` and `class_methods do`. False if self is no concern. */
  takeBlock(receiver: Table, call: Call): boolean {
    const concern = receiver.side === "instance" ? this.concerns.get(receiver.entity) : undefined;
    if (!concern || !(call.block instanceof Closure)) return false;
    call.block.isTaken = true;
    if (call.name !== "class_methods") concern.blocks.push(call.block);
    else this.defineModule(this.classes.nestedModule(receiver.entity, CONCERN.classMethods), call.block, call);
    return true;
  }

  /** `concern :Name do` makes a concern, and `concerning :Name do` mixes it in as well. */
  concerning(receiver: Table, call: Call): boolean {
    const { name, values, block, step, frame } = call;
    const [topic] = values.items;
    if (!(topic instanceof Text) || !/^[A-Z]/.test(topic.text) || !(block instanceof Closure)) return false;
    const module = this.classes.nestedModule(receiver.entity, topic.text);
    this.makeConcern(module);
    this.defineModule(module, block, call);
    const kind = optionIn(values, "prepend") === true ? "prepend" : "include";
    if (name === "concerning") this.mix(kind, receiver, { module, place: topic.place, step, frame });
    return true;
  }

  private defineModule(module: Entity, block: Closure, { name, step, frame }: Call): void {
    const nameSpan = { start: step.start, end: step.start + name.length };
    const definition = this.classes.addDefinition(module, "factory", nameSpan, step, frame);
    module.bornUnder ??= frame.doubt;
    const { instance } = module;
    this.machine.runBlock(block, new List([]), frame, false, { self: instance, definee: instance, definition });
  }
}

function isProjects({ origin, definitions: [first] }: Entity): boolean {
  return origin === "project" && first !== undefined && !first.place.file.gem;
}
