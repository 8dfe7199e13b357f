/** Brings classes and modules into being: by keyword, by factory, or because something needs them. */
import type { Argument, AssignStep, CallStep, Factory, OpenStep } from "../facts/facts.js";
import type { Span } from "../facts/syntax-facts.js";
import { RECORD_CLASS_METHODS } from "../knowledge/method-macros.js";
import type { Entity, OpenDefinition, Opening } from "./entity.js";
import { asTable, type Frame, hostOf, isWord, Locals, singletonOf, type Value } from "./frame.js";
import type { Site } from "./graph-file.js";
import type { Machine } from "./machine.js";
import type { Definition } from "./model.js";
import { MethodRecord } from "./records.js";

// A chain of parents this long is followed without loading their files first, so that the stack holds.
const MAX_CREATION_DEPTH = 200;

export class ClassMaker {
  private readonly creating = new Set<Entity>();

  constructor(private readonly loader: Machine) {}

  open(step: OpenStep, frame: Frame): void {
    const site = frame.site.file.sites[step.scope];
    if (!site) return;
    if (site.scope.form === "singleton") return this.openSingleton(site, step, frame);
    const { scope } = site;
    const entity = this.loader.registry.opened.get(site);
    if (!entity || this.loader.definitions.has(site)) return;

    const home = entity.isCreated ? undefined : this.loader.order.fileBefore(entity, site);
    if (home) this.loader.load(home);
    const definition = this.addDefinition(
      entity,
      scope.form === "class" ? "class" : "module",
      scope.subject ?? scope,
      scope,
      frame,
      scope.superclass,
    );
    this.create(entity, frame, scope.superclass);
    // A class body runs once, wherever it stands, and sees none of the locals around it.
    this.loader.runBody(
      site,
      entity.instance,
      entity.instance,
      { ...frame, definition, locals: new Locals(), isDeferred: false, triggeredAt: undefined },
      step,
    );
  }

  private openSingleton(site: Site, step: OpenStep, frame: Frame): void {
    const { subject } = site.scope;
    const target = subject && hostOf(this.loader.evaluator.table(subject, frame, true));
    if (target) this.demand(target.entity);
    let { definition } = frame;
    if (target && subject?.kind === "self" && frame.role === "body")
      definition?.singletonBlocks.push({ start: step.start, end: step.end });
    else if (target && subject) definition = this.addDefinition(target.entity, "eval", subject, step, frame);
    const table = singletonOf(target);
    this.loader.runBody(site, table, table, { ...frame, definition, locals: new Locals() }, step);
  }

  addDefinition(
    entity: Entity,
    form: Definition["form"],
    name: Span,
    whole: Span,
    frame: Frame,
    superclass?: Span,
  ): OpenDefinition {
    const { file } = frame.site;
    const definition: OpenDefinition = {
      declaration: entity,
      form,
      place: file.at(name),
      whole: file.at(whole),
      superclass: superclass && { start: superclass.start, end: superclass.end },
      singletonBlocks: [],
      enclosing: frame.site.lexical && this.loader.definitions.get(frame.site.lexical),
    };
    entity.definitions.push(definition);
    file.touched.add(entity);
    return definition;
  }

  /** Does what an autoloader would, before the entity is used. */
  demand(entity: Entity): void {
    if (entity.isCreated || entity.kind === "unknown") return;
    const home = this.loader.order.homeOf(entity);
    if (home) this.loader.load(home.site.file);
    // With no body yet, a factory will give it its parent when its turn comes.
    if (!home || home.site !== home.outer) this.create(entity);
  }

  /** Gives the entity its parent: the one written here, or else the one in its home. */
  create(entity: Entity, frame?: Frame, written?: Argument): void {
    if (entity.isCreated || this.creating.has(entity)) return;
    const { registry, order } = this.loader;
    if (entity.kind === "unknown" && written) entity.kind = "class";
    if (entity.kind !== "class") return registry.linkToParent(entity, undefined);

    const home = written ? undefined : order.homeOf(entity);
    // The order of files is a guess, but the order within one is not, and a gem loads before the project.
    const first = (frame?.site ?? home?.site)?.file;
    const mayComeFirst = ({ superclass, site: { file } }: Opening): boolean =>
      superclass !== undefined && !(frame && file === first) && !(first?.gem && !file.gem);
    const opening = home && mayComeFirst(home) ? home : entity.openings.find(mayComeFirst);
    const parentFrame = written ? frame : opening && this.loader.frameAt(opening.outer);
    const argument = written ?? opening?.superclass;
    this.creating.add(entity);
    const parent = argument && parentFrame ? this.parentNamed(argument, parentFrame, entity) : registry.object;
    this.creating.delete(entity);
    this.inherit(entity, parent, frame, argument);
  }

  private inherit(entity: Entity, parent: Entity, frame: Frame | undefined, at: Span | undefined): void {
    if (entity.isCreated) return;
    this.loader.registry.linkToParent(entity, parent);
    if (frame && at && !entity.isCyclic)
      this.loader.calls.invoke(parent.instance, "inherited", () => [entity.instance], frame, at);
  }

