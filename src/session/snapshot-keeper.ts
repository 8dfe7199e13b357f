/** Holds a project's latest snapshot, in memory for an editor and in the cache for a hook. */
import { crc32 } from "node:zlib";
import type { SourceUnit } from "../facts/source-unit.js";
import type { GemChoice } from "../gems/index.js";
import { Snapshot } from "../graph/snapshot/snapshot.js";
import type { CacheFolder } from "../store/cache-folder.js";

const SNAPSHOT = "snapshot";
const LAST_BUILD = "last build";

export class SnapshotKeeper {
  #bytes: Buffer | undefined;
  #lastBuild: string | undefined;

  constructor(private readonly folder: CacheFolder | undefined) {}

  get snapshot(): Snapshot<GemChoice> | undefined {
    this.#bytes ??= this.folder?.readNote(SNAPSHOT);
    return this.#bytes && new Snapshot(this.#bytes);
  }

  /**
   * Whether the project's classes look as they did at the last build. Taking a snapshot costs half a build, which only
   * pays once they stand still. A wrong guess costs time and nothing else.
   */
  noteBuild(units: readonly SourceUnit[], isOnDisk: boolean): boolean {
    const [before, now] = [this.#lastBuild ?? this.folder?.readNote(LAST_BUILD)?.toString(), impressionOf(units)];
    this.#lastBuild = now;
    if (isOnDisk && now !== before) this.folder?.writeNote(LAST_BUILD, [Buffer.from(now)]);
    return before === undefined || before === now;
  }

  keep(pieces: readonly Uint8Array[] | undefined, isOnDisk: boolean): void {
    if (!pieces) return;
    this.#bytes = Buffer.concat(pieces);
    if (isOnDisk) this.folder?.writeNote(SNAPSHOT, pieces);
  }
}

function impressionOf(units: readonly SourceUnit[]): string {
  const lines = units.map(({ path, facts: { outline } }) => {
    const { scopes, wanted, defined, requires } = outline;
    return `${path} ${scopes.map(({ steps }) => steps.length)} ${wanted} ${defined} ${requires}`;
  });
  return String(crc32(lines.join("\n")));
}
