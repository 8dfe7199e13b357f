import { spanWithin } from "../facts/expression.js";
import { LOAD_HOOK_CLASSES } from "../knowledge/vocabulary.js";
import type { ClassMaker } from "./class-maker.js";
import type { Table } from "./entity.js";
import { type Closure, List } from "./frame.js";
import type { Machine } from "./machine.js";

interface Hook {
  readonly blocks: Closure[];
  readonly bases: Table[];
}

/** `ActiveSupport.on_load` and `run_load_hooks`: whichever comes second runs the block. */
export class LoadHooks {
  private readonly hooks = new Map<string, Hook>();

  constructor(
    private readonly machine: Machine,
    private readonly classes: ClassMaker,
  ) {}

  onLoad(name: string, block: Closure): void {
    const hook = this.hook(name);
    hook.blocks.push(block);
    for (const base of hook.bases) this.run(block, base);
  }

  runHooks(name: string, base: Table): void {
    const hook = this.hook(name);
    if (hook.bases.includes(base)) return;
    hook.bases.push(base);
    for (const block of [...hook.blocks]) this.run(block, base);
  }

  /** Rails is rarely in the graph to run its own hooks. */
  runRest(): void {
    for (const [name, { blocks, bases }] of this.hooks) {
      const [first] = blocks;
      const path = LOAD_HOOK_CLASSES.get(name);
      if (!first || !path || bases.length > 0) continue;
      const base = this.classes.tableOf(this.machine.evaluate({ op: "constant", name: `::${path}` }, first.frame));
      if (base) this.runHooks(name, base);
    }
  }

  private hook(name: string): Hook {
    const hook = this.hooks.get(name) ?? { blocks: [], bases: [] };
    this.hooks.set(name, hook);
    return hook;
  }

  private run(block: Closure, base: Table): void {
    const { step, frame } = block;
    const name = spanWithin(step.arguments?.[0] ?? step, step);
    const definition = this.classes.addDefinition(base.entity, "load-hook", name, step, frame);
    this.machine.runBlock(block, new List([base]), frame, false, { self: base, definee: base, definition });
  }
}