  private parentNamed(argument: Argument, frame: Frame, child: Entity): Entity {
    const { evaluator, registry, resolver } = this.loader;
    const from = { site: frame.site, offset: argument.start, except: child };
    const named = argument.kind === "constant" ? resolver.find(argument.name ?? "", from) : undefined;
    const parent = named ?? hostOf(evaluator.table(argument, frame, true))?.entity;
    if (parent && parent.kind !== "module") return this.asClass(parent);

    const label = argument.name ?? "(computed)";
    const computed = registry.computed(label);
    const delegator = label.startsWith("DelegateClass(") ? registry.builtin("Delegator") : undefined;
    if (!computed.isCreated) {
      computed.kind = "class";
      registry.linkToParent(computed, delegator ?? registry.object);
    }
    return computed;
  }

  private asClass(parent: Entity): Entity {
    if (parent.kind === "unknown") this.loader.registry.assumeClass(parent);
    else if (this.creating.size < MAX_CREATION_DEPTH) this.demand(parent);
    return parent;
  }

  assign(step: AssignStep, entity: Entity, frame: Frame): void {
    const { value } = step;
    if (!value?.factory) return;
    const superclass = value.factory.maker === "Class" ? value.factory.arguments[0] : undefined;
    const definition = this.addDefinition(entity, "factory", step.target, step, frame, superclass);
    this.build(entity, value.factory, { ...frame, definition, isDeferred: false }, step);
  }

  /** `Name = Options.new(:a) do`, where Options is a child of Struct that has no members. False for any other `new`. */
  assignStruct(call: CallStep, frame: Frame): boolean {
    const { evaluator, registry } = this.loader;
    const { scope } = frame.site;
    const step = scope.steps.find((each) => each.op === "assign" && each.end === call.end);
    if (step?.op !== "assign" || step.target.kind !== "constant") return false;
    const parent = call.receiver && hostOf(evaluator.table(call.receiver, frame, false))?.entity;
    if (parent) this.demand(parent);
    if (!parent || parent.singleton.find("new")?.owner !== registry.core("Struct")) return false;

    const constant = registry.namespaceAt(frame.site).constantTable.get(step.target.name ?? "");
    if (!constant) return false;
    constant.entity ??= registry.createIn(registry.namespaceAt(frame.site), step.target.name ?? "", "class");
    this.inherit(constant.entity, parent, frame, step);
    const definition = this.addDefinition(constant.entity, "factory", step.target, step, frame, call.receiver);
    const factory: Factory = { maker: "Struct", arguments: call.arguments ?? [], block: call.block };
    this.build(constant.entity, factory, { ...frame, definition }, step);
    return true;
  }

  /** `const_set`, which also gives an anonymous class or module its name. */
  setConstant(namespace: Entity, [name, value]: Value[], step: Span, frame: Frame): void {
    if (!isWord(name) || namespace.constantTable.has(name.text)) return;
    const entity = hostOf(asTable(value))?.entity;
    namespace.constantTable.set(name.text, { entity });
    if (!entity?.isAnonymous || entity.isOpaque || namespace.isAnonymous || frame.isDeferred) return;
    entity.takeName(name.text, namespace === this.loader.registry.object ? undefined : namespace);
    this.addDefinition(entity, "factory", name.place.file === frame.site.file ? name.place : step, step, frame);
  }

  /** A factory call whose result is given to no constant. */
  make(argument: Argument, factory: Factory, frame: Frame): Entity {
    const label = argument.name ?? `${factory.maker}.new`;
    const entity = this.loader.registry.anonymous(label, factory.maker === "Module" ? "module" : "class");
    this.build(entity, factory, { ...frame, definition: undefined }, argument);
    return entity;
  }

  private build(entity: Entity, { maker, arguments: list, block }: Factory, frame: Frame, at: Span): void {
    if (maker === "Struct" || maker === "Data") {
      this.inherit(entity, this.loader.registry.core(maker), frame, at);
      entity.singleton.addBuiltins({ singleton: { public: RECORD_CLASS_METHODS[maker] } });
      this.addMembers(entity, list, maker === "Struct", frame, at);
    } else this.create(entity, frame, maker === "Class" ? list[0] : undefined);

    const site = block === undefined ? undefined : frame.site.file.sites[block];
    if (site) this.loader.runBody(site, entity.instance, entity.instance, frame, {});
  }

  private addMembers(entity: Entity, list: readonly Argument[], hasWriters: boolean, frame: Frame, at: Span): void {
    const step = { op: "call", name: "new", start: at.start, end: at.end } as const;
    for (const value of this.loader.evaluator.values(list, frame)) {
      if (value === undefined || asTable(value)) entity.unknownMethods.push(frame.site.file.at(at));
      if (!isWord(value) || value.isLiteral) continue;
      for (const name of hasWriters ? [value.text, `${value.text}=`] : [value.text]) {
        entity.instance.enter(
          new MethodRecord(entity.instance, name, "macro", "public", {
            provenance: frame,
            step,
            namePlace: value.place,
          }),
        );
      }
    }
  }

  /** A module that Rails makes on the fly, such as `ClassMethods`. */
  nestedModule(namespace: Entity, name: string): Entity {
    const constant = namespace.constantTable.get(name) ?? {};
    namespace.constantTable.set(name, constant);
    constant.entity ??= this.loader.registry.createIn(namespace, name, "module");
    this.create(constant.entity);
    return constant.entity;
  }
}
