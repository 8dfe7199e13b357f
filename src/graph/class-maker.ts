/** Brings classes and modules into being: by keyword, by factory, or because something needs them. */
import { type CallStep, type Expression, spanWithin } from "../facts/expression.js";
import type { Span } from "../facts/syntax-facts.js";
import { DELEGATE_CLASS } from "../knowledge/loading.js";
import { RECORD_CLASS_METHODS } from "../knowledge/method-macros.js";
import type { Entity, OpenDefinition, Opening, Table } from "./entity.js";
import { type Call, Closure, type Frame, Guess, List, Locals, Missing, Text, type Value } from "./frame.js";
import type { Site } from "./graph-file.js";
import type { Machine } from "./machine.js";
import type { Definition } from "./model.js";
import { MethodRecord } from "./records.js";
import { asTable, hostOf, isUnknown, likeliest, singletonOf } from "./values.js";

/** The class that an assignment's factory call is to make. */
export interface Intended {
  readonly step: Expression;
  readonly entity: Entity;
  readonly definition: OpenDefinition;
}

// A chain of parents this long is followed without loading their files first, so that the stack holds.
const MAX_CREATION_DEPTH = 200;

export class ClassMaker {
  /** The definition that each `class` or `module` body made. */
  readonly definitions = new Map<Site, OpenDefinition>();
  readonly intended: Intended[] = [];
  private readonly creating = new Set<Entity>();

  constructor(private readonly machine: Machine) {}

  open(site: Site, outer: Frame): void {
    const { machine } = this;
    const { scope } = site;
    if (scope.form === "singleton") return this.openSingleton(site, outer);
    const entity = machine.registry.opened.get(site);
    if (!entity || this.definitions.has(site)) return;

    const home = entity.isCreated ? undefined : machine.order.fileBefore(entity, site);
    // A library may use a class as a namespace, and never load the file that fills it.
    const mayNeverLoad =
      home && home !== site.file && !machine.order.rootDoubt?.isUnlikely && machine.order.comesAfter(home, site.file);
    if (home) machine.load(home);
    if (mayNeverLoad && entity.mixins.length > 0) entity.isDoubted = true;
    const { subject, superclass } = scope;
    const form = scope.form === "class" ? "class" : "module";
    const definition = this.addDefinition(
      entity,
      form,
      subject ? spanWithin(subject, scope) : scope,
      scope,
      outer,
      superclass,
    );
    this.definitions.set(site, definition);
    if (!entity.isCreated) this.create(entity, outer, superclass);
    else if (superclass) this.checkParent(entity, superclass, outer);

    // A class body runs once, wherever it stands.
    const frame = bodyFrame(site, entity.instance, definition, outer);
    frame.isDeferred = false;
    frame.triggeredAt = undefined;
    frame.skipsBranches = false;
    machine.runScope(frame);
  }

  private openSingleton(site: Site, outer: Frame): void {
    const { scope } = site;
    const { subject } = scope;
    const target = subject && hostOf(this.tableOf(likeliest(this.machine.evaluate(subject, outer))));
    let { definition } = outer;
    if (target && subject.op === "self" && outer.role === "body")
      definition?.singletonBlocks.push({ start: scope.start, end: scope.end });
    else if (target) definition = this.addDefinition(target.entity, "eval", spanWithin(subject, scope), scope, outer);
    this.machine.runScope(bodyFrame(site, singletonOf(target), definition, outer));
  }

  addDefinition(
    entity: Entity,
    form: Definition["form"],
    name: Span,
    whole: Span,
    frame: Frame,
    superclass?: Expression,
  ): OpenDefinition {
    const { file, lexical } = frame.site;
    const definition: OpenDefinition = {
      declaration: entity,
      form,
      place: file.at(name),
      whole: file.at(whole),
      superclass: superclass && spanWithin(superclass, whole),
      singletonBlocks: [],
      enclosing: lexical && this.definitions.get(lexical),
    };
    entity.definitions.push(definition);
    file.touched.add(entity);
    return definition;
  }

  /** A value that is used as a class or module. One that is defined nowhere is taken to be someone else's. */
  tableOf(value: Value): Table | undefined {
    const { registry, isSettled } = this.machine;
    if (value instanceof Missing && !isSettled)
      return value.names.reduce((outer, name) => registry.placeholder(outer, name), value.namespace).instance;
    const table = asTable(value);
    if (table) this.demand(table.entity);
    return table;
  }

