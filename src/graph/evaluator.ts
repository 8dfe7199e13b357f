import type { Argument } from "../facts/facts.js";
import type { Entity, Table } from "./entity.js";
import { asTable, type Frame, isWord, singletonOf, type Value } from "./frame.js";
import type { Machine } from "./machine.js";
import type { Resolution, Viewpoint } from "./resolver.js";

const MAX_LIST_DEPTH = 8;

/** Works out what an argument is, as far as names, literals and lists go. */
export class Evaluator {
  private listDepth = 0;

  constructor(private readonly loader: Machine) {}

  /** With `assumes`, a constant that is defined nowhere is taken to be someone else's class or module. */
  value(argument: Argument, frame: Frame, assumes = false): Value {
    const value = this.plainValue(argument, frame, assumes);
    return argument.isSingleton ? singletonOf(asTable(value)) : value;
  }

  table(argument: Argument, frame: Frame, assumes: boolean): Table | undefined {
    return asTable(this.value(argument, frame, assumes));
  }

  /** Splats are spread. One that is not known gives a single unknown value. */
  values(list: readonly Argument[], frame: Frame, assumes = false): Value[] {
    return list.flatMap((argument): Value[] => {
      if (argument.kind === "block" || argument.kind === "double-splat") return [];
      const inner = argument.kind === "splat" && argument.items?.[0];
      const value = this.value(inner || argument, frame, assumes);
      return inner && Array.isArray(value) ? value : [value];
    });
  }

  private plainValue(argument: Argument, frame: Frame, assumes: boolean): Value {
    const { kind, name, items, factory, template } = argument;
    const { file } = frame.site;
    if (kind === "self") return frame.self;
    if (kind === "local") return frame.locals.get(name ?? "");
    if (kind === "constant") return this.constant(argument, frame, assumes);
    if (kind === "symbol" || kind === "string" || kind === "literal") {
      return { text: name ?? "", isLiteral: kind === "literal", place: file.at(argument) };
    }
    if (kind === "pair")
      return {
        key: name,
        keys: items && this.values(items, frame),
        value: argument.value && this.value(argument.value, frame),
        place: file.at(argument),
      };
    if (items) return this.values(items, frame, assumes);
    if (factory) return this.loader.classes.make(argument, factory, frame).instance;
    const text = template && interpolate(template, frame);
    return text ? { text, isLiteral: false, place: file.at(argument) } : undefined;
  }

  private constant({ name: path = "", start }: Argument, frame: Frame, assumes: boolean): Value {
    const { resolver } = this.loader;
    const from: Viewpoint = {
      site: frame.site,
      offset: frame.triggeredAt || frame.role === "method" ? undefined : start,
    };
    let resolution: Resolution | undefined;
    if (!path.startsWith("self::")) resolution = resolver.follow(path, from);
    else if (frame.self) resolution = resolver.followFrom(frame.self.entity, path.split("::").slice(1), from);
    if (!resolution) return undefined;

    const { entity, missing, value } = resolution;
    if (missing.length === 0) return entity.instance;
    const { site, step } = value?.assigned ?? {};
    if (site && step?.value) return this.assignedValue(step.value, { ...frame, site }, assumes);
    return assumes && !value ? this.assume(entity, missing).instance : undefined;
  }

  /** A list, or a second name for a constant that is defined nowhere. */
  private assignedValue(argument: Argument, frame: Frame, assumes: boolean): Value {
    if (this.listDepth > MAX_LIST_DEPTH || (!argument.items && argument.kind !== "constant")) return undefined;
    this.listDepth++;
    const value = this.value(argument, frame, assumes);
    this.listDepth--;
    return value;
  }

  private assume(namespace: Entity, names: readonly string[]): Entity {
    return names.reduce((outer, name) => this.loader.registry.placeholder(outer, name), namespace);
  }
}

function interpolate(template: string, frame: Frame): string | undefined {
  let isKnown = true;
  const text = template.replace(/#\{(\w+)\}/g, (_, local: string) => {
    const value = frame.locals.get(local);
    isKnown &&= isWord(value);
    return isWord(value) ? value.text : "";
  });
  return isKnown ? text : undefined;
}
