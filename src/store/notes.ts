/** Answers that take many files to work out, such as which constants a gem defines, kept while those files stay as they are. */
import { hash } from "node:crypto";
import { statSync } from "node:fs";
import type { CacheFolder } from "./cache-folder.js";

/** Works out JSON. It gives `watch` each file or folder just before it reads it. */
export type Survey<Answer> = (watch: (path: string) => void) => Answer;

export interface Notes {
  recall<Answer>(name: string, survey: Survey<Answer>): Answer;
}

export const NO_NOTES: Notes = { recall: (_, survey) => survey(() => {}) };

/** A file that changed more lately could change again within one tick of its file system's clock. */
const SETTLED_MS = 2500;

interface Note<Answer> {
  readonly paths: string[];
  readonly digest: string;
  readonly answer: Answer;
}

export function notesIn(folder: CacheFolder): Notes {
  return {
    recall<Answer>(name: string, survey: Survey<Answer>): Answer {
      const bytes = folder.readNote(name);
      const note = bytes && (JSON.parse(bytes.toString()) as Note<Answer>);
      if (note && digestOf(note.paths.map(stampOf)) === note.digest) return note.answer;

      const stamps = new Map<string, Stamp>();
      const answer = survey((path) => stamps.set(path, stampOf(path)));
      const fresh: Note<Answer> = { paths: [...stamps.keys()], digest: digestOf([...stamps.values()]), answer };
      const isSettled = [...stamps.values()].every(([changedAt]) => changedAt < Date.now() - SETTLED_MS);
      if (isSettled) folder.writeNote(name, [Buffer.from(JSON.stringify(fresh))]);
      return answer;
    },
  };
}

/** No program can set a file's change time, as it can its modification time. */
type Stamp = readonly [changedAt: number, modifiedAt: number, size: number, inode: number];

function stampOf(path: string): Stamp {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? [stats.ctimeMs, stats.mtimeMs, stats.size, stats.ino] : [0, 0, 0, 0];
  } catch {
    return [0, 0, 0, 0];
  }
}

function digestOf(stamps: readonly Stamp[]): string {
  const numbers = new Float64Array(stamps.length * 4);
  for (const [index, stamp] of stamps.entries()) numbers.set(stamp, index * 4);
  return hash("sha256", new Uint8Array(numbers.buffer));
}
