/** `include`, `prepend` and `extend`, with their hooks, and what `ActiveSupport::Concern` makes of them. */
import type { Argument, CallStep } from "../facts/facts.js";
import type { MixinKind } from "../facts/syntax-facts.js";
import { CONCERN, MIXIN_CALLBACKS } from "../knowledge/loading.js";
import type { Entity, Table } from "./entity.js";
import { asTable, type Frame, hostOf, isPair, isWord, singletonOf, type Value } from "./frame.js";
import type { Site } from "./graph-file.js";
import type { Machine } from "./machine.js";
import type { Mixin, Place } from "./model.js";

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
  readonly blocks: { hook: string; site: Site; frame: Frame }[];
}

export class Mixer {
  private readonly concerns = new Map<Entity, Concern>();
  private readonly applying = new Set<Entity>();

  constructor(private readonly loader: Machine) {}

  mixAll(kind: MixinKind, receiver: Table, list: readonly Argument[], step: CallStep, frame: Frame): void {
    const requests = list.flatMap((argument) => {
      const place = frame.site.file.at(argument);
      return this.modulesIn(argument, frame).map((module) => ({ module, place, step, frame }));
    });
    for (const { module } of requests) this.loader.classes.demand(module);
    for (const request of requests.reverse()) this.mix(kind, receiver, request);
  }

  private modulesIn(argument: Argument, frame: Frame): Entity[] {
    // `list.prepend("x")` and RSpec's `include(1)` mix nothing in.
    if (["symbol", "string", "literal", "pair"].includes(argument.kind)) return [];
    return this.loader.evaluator.values([argument], frame, true).flatMap((value) => {
      const module = hostOf(asTable(value))?.entity;
      if (module) return module.kind === "class" ? [] : [module];
      return [this.loader.registry.computed(argument.name ?? "(computed)")];
    });
  }

  private mix(kind: MixinKind, receiver: Table, request: Request): void {
    const { module, frame, step } = request;
    const target = kind === "extend" ? singletonOf(receiver) : receiver;
    if (!target) return;
    this.record(kind, target, request);
    if (frame.isDeferred) return;

    const concern = kind === "extend" ? undefined : this.concerns.get(module);
    if (concern) this.mixConcern(kind, target, concern, request);
    else {
      const link = (): void => this.link(kind, target, module);
      this.loader.calls.invoke(module.instance, MIXIN_CALLBACKS[kind].linker, () => [receiver], frame, step, link);
    }
    if (kind === "extend" && module.name === CONCERN.name) this.makeConcern(receiver.entity);
    this.loader.calls.invoke(module.instance, MIXIN_CALLBACKS[kind].hook, () => [receiver], frame, step);
  }

  private record(kind: MixinKind, { entity: host, side }: Table, { module, place, step, frame }: Request): void {
    const { definition, isDeferred, triggeredAt, site } = frame;
    const mixin: Mixin = {
      kind,
      host,
      side,
      module,
      place,
      statement: site.file.at(step),
      definition,
      isDeferred,
      triggeredAt,
    };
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
    const { module, frame, step } = request;
    const waiting = target.side === "instance" ? this.concerns.get(target.entity)?.dependencies : undefined;
    if (waiting) return void (kind === "prepend" ? waiting.unshift(request) : waiting.push(request));
    if (target.chain.has(module.instance.chain) || this.applying.has(module) || !this.loader.spendFuel()) return;

    const triggeredAt = frame.triggeredAt ?? frame.site.file.at(step);
    this.applying.add(module);
    for (const each of concern.dependencies) this.mix(kind, target, { ...each, frame: { ...each.frame, triggeredAt } });
    this.applying.delete(module);
    this.link(kind, target, module);

    const classMethods = module.instance.chain.search(
      ({ entity }) => entity.constantTable.get(CONCERN.classMethods)?.entity,
    );
    if (classMethods && target.side === "instance") {
      this.loader.classes.demand(classMethods);
      const implied = { ...request, module: classMethods, frame: { ...frame, triggeredAt } };
      if (kind === "prepend") this.mix(kind, target.entity.singleton, implied);
      else this.mix("extend", target, implied);
    }
    for (const block of concern.blocks) {
      if (block.hook === MIXIN_CALLBACKS[kind].hook)
        this.loader.runBody(block.site, target, target, { ...block.frame, triggeredAt }, {});
    }
  }

  /** `included do`, `prepended do` and `class_methods do`. False if self is no concern. */
  takeBlock(receiver: Table, site: Site, step: CallStep, frame: Frame): boolean {
    const concern = receiver.side === "instance" ? this.concerns.get(receiver.entity) : undefined;
    if (!concern) return false;
    if (step.name === "class_methods")
      this.defineModule(receiver.entity, CONCERN.classMethods, site, step, frame, false);
    else concern.blocks.push({ hook: step.name, site, frame });
    return true;
  }

  /** `concern :Name do` makes a concern, and `concerning :Name do` mixes it in as well. */
  concerning(receiver: Table, [topic, ...options]: Value[], site: Site, step: CallStep, frame: Frame): boolean {
    if (!isWord(topic) || !/^[A-Z]/.test(topic.text)) return false;
    const module = this.defineModule(receiver.entity, topic.text, site, step, frame, true);
    const prepends = options.some(
      (each) => isPair(each) && each.key === "prepend" && isWord(each.value) && each.value.text === "true",
    );
    if (step.name === "concerning")
      this.mix(prepends ? "prepend" : "include", receiver, { module, place: topic.place, step, frame });
    return true;
  }

  private defineModule(
    namespace: Entity,
    name: string,
    site: Site,
    step: CallStep,
    frame: Frame,
    isConcern: boolean,
  ): Entity {
    const { classes } = this.loader;
    const module = classes.nestedModule(namespace, name);
    if (isConcern) this.makeConcern(module);
    const definition = classes.addDefinition(
      module,
      "factory",
      { start: step.start, end: step.start + step.name.length },
      step,
      frame,
    );
    this.loader.runBody(site, module.instance, module.instance, { ...frame, definition }, {});
    return module;
  }
}
