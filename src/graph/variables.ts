/** Locals, and the instance and class variables of classes and modules. */
import type { Expression, Name } from "../facts/expression.js";
import { shared } from "./constants.js";
import { chanceOf } from "./doubt.js";
import type { Table } from "./entity.js";
import { type Frame, List, type Value } from "./frame.js";
import type { Machine } from "./machine.js";
import { asTable, guess } from "./values.js";

export class Variables {
  private readonly byOwner = new Map<Table, Map<string, Value>>();

  constructor(private readonly machine: Machine) {}

  read({ op, name }: Name, frame: Frame): Value {
    if (op === "local" || name.startsWith("$")) return frame.locals.get(name);
    const owner = this.ownerOf(name, frame);
    return owner && this.of(owner, name);
  }

  /** Code that we do not run may assign a named class's variable again, so what we saw last is only a guess. */
  of(owner: Table, name: string): Value {
    const value = this.byOwner.get(owner)?.get(name);
    return value instanceof List || owner.entity.isAnonymous ? value : guess(value);
  }

  write(target: Expression, value: Value, frame: Frame): void {
    if (target.op === "local") this.writeLocal(target.name, value, frame);
    else if (target.op === "variable") this.writeVariable(target.name, value, frame);
    if (target.op !== "array") return;
    const isPlain = target.items.every(({ op }) => op !== "splat") && value instanceof List && !value.isHash;
    for (const [index, item] of target.items.entries())
      this.write(item.op === "splat" ? item.value : item, isPlain ? value.items[index] : undefined, frame);
  }

  private writeLocal(name: string, value: Value, { locals, doubt }: Frame): void {
    const holder = locals.holderOf(name);
    const chance = chanceOf(doubt, (holder ?? locals).doubt);
    const likelier = chance === "unlikely" && holder ? holder.get(name) : value;
    (holder ?? locals).declare(name, chance === "sure" ? value : guess(likelier));
  }

  private writeVariable(name: string, value: Value, frame: Frame): void {
    const owner = name.startsWith("@") ? this.ownerOf(name, frame) : undefined;
    if (!owner || frame.isDeferred || this.machine.isSettled) return;
    const variables = this.byOwner.get(owner) ?? new Map<string, Value>();
    if (variables.has(name) && chanceOf(frame.doubt, owner.entity.bornUnder) === "unlikely") return;
    // A module that was made on the fly is kept so that it can be given methods later.
    const kept = asTable(value)?.entity;
    if (kept?.kind === "module" && (kept.isAnonymous || kept.definitions[0]?.form === "factory"))
      kept.handedOverAt ??= frame.triggeredAt;
    this.byOwner.set(owner, variables.set(name, shared(value)));
  }

  private ownerOf(name: string, frame: Frame): Table | undefined {
    return name.startsWith("@@") ? this.machine.registry.namespaceAt(frame.site).instance : asTable(frame.self);
  }
}
