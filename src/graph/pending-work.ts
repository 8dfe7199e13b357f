/** Work that changes only one class's own methods, and so can wait until someone looks at them. */
import type { DefStep } from "../facts/facts.js";
import type { Frame } from "./frame.js";
import type { Loader } from "./loader.js";
import { defineMethod } from "./method-changes.js";
import type { MethodTable } from "./method-table.js";
import type { MacroRecord } from "./records.js";

export type PendingWork = PendingRun | PendingDef | MacroRecord;

export class PendingRun {
  constructor(
    readonly loader: Loader,
    readonly frame: Frame,
    /** An index into the members of the frame's file. */
    readonly run: number,
  ) {}

  perform(): void {
    for (const step of this.frame.site.file.membersIn(this.run)) {
      this.loader.refuel();
      this.loader.runStep(step, this.frame);
    }
  }
}

export class PendingDef {
  constructor(
    readonly table: MethodTable,
    readonly frame: Frame,
    readonly step: DefStep,
  ) {}

  perform(): void {
    defineMethod(this.table, this.step.name, this.step, this.frame);
  }
}
