/** Holds a project's latest snapshot, in memory for an editor and in the cache for a hook. */
import { crc32 } from "node:zlib";
import type { SourceUnit } from "../facts/source-unit.js";
import type { GemChoice } from "../gems/index.js";
import { Snapshot } from "../graph/snapshot/snapshot.js";
import type { CacheFolder } from "../store/cache-folder.js";

const SNAPSHOT = "snapshot";
const LAST_BUILD = "last build";

interface LastBuild {
  /** Differs after most edits that change the graph. */
  readonly impression: number;
  /** How many builds in a row have given the impression of the one before. */
  readonly repeats: number;
}

export class SnapshotKeeper {
  #bytes: Buffer | undefined;
  #lastBuild: LastBuild | undefined;

  constructor(private readonly folder: CacheFolder | undefined) {}

  get snapshot(): Snapshot<GemChoice> | undefined {
    this.#bytes ??= this.folder?.readNote(SNAPSHOT);
    return this.#bytes && new Snapshot(this.#bytes);
  }

  /**
   * Whether a snapshot of this build is likely to repay its cost, which is that of another build. It is once the classes
   * look as they did at the last one. While snapshots then fail to serve, ever fewer are taken. A wrong guess costs only time.
   */
  noteBuild(units: readonly SourceUnit[], isOnDisk: boolean): boolean {
    const impression = impressionOf(units);
    // The first build is saved only for a later run's sake.
    const before = this.#recall() ?? (this.folder && isOnDisk ? { impression, repeats: 0 } : undefined);
    const repeats = before?.impression === impression ? before.repeats + 1 : 0;
    this.#note({ impression, repeats }, isOnDisk);
    return Number.isInteger(Math.log2(repeats));
  }

  noteServed(isOnDisk: boolean): void {
    const before = this.#recall();
    if (before?.repeats) this.#note({ ...before, repeats: 0 }, isOnDisk);
  }

  #recall(): LastBuild | undefined {
    const bytes = this.#lastBuild ? undefined : this.folder?.readNote(LAST_BUILD);
    return bytes ? JSON.parse(bytes.toString()) : this.#lastBuild;
  }

  #note(build: LastBuild, isOnDisk: boolean): void {
    this.#lastBuild = build;
    if (isOnDisk) this.folder?.writeNote(LAST_BUILD, [Buffer.from(JSON.stringify(build))]);
  }

  keep(pieces: readonly Uint8Array[] | undefined, isOnDisk: boolean): void {
    if (!pieces) return;
    this.#bytes = Buffer.concat(pieces);
    if (isOnDisk) this.folder?.writeNote(SNAPSHOT, pieces);
  }
}

function impressionOf(units: readonly SourceUnit[]): number {
  const lines = units.map(({ path, facts: { outline } }) => {
    const { scopes, wanted, defined, requires } = outline;
    return `${path} ${scopes.map(({ steps }) => steps.length)} ${wanted} ${defined} ${requires}`;
  });
  return crc32(lines.join("\n"));
}
