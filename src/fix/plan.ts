import { join } from "node:path";
import { compareText } from "../base/paths.js";
import { UserError } from "../base/user-error.js";
import type { SourceFile } from "../graph/model.js";
import type { FactStore } from "../store/fact-store.js";
import { obstacleInFile, obstacleOnDisk } from "./obstacle.js";
import { type PassContext, runPass, type SkippedFix } from "./pass.js";
import type { FixCandidate } from "./select.js";

const MAX_PASSES = 100;

/** One lint of the project. */
export interface Round {
  /** The fixes to try, in the report's order. */
  readonly candidates: readonly FixCandidate[];
  /** What this lint read for a project file, by its path from the root. */
  bytesOf(path: string): Buffer | undefined;
}

export interface FixOptions<Lint extends Round> {
  /** Absolute. */
  readonly root: string;
  /** Parses each result. */
  readonly store: Pick<FactStore, "load">;
  /** Lints with these files, by path from the root, in place of those on disk. The first call gets none. */
  lint(edited: ReadonlyMap<string, Buffer>): Promise<Lint>;
  readonly signal?: AbortSignal;
}

export interface FileChange {
  /** From the root. */
  readonly path: string;
  readonly absolutePath: string;
  readonly before: Buffer;
  readonly after: Buffer;
}

export interface FixPlan<Lint extends Round> {
  /** Sorted by path. */
  readonly changes: readonly FileChange[];
  readonly applied: readonly Lint["candidates"][number][];
  /** The last lint's fixes that cannot be applied. */
  readonly skipped: readonly SkippedFix<Lint["candidates"][number]>[];
  /** The lint of the project as it was, and as the changes leave it. */
  readonly first: Lint;
  readonly last: Lint;
}

/** Fixes and lints in turn, all in memory, until no fix is left that can be applied. */
export async function planFixes<Lint extends Round>(options: FixOptions<Lint>): Promise<FixPlan<Lint>> {
  const changes = new Map<string, FileChange>();
  const applied: Lint["candidates"][number][] = [];
  const first = await options.lint(new Map());

  for (let last = first, passes = 0; ; passes++) {
    options.signal?.throwIfAborted();
    const context = passContext(last, changes, options);
    const pass = await runPass<Lint["candidates"][number]>(last.candidates, context);
    if (pass.applied.length === 0) {
      const real = [...changes.values()].filter(({ before, after }) => !before.equals(after));
      return { changes: real.sort((a, b) => compareText(a.path, b.path)), applied, skipped: pass.skipped, first, last };
    }
    if (passes === MAX_PASSES) throw unsettled([...pass.results.keys()]);

    applied.push(...pass.applied);
    for (const [path, after] of pass.results) {
      const before = changes.get(path)?.before ?? context.bytesOf(path);
      changes.set(path, { path, absolutePath: join(options.root, path), before, after });
    }
    last = await options.lint(new Map([...changes].map(([path, { after }]) => [path, after])));
  }
}

function passContext(
  lint: Round,
  changes: ReadonlyMap<string, FileChange>,
  { root, store }: FixOptions<Round>,
): PassContext {
  const obstacles = new Map<SourceFile, string | undefined>();
  const bytesOf = (path: string): Buffer => {
    const bytes = lint.bytesOf(path);
    if (!bytes) throw new Error(`a fix edits ${path}, which was not read`);
    return bytes;
  };
  const findObstacle = (file: SourceFile): string | undefined =>
    obstacleInFile(file) ?? obstacleOnDisk(join(root, file.path), changes.get(file.path)?.before ?? bytesOf(file.path));
  const obstacleIn = (file: SourceFile): string | undefined => {
    if (!obstacles.has(file)) obstacles.set(file, findObstacle(file));
    return obstacles.get(file);
  };
  return { root, store, bytesOf, obstacleIn };
}

function unsettled(paths: readonly string[]): UserError {
  return new UserError(
    `nothing was fixed, since the fixes in ${paths.join(", ")} had not settled after ${MAX_PASSES} passes: ` +
      "fix one rule at a time with --only",
  );
}
