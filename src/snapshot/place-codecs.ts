/** How a snapshot refers to files and their facts, which it does not hold. */

import type { Statement } from "../facts/facts.js";
import type { Span } from "../facts/syntax-facts.js";
import type { GraphFile, Site } from "../graph/graph-file.js";
import type { Place, SourceFile } from "../graph/model.js";
import type { Cells, CellWriter } from "./cells.js";
import type { Codec } from "./codec.js";
import type { Shift } from "./shape.js";
import { StepFinder } from "./step-finder.js";

export interface StepIn<Kind extends Statement> {
  readonly site: Site;
  readonly step: Kind;
}

export interface PlaceCodecs {
  readonly file: Codec<GraphFile>;
  readonly place: Codec<Place>;
  readonly site: Codec<Site>;
  step<Kind extends Statement>(): Codec<StepIn<Kind>>;
  shifted(file: SourceFile, span: Span): Span;
}

/** `shifts` has the files that were edited since the snapshot was made. */
export function placeCodecs(files: readonly GraphFile[], shifts: ReadonlyMap<SourceFile, Shift>): PlaceCodecs {
  let numbers: Map<SourceFile, number> | undefined;
  const numberOf = (file: SourceFile): number => {
    numbers ??= new Map(files.map((each, index) => [each, index]));
    return numbers.get(file) as number;
  };
  const fileAt = (cell: number | undefined): GraphFile => files[cell as number] as GraphFile;

  const shifted = (file: SourceFile, { start, end }: Span): Span => {
    const shift = shifts.get(file);
    return shift ? { start: shift(start), end: shift(end) } : { start, end };
  };
  const writeSpan = (file: SourceFile, { start, end }: Span, size: number, out: CellWriter): number => {
    const row = out.allocate(size);
    out.set(row, numberOf(file));
    out.set(row + 1, start);
    out.set(row + 2, end);
    return row;
  };
  const readPlace = (row: number, { cells }: Cells): Place => {
    const file = fileAt(cells[row]);
    return file.at(shifted(file, { start: cells[row + 1] as number, end: cells[row + 2] as number }));
  };
  const site: Codec<Site> = {
    write({ file, index }, out): number {
      const row = out.allocate(2);
      out.set(row, numberOf(file));
      out.set(row + 1, index);
      return row;
    },
    read: (row, { cells }) => fileAt(cells[row]).sites[cells[row + 1] as number] as Site,
  };

  const finder = new StepFinder();
  const step = <Kind extends Statement>(): Codec<StepIn<Kind>> => ({
    write({ site, step }, out): number {
      const row = writeSpan(site.file, step, 6, out);
      out.set(row + 3, site.index);
      out.set(row + 4, out.intern(step.op));
      out.set(row + 5, step.op === "call" && step.name === "new" ? 1 : 0);
      return row;
    },
    read(row, from): StepIn<Kind> {
      const { cells, strings } = from;
      const file = fileAt(cells[row]);
      const { start, end } = readPlace(row, from);
      const op = strings[cells[row + 4] as number] as Statement["op"];
      // The `new` that makes a Struct's members is a step of no file.
      const found = cells[row + 5] ? { op, name: "new", start, end } : finder.find(file, { start, end }, op);
      if (!found) throw new Error(`the saved graph does not fit ${file.path}`);
      return { site: file.sites[cells[row + 3] as number] as Site, step: found as Kind };
    },
  });

  const place: Codec<Place> = { write: (value, out) => writeSpan(value.file, value, 3, out), read: readPlace };
  return { file: { write: numberOf, read: fileAt }, place, site, step, shifted };
}