  /** Does what an autoloader would, before the entity is used. */
  demand(entity: Entity): void {
    if (entity.isCreated || entity.kind === "unknown" || this.creating.size >= MAX_CREATION_DEPTH) return;
    const { order } = this.machine;
    const home = order.homeOf(entity);
    const file = order.autoloads.get(entity) ?? home?.site.file;
    if (file) this.machine.load(file);
    // With no body yet, a factory will give it its parent when its turn comes.
    if (!home || home.site !== home.outer) this.create(entity);
  }

  /** Gives the entity its parent: the one written here, or else the one in its home. */
  create(entity: Entity, frame?: Frame, written?: Expression): void {
    if (entity.isCreated || this.creating.has(entity)) return;
    const { registry } = this.machine;
    entity.bornUnder = frame?.doubt;
    if (entity.kind === "unknown" && written) entity.kind = "class";
    if (entity.kind !== "class") return registry.linkToParent(entity, undefined);

    const opening = written ? undefined : this.openingWithParent(entity, frame);
    const parentFrame = opening ? this.machine.frameAt(opening.outer) : frame;
    const superclass = written ?? opening?.superclass;
    if (!superclass || !parentFrame) return registry.linkToParent(entity, registry.object);
    this.creating.add(entity);
    const parent = this.parentFrom(this.parentValue(entity, superclass, parentFrame), superclass, entity);
    this.creating.delete(entity);
    this.inherit(entity, parent, parentFrame, spanWithin(superclass, parentFrame.site.scope));
  }

  /** The order of files is a guess, but the order within one is not, and a gem loads before the project. */
  private openingWithParent(entity: Entity, frame: Frame | undefined): Opening | undefined {
    const home = this.machine.order.homeOf(entity);
    const first = (frame?.site ?? home?.site)?.file;
    const mayComeFirst = ({ superclass, site: { file } }: Opening): boolean =>
      superclass !== undefined && !(frame && file === first) && !(first?.gem && !file.gem);
    return home && mayComeFirst(home) ? home : entity.openings.find(mayComeFirst);
  }

  /** A class cannot be its own parent, so its own name is passed over. */
  private parentValue(child: Entity, superclass: Expression, frame: Frame): Value {
    if (superclass.op === "constant") {
      const from = { site: frame.site, offset: superclass.start, except: child };
      const { entity, missing, isGuess } = this.machine.resolver.follow(superclass.name, from);
      if (missing.length === 0) return isGuess ? new Guess(entity.instance) : entity.instance;
    }
    return this.machine.evaluate(superclass, frame);
  }

  private parentFrom(value: Value, written: Expression | undefined, child: Entity): Entity {
    const { registry } = this.machine;
    if (value instanceof Guess) child.isDoubted = true;
    const parent = hostOf(this.tableOf(likeliest(value)))?.entity;
    if (parent?.kind === "unknown") registry.assumeClass(parent);
    if (parent?.kind === "class") return parent;

    const label = labelOf(written);
    const computed = registry.computed(label);
    if (!computed.isCreated) {
      computed.kind = "class";
      const delegator = label.startsWith(`${DELEGATE_CLASS.call}(`)
        ? registry.builtin(DELEGATE_CLASS.parent)
        : undefined;
      registry.linkToParent(computed, delegator ?? registry.object);
    }
    return computed;
  }

  /** Two bodies with different parents are never loaded together, and we cannot tell which is. */
  private checkParent(entity: Entity, superclass: Expression, frame: Frame): void {
    if (superclass.op !== "constant" || entity.definitions[0]?.place.file.gem || entity.origin !== "project") return;
    if (frame.site.file.isTest && !entity.definitions[0]?.place.file.isTest) return;
    if (hostOf(this.parentValue(entity, superclass, frame))?.entity !== entity.superclass) entity.isDoubted = true;
  }

  inherit(entity: Entity, parent: Entity, frame: Frame, at: Span): void {
    if (entity.isCreated) return;
    entity.bornUnder = frame.doubt;
    this.machine.registry.linkToParent(entity, parent);
    if (entity.isCyclic || (frame.isDeferred && entity.isAnonymous)) return;
    const step: CallStep = { op: "call", name: "inherited", ...frame.site.file.at(at) };
    this.machine.callHook(hookCall("inherited", parent.instance, entity.instance, step, frame));
  }

