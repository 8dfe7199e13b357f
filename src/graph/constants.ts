/** Reads and assigns constants as the code runs. Placement has found where most of them stand. */
import { append } from "../base/list-map.js";
import { type Assignment, type Name, spanWithin } from "../facts/expression.js";
import type { ConstantFact } from "../facts/facts.js";
import type { Span } from "../facts/syntax-facts.js";
import { LOADED_AT_START } from "../knowledge/loading.js";
import { CONSTANT_PATH, lastSegment } from "../knowledge/vocabulary.js";
import type { ClassMaker } from "./class-maker.js";
import { chanceOf } from "./doubt.js";
import type { Constant, Entity } from "./entity.js";
import { type Call, type Frame, Guess, List, Missing, Text, type Value } from "./frame.js";
import type { Machine } from "./machine.js";
import type { Resolution, Viewpoint } from "./resolver.js";
import { guess, hostOf, likeliest } from "./values.js";

export interface PlacedConstant {
  readonly namespace: Entity;
  readonly constant: Constant;
  /** What its `Class.new` or the like is to make. */
  readonly made?: Entity;
}

interface Naming {
  readonly entity: Entity;
  readonly name: string;
  readonly frame: Frame;
  readonly at: { name: Span; whole: Span };
}

const MAX_DEPTH = 30;

export class Constants {
  private readonly values = new Map<Constant, Value>();
  private readonly unnamed = new Map<Entity, Naming[]>();
  private depth = 0;

  constructor(
    private readonly machine: Machine,
    private readonly classes: ClassMaker,
    private readonly placed: ReadonlyMap<ConstantFact, PlacedConstant>,
    /** Ruby's own, such as `RUBY_ENGINE`, as they most likely are. */
    private readonly assumed: ReadonlyMap<string, string>,
  ) {}

  read(name: Name, frame: Frame): Value {
    const { site } = frame;
    const assumed = name.name.includes("RUBY_") ? this.assumed.get(lastSegment(name.name)) : undefined;
    if (assumed) return new Guess(new Text(assumed, false, site.file, spanWithin(name, site.scope)));
    const from = viewpointOf(name, frame);
    return this.valueAt(this.machine.resolver.follow(name.name, from), from);
  }

  /** `const_get`, which looks in Object too. */
  fetch(namespace: Entity, path: string, { site }: Frame): Value {
    if (!CONSTANT_PATH.test(path)) return undefined;
    const { resolver } = this.machine;
    const names = path.split("::");
    const inside = resolver.followFrom(namespace, names, { site });
    const isAbsent = inside.missing.length === names.length && !inside.value;
    const outside = isAbsent ? resolver.follow(`::${path.replace(/^::/, "")}`, { site }) : undefined;
    return this.valueAt(outside && (outside.missing.length === 0 || outside.value) ? outside : inside, { site });
  }

  /** `const_defined?`, and `defined?(namespace::Name)`. */
  has(namespace: Entity, name: string, inherits: boolean): Value {
    const line = inherits ? namespace.instance.chain.owners().map(({ entity }) => entity) : [namespace];
    const holder = line.find((entity) => this.machine.registry.constantIn(entity, name));
    if (namespace === this.machine.registry.object || namespace.isOpaque) return holder ? new Guess(true) : undefined;
    return holder !== undefined;
  }

  /** `defined?(Name)`. What the machine has installed is a guess. */
  isDefined(name: Name, frame: Frame): Value {
    const { entity, missing, value } = this.machine.resolver.follow(name.name, viewpointOf(name, frame));
    if (value) return new Guess(value.only?.file !== frame.site.file || value.only.start <= (name.start ?? 0));
    if (missing.length > 0 || entity.origin === "unknown")
      return this.machine.order.isLocked(name.name.replace(/^::|::.*/g, "")) ? undefined : new Guess(false);
    if (entity.origin === "stdlib") {
      const top = entity.name.replace(/::.*/, "");
      return new Guess(this.machine.registry.loadedNames.has(top) || LOADED_AT_START.has(top));
    }
    return entity.isCreated || new Guess(!entity.openings.some(({ site }) => site.file === frame.site.file));
  }

  private valueAt({ entity, missing, value: constant, isGuess }: Resolution, from: Viewpoint): Value {
    if (missing.length === 0) return isGuess ? new Guess(entity.instance) : entity.instance;
    if (!constant) return new Missing(entity, missing);
    const value = this.valueOf(constant);
    if (missing.length === 1) return value;
    const namespace = hostOf(value)?.entity;
    return namespace && this.valueAt(this.machine.resolver.followFrom(namespace, missing.slice(1), from), from);
  }

