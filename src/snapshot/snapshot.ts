/**
 * A built graph as bytes, so that a later run on a few files need not build it again. Such a run reads only the
 * objects that its rules look at.
 *
 *     header   the length of the cells, in 32 bits
 *     cells    the graph
 *     JSON     the strings in it, and what it was built from
 */
import { hash } from "node:crypto";
import { endianness } from "node:os";
import type { LoadTimeFacts } from "../facts/facts.js";
import type { SourceUnit } from "../facts/source-unit.js";
import { type GraphState, graphFiles } from "../graph/build.js";
import type { GraphFile } from "../graph/graph-file.js";
import { Loader } from "../graph/loader.js";
import type { SourceFile } from "../graph/model.js";
import type { GraphOptions } from "../graph/options.js";
import { Resolver } from "../graph/resolver.js";
import { UseIndex } from "../graph/use-index.js";
import { CellWriter } from "./cells.js";
import { type FileState, type GraphRoot, graphCodec } from "./graph-codec.js";
import { placeCodecs } from "./place-codecs.js";
import { type Shift, shiftBetween } from "./shape.js";

const HEADER_SIZE = 4;

interface Manifest<Extra> {
  readonly strings: readonly string[];
  /** A hash of the paths and the options. */
  readonly basis: string;
  /** For each file, the key of its facts. */
  readonly keys: readonly (string | undefined)[];
  readonly root: number;
  readonly extra: Extra;
}

/** Gives the bytes in pieces. Call it before anything has asked the graph a question. `extra` is JSON that is kept with it. */
export function takeSnapshot(state: GraphState, options: GraphOptions, extra: unknown): Uint8Array[] {
  const { files, loader, uses, declarations } = state;
  const root: GraphRoot = {
    registry: loader.registry,
    macros: loader.macros,
    otherNames: uses.otherNames,
    declarations,
    files: files.map(({ sites, touched, runsRead, isReadClosely }) => ({ sites, touched, runsRead, isReadClosely })),
  };
  const out = new CellWriter();
  const machinery = { loader: () => loader, findUses: loader.registry.findUses };
  const rootCell = graphCodec(placeCodecs(files, new Map()), machinery).write(root, out);
  const { cells, strings } = out.finish();

  const keys = files.map(({ unit }) => unit.key);
  const manifest: Manifest<unknown> = { strings, basis: basisOf(files, options), keys, root: rootCell, extra };
  const json = Buffer.from(JSON.stringify(manifest));
  const header = Buffer.alloc(HEADER_SIZE);
  header.writeUInt32LE(cells.byteLength, 0);
  return [header, new Uint8Array(cells.buffer, 0, cells.byteLength), json];
}

export class Snapshot<Extra> {
  readonly #cells: Int32Array;
  readonly #manifest: Manifest<Extra>;

  /** The bytes must be sound, and start at a multiple of four. */
  constructor(bytes: Buffer) {
    const size = bytes.readUInt32LE(0);
    this.#cells = new Int32Array(bytes.buffer, bytes.byteOffset + HEADER_SIZE, size / Int32Array.BYTES_PER_ELEMENT);
    this.#manifest = JSON.parse(bytes.toString("utf8", HEADER_SIZE + size));
  }

  get extra(): Extra {
    return this.#manifest.extra;
  }

  /** What `buildState` would give, or nothing where that may differ from the snapshot. `recall` finds earlier facts. */
  restore(
    units: readonly SourceUnit[],
    options: GraphOptions,
    recall: (key: string) => LoadTimeFacts | undefined,
  ): GraphState | undefined {
    const { strings, basis, keys } = this.#manifest;
    const files = graphFiles(units);
    if (basis !== basisOf(files, options)) return undefined;

    const shifts = new Map<SourceFile, Shift>();
    const codec = graphCodec(placeCodecs(files, shifts), {
      loader: () => loader,
      findUses: (entity) => uses.usesOf(entity),
    });
    const root = codec.read(this.#manifest.root, { cells: this.#cells, strings });
    for (const [index, file] of files.entries()) {
      const [state, key] = [root.files[index] as FileState, keys[index]];
      file.memory = state;
      if (key !== undefined && key === file.unit.key) continue;
      const before = key === undefined || state.isReadClosely ? undefined : recall(key);
      const dependence = { runsRead: state.runsRead, macroNames: root.macros.names };
      const shift = before && shiftBetween(before, file.unit.facts, dependence);
      if (!shift) return undefined;
      shifts.set(file, shift);
    }

    const resolver = new Resolver(root.registry);
    resolver.isPlacementDone = true;
    const loader: Loader = new Loader(root.registry, resolver, root.macros);
    const own = files.filter(({ gem }) => !gem);
    const uses: UseIndex = new UseIndex(own, root.registry, resolver, root.otherNames);
    return { files, loader, uses, declarations: root.declarations };
  }
}

function basisOf(files: readonly GraphFile[], options: GraphOptions): string {
  const listing = files.map(({ gem = "", path, kind, isTest }) => `${gem}\0${path}\0${kind}${isTest ? "+" : ""}`);
  return hash("sha256", [endianness(), JSON.stringify(options), ...listing].join("\0"));
}