  /** `new` or `define` on a class. Undefined unless that makes a class or module. */
  make(maker: Entity, call: Call): Table | undefined {
    const { registry } = this.machine;
    const kind = this.kindMadeBy(maker, call.name);
    if (!kind || this.machine.isSettled) return undefined;
    const { step, frame, values, block } = call;
    const intended = this.intended.at(-1)?.step === step ? this.intended.at(-1) : undefined;
    const label = step.label ?? `${maker.name}.${call.name}`;
    const entity = intended?.entity ?? registry.anonymous(label, kind === "Module" ? "module" : "class");

    if (entity.isCreated) entity.isDoubted ||= entity.origin === "project" && entity.kind === "class";
    else if (kind === "Module") this.makeModule(entity, maker, call);
    else if (kind === "Class") {
      const isOrphan = values.items.length === 0 && !values.isOpen;
      this.inherit(
        entity,
        isOrphan ? registry.object : this.parentFrom(values.items[0], step.arguments?.[0], entity),
        frame,
        step,
      );
    } else this.inherit(entity, maker, frame, step);
    const [first] = values.items;
    const isNamed = kind === "Struct" && first instanceof Text && !first.isSymbol;
    if (isNamed && entity.isAnonymous) this.nameIn(maker, first, entity, call);
    if (kind === "Struct" || kind === "Data") addMembers(entity, kind, values.items.slice(Number(isNamed)), call);

    const { instance } = entity;
    const asBody = { self: instance, definee: instance, definition: intended?.definition };
    if (block instanceof Closure) this.machine.runBlock(block, new List([instance]), frame, false, asBody);
    else if (block !== null) entity.unknownMethods.push(frame.site.file.at(step));
    return instance;
  }

  /** `Struct.new("Name")` makes `Struct::Name`. */
  private nameIn(namespace: Entity, name: Text, entity: Entity, { step, frame }: Call): void {
    entity.takeName(name.text, namespace);
    namespace.constantTable.set(name.text, { entity });
    this.addDefinition(entity, "factory", step, step, frame);
  }

  /** A child of Module makes modules, and one of Struct that has no members makes classes. */
  private kindMadeBy(maker: Entity, name: string): "Class" | "Module" | "Struct" | "Data" | undefined {
    let base: Entity | undefined = maker;
    while (base && base.origin !== "core") base = base.superclass;
    const kind = base?.name;
    if (kind === "Data") return name === "define" ? kind : undefined;
    if (name !== "new" || (kind !== "Class" && kind !== "Module" && kind !== "Struct")) return undefined;
    return kind !== "Struct" || maker.singleton.findAll("new").find(({ how }) => how === "builtin")?.owner === base
      ? kind
      : undefined;
  }

  private makeModule(entity: Entity, maker: Entity, call: Call): void {
    entity.bornUnder = call.frame.doubt;
    this.machine.registry.linkToParent(entity, undefined, maker);
    if (maker.origin === "core") return;
    const isUnread = ({ written }: MethodRecord): boolean => written !== undefined && written.step.run === undefined;
    entity.isOpaque = ["initialize", "included"].some((name) => maker.instance.findAll(name).some(isUnread));
    this.machine.callHook({ ...call, name: "initialize", receiver: entity.instance, isWanted: true });
  }

  /** A module that Rails makes on the fly, such as `ClassMethods`. */
  nestedModule(namespace: Entity, name: string): Entity {
    const constant = namespace.constantTable.get(name) ?? {};
    namespace.constantTable.set(name, constant);
    constant.entity ??= this.machine.registry.createIn(namespace, name, "module");
    this.create(constant.entity);
    return constant.entity;
  }
}

/** The call that Ruby makes when `step` runs. */
export function hookCall(name: string, receiver: Table, argument: Table, step: CallStep, frame: Frame): Call {
  return { name, receiver, values: new List([argument]), block: null, step, frame, isWanted: false };
}

export function labelOf(written: Expression | undefined): string {
  return (written?.op === "constant" ? written.name : written?.label) ?? "(computed)";
}

/** It sees none of the locals around it. */
function bodyFrame(site: Site, self: Table | undefined, definition: OpenDefinition | undefined, outer: Frame): Frame {
  const frame = outer.copy();
  frame.site = site;
  frame.self = self;
  frame.definee = self;
  frame.definition = definition;
  frame.role = "body";
  frame.within = undefined;
  frame.locals = new Locals(undefined, outer.doubt);
  frame.mode = { current: "public" };
  return frame;
}

function addMembers(
  entity: Entity,
  kind: "Struct" | "Data",
  names: readonly Value[],
  { values, step, frame }: Call,
): void {
  entity.singleton.addBuiltins({ singleton: { public: RECORD_CLASS_METHODS[kind] } });
  if (values.isOpen || names.some((value) => isUnknown(value) || value instanceof Guess))
    entity.unknownMethods.push(frame.site.file.at(step));
  for (const { text, place } of names.filter((value) => value instanceof Text)) {
    const source = { provenance: frame, step, namePlace: place };
    for (const name of kind === "Struct" ? [text, `${text}=`] : [text])
      entity.instance.enter(new MethodRecord(entity.instance, name, "macro", "public", source));
  }
}
