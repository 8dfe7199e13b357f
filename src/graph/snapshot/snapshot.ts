/**
 * A built graph as bytes, so that a later run on a few files need not build it again. Such a run reads only the objects
 * that its rules look at. It knows none of their fields, but for one rule: an offset lies in a file's facts, in a
 * plain object that has a `file`, or in a bare span of one that has a `place`.
 *
 *     header     the length of the manifest, in 32 bits
 *     manifest   what the graph was built from, as JSON, padded to a multiple of four bytes
 *     heap       the graph
 */
import { hash } from "node:crypto";
import { endianness } from "node:os";
import type { SourceUnit } from "../../facts/source-unit.js";
import { rubyLibrary } from "../../knowledge/library.js";
import type { Surroundings } from "../../store/heap/layout.js";
import { HeapReader } from "../../store/heap/reader.js";
import { UnsavableError, writeHeap } from "../../store/heap/writer.js";
import { type GraphState, inGraphOrder } from "../build.js";
import type { GraphFile } from "../graph-file.js";
import type { Place } from "../model.js";
import { GRAPH_CLASSES } from "./classes.js";
import { Edit } from "./edits.js";

const HEADER_SIZE = 4;

interface Manifest<Extra> {
  readonly basis: string;
  readonly ownFiles: string;
  readonly gemFiles: string;
  /** For each of the project's files, the key of its facts. */
  readonly keys: readonly (string | undefined)[];
  readonly extra: Extra;
}

/**
 * Call it before anything has asked the graph a question. `basis` is all that the build went by besides the files, and
 * `extra` is JSON to keep with it. It gives nothing for a graph that holds what cannot be saved.
 */
export function takeSnapshot(state: GraphState, basis: string, extra: unknown): Uint8Array[] | undefined {
  const units = state.files.map(({ unit }) => unit);
  const [own, inGems] = [units.filter(({ gem }) => !gem), units.filter(({ gem }) => gem)];
  const keys = own.map(({ key }) => key);
  const manifest: Manifest<unknown> = { basis, ownFiles: listingOf(own), gemFiles: listingOf(inGems), keys, extra };
  const json = Buffer.from(JSON.stringify(manifest));
  const head = Buffer.alloc(HEADER_SIZE + Math.ceil(json.length / 4) * 4, " ");
  head.writeUInt32LE(head.length);
  head.set(json, HEADER_SIZE);
  try {
    return [head, ...writeHeap(state, surroundingsOf(units))];
  } catch (error) {
    if (error instanceof UnsavableError) return undefined;
    throw error;
  }
}

/** Each serves for one graph: ask `fits`, and then `restore`. */
export class Snapshot<Extra> {
  readonly #manifest: Manifest<Extra>;
  readonly #heap: HeapReader;
  readonly #edits = new Map<unknown, Edit>();
  readonly #surroundings = surroundingsOf([]);

  /** The bytes must be sound, and start at a multiple of four. */
  constructor(bytes: Buffer) {
    const headSize = bytes.readUInt32LE(0);
    this.#manifest = JSON.parse(bytes.toString("utf8", HEADER_SIZE, headSize));
    this.#heap = new HeapReader(bytes.subarray(headSize), this.#surroundings, (object) => this.#move(object));
  }

  get extra(): Extra {
    return this.#manifest.extra;
  }

  /** Whether all that the build read of the project's own files is still the same, but for its offsets. */
  fits(ownUnits: readonly SourceUnit[]): boolean {
    const units = inGraphOrder(ownUnits);
    const { ownFiles, keys } = this.#manifest;
    if (listingOf(units) !== ownFiles) return false;
    for (const unit of units) this.#surroundings.outsiders.push(unit);
    return units.every(({ key }, index) => (key !== undefined && key === keys[index]) || this.#carry(index));
  }

  /** What `buildState` would give, or nothing where that may differ. */
  restore(gemUnits: readonly SourceUnit[], basis: string): GraphState | undefined {
    const units = inGraphOrder(gemUnits);
    if (basis !== this.#manifest.basis || listingOf(units) !== this.#manifest.gemFiles) return undefined;
    for (const unit of units) this.#surroundings.outsiders.push(unit);
    return this.#heap.root as GraphState;
  }

  #move(object: Record<string, unknown>): void {
    const { file, place } = object as { file?: GraphFile; place?: Place };
    const edit = this.#edits.get(file ?? place?.file);
    if (!edit) return;
    if (file) edit.movePlace(object);
    else for (const [key, value] of Object.entries(object)) object[key] = edit.withSpansMoved(value);
  }

  #carry(index: number): boolean {
    const { files, loader } = this.#heap.root as GraphState;
    const file = files[index] as GraphFile;
    if (file.isReadClosely) return false;
    const { outline, members } = file.unit.facts;
    const runs = [...file.runsRead];
    const edit = new Edit((name) => loader.macros.bearsOnLoading(name));
    this.#edits.set(file, edit);
    return edit.carry([file.outline, runs.map(([, run]) => run)], [outline, runs.map(([run]) => members.at(run))]);
  }
}

function surroundingsOf(units: readonly SourceUnit[]): Surroundings & { outsiders: unknown[] } {
  return { classes: GRAPH_CLASSES, outsiders: [rubyLibrary(), ...units] };
}

/** A gem's file must be the very same. */
function listingOf(units: readonly SourceUnit[]): string {
  const lines = units.map(
    ({ gem, path, kind, key, isTest, isExcluded }) => `${path}\0${gem ? gem + key : kind}${+isTest}${+isExcluded}`,
  );
  return hash("sha256", `${endianness()}\0${lines.join("\0")}`);
}
