import type { CallStep } from "../facts/facts.js";
import { LOAD_HOOK_CLASSES } from "../knowledge/vocabulary.js";
import type { Table } from "./entity.js";
import type { Frame } from "./frame.js";
import type { Site } from "./graph-file.js";
import type { Machine } from "./machine.js";

interface Block {
  readonly site: Site;
  readonly step: CallStep;
  readonly frame: Frame;
}

/** `ActiveSupport.on_load` and `run_load_hooks`: whichever comes second runs the block. */
export class LoadHooks {
  private readonly hooks = new Map<string, { blocks: Block[]; bases: Table[] }>();

  constructor(private readonly loader: Machine) {}

  onLoad(name: string, block: Block): void {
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
      const base = this.loader.evaluator.table(
        { kind: "constant", name: `::${path}`, start: 0, end: 0 },
        first.frame,
        true,
      );
      if (base) this.runHooks(name, base);
    }
  }

  private hook(name: string): { blocks: Block[]; bases: Table[] } {
    const hook = this.hooks.get(name) ?? { blocks: [], bases: [] };
    this.hooks.set(name, hook);
    return hook;
  }

  private run({ site, step, frame }: Block, base: Table): void {
    const name = step.arguments?.[0];
    const definition = this.loader.classes.addDefinition(base.entity, "load-hook", name ?? step, step, frame);
    this.loader.refuel();
    this.loader.runBody(site, base, base, { ...frame, definition }, step);
  }
}
