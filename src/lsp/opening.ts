/** Opens a project's session in spite of a broken config, baseline or patch record. */
import { devNull } from "node:os";
import { UserError } from "../base/user-error.js";
import { BASELINE_FILE, CONFIG_FILE } from "../project/config/config.js";
import { PATCH_RECORD_FILE } from "../project/patch-record.js";
import { builtinRules } from "../session/builtin-rules.js";
import type { LintOptions } from "../session/options.js";
import { openSession, type Session } from "../session/session.js";

/** A mistake in one of the project's settings. */
export interface Mistake {
  /** From the root. */
  readonly path: string;
  readonly line: number;
  readonly message: string;
}

export interface Opening {
  /** Absent where the last good one stays in use, or none can be opened. */
  readonly session?: Session;
  readonly mistakes: readonly Mistake[];
}

/** How to do without each file. */
const WITHOUT: Record<string, LintOptions | undefined> = {
  [CONFIG_FILE]: { config: devNull },
  [BASELINE_FILE]: { baseline: false },
  [PATCH_RECORD_FILE]: { except: builtinRules.filter((rule) => rule.followsLockfile).map(({ id }) => id) },
};

export async function openDespiteMistakes(
  options: LintOptions,
  hasLastGood: boolean,
  known: Mistake[] = [],
): Promise<Opening> {
  let session: Session | undefined;
  try {
    session = await openSession(options);
    await session.analyzeFiles([]);
    return { session, mistakes: known };
  } catch (error) {
    await session?.close();
    if (!(error instanceof UserError)) throw error;
    const found = error.mistakes.map(mistakeIn);
    const path = found[0]?.path ?? CONFIG_FILE;
    if (known.some((mistake) => mistake.path === path)) return { mistakes: known };
    // A session reads the record on every run, so the last good one would fail too.
    if (hasLastGood && path !== PATCH_RECORD_FILE) return { mistakes: [...known, ...found] };
    return openDespiteMistakes({ ...options, ...(WITHOUT[path] ?? WITHOUT[CONFIG_FILE]) }, hasLastGood, [
      ...known,
      ...found,
    ]);
  }
}

function mistakeIn(text: string): Mistake {
  const [, path = CONFIG_FILE, line = "1", message = text] = /^([^\s:]+)(?::(\d+))?(?::\d+)?: (.*)$/s.exec(text) ?? [];
  return { path, line: Number(line), message };
}