  private valueOf(constant: Constant): Value {
    if (this.values.has(constant) || !constant.assigned || this.depth > MAX_DEPTH) return this.values.get(constant);
    const { site, fact } = constant.assigned;
    const written = fact.run === undefined ? fact.alias : site.file.membersIn(fact.run)[0];
    this.depth++;
    if (!written) this.machine.load(site.file);
    const value = written
      ? shared(this.machine.evaluate(written, this.machine.frameAt(site)))
      : this.values.get(constant);
    this.depth--;
    if (written && !(value instanceof Missing)) this.values.set(constant, constant.isReassigned ? guess(value) : value);
    return this.values.get(constant) ?? value;
  }

  assign(step: Assignment, frame: Frame): Value {
    const { machine, classes } = this;
    const fact = frame.site.file.outline.constants?.[step.constant ?? -1];
    const { namespace, constant, made } = (fact && this.placed.get(fact)) ?? {};
    if (!fact || !namespace || !constant) return undefined;
    const whole = spanWithin(step, frame.site.scope);
    const name = spanWithin(step.target, whole);
    if (made) {
      const definition = classes.addDefinition(made, "factory", name, whole, frame, fact.superclass);
      const inner = frame.copy();
      inner.isDeferred = false;
      classes.intended.push({ step: step.value, entity: made, definition });
      machine.evaluate(step.value, inner);
      classes.intended.pop();
      return made.instance;
    }
    const value = machine.evaluate(step.value, frame);
    if (step.ifUnset && (constant.entity || this.values.has(constant))) return undefined;
    this.store({ namespace, constant }, lastSegment(fact.path), value, frame, { name, whole });
    return value;
  }

  /** `const_set`. */
  set(namespace: Entity, { values, step, frame }: Call): Value {
    const [name, value] = values.items;
    if (frame.isDeferred || this.machine.isSettled || !(name instanceof Text)) return value;
    const constant = namespace.constantTable.get(name.text) ?? {};
    namespace.constantTable.set(name.text, constant);
    const spans = { name: name.place.file === frame.site.file ? name.place : step, whole: step };
    this.store({ namespace, constant }, name.text, value, frame, spans);
    return value;
  }

  private store(placed: PlacedConstant, name: string, value: Value, frame: Frame, at: Naming["at"]): void {
    const { namespace, constant } = placed;
    const chance = chanceOf(frame.doubt, namespace.bornUnder);
    const entity = hostOf(likeliest(value))?.entity;
    const earlier = this.values.has(constant) || constant.entity?.isCreated;
    if (value instanceof Guess || (earlier && entity !== constant.entity)) constant.isGuess = true;
    if (earlier && chance !== "sure") return void this.values.set(constant, guess(this.values.get(constant)));
    // Another name for what is defined nowhere is looked up again each time, as it may yet turn up.
    if (value instanceof Missing && constant.assigned?.fact.alias) return;
    this.values.set(constant, shared(value));
    if (!entity) return;

    const isNameless = entity.isAnonymous && entity.kind !== "unknown";
    if (isNameless && constant.entity && !constant.entity.isCreated && entity.kind === "class") {
      // A body elsewhere has the name already. As the child of what was made, it has the same line.
      this.classes.inherit(constant.entity, entity, frame, at.whole);
    } else if (!isNameless || !constant.entity) constant.entity = entity;
    if (isNameless && constant.entity === entity) this.name(namespace, { entity, name, frame, at });
  }

  /** What is put in an anonymous namespace gets its name when that does. */
  private name(namespace: Entity, naming: Naming): void {
    const { entity, name, frame, at } = naming;
    if (!entity.isAnonymous) return;
    if (namespace.isAnonymous) return append(this.unnamed, namespace, naming);
    entity.takeName(name, namespace === this.machine.registry.object ? undefined : namespace);
    this.classes.addDefinition(entity, "factory", at.name, at.whole, frame);
    for (const inner of this.unnamed.get(entity) ?? []) this.name(entity, inner);
  }
}

/** A list that starts empty, and that other code can reach, is filled by code that we may not run. */
export function shared(value: Value): Value {
  if (value instanceof List && !value.isShared) {
    value.isShared = true;
    value.isOpen ||= value.items.length === 0;
  }
  return value;
}

/** What a file defines further down does not exist yet, but for code that is called later. */
function viewpointOf({ start }: Name, { site, triggeredAt, running }: Frame): Viewpoint {
  return { site, offset: triggeredAt || running ? undefined : start };
}
