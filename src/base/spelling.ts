import { createRequire } from "node:module";

type Levenshtein = typeof import("fastest-levenshtein");

/** The candidates that `word` may be a slip for, nearest first. Case, `-` and `_` make no difference. */
export function nearestSpellings(word: string, candidates: Iterable<string>, limit = 3): string[] {
  // Only a mistake gets here, so a sound run never loads it.
  const { distance }: Levenshtein = createRequire(import.meta.url)("fastest-levenshtein");
  const wanted = fold(word);
  const tolerance = Math.max(2, Math.floor(wanted.length / 3));
  return [...candidates]
    .map((candidate) => ({ candidate, folded: fold(candidate) }))
    .map(({ candidate, folded }) => ({ candidate, folded, edits: distance(wanted, folded) }))
    .filter(({ folded, edits }) => (edits <= tolerance && edits < wanted.length) || overlaps(wanted, folded))
    .sort((a, b) => a.edits - b.edits || (a.candidate < b.candidate ? -1 : 1))
    .slice(0, limit)
    .map(({ candidate }) => candidate);
}

/** ` Did you mean "x"?` to append to a sentence, or nothing where no candidate is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const [nearest] = nearestSpellings(word, candidates, 1);
  return nearest === undefined ? "" : ` Did you mean "${nearest}"?`;
}

function fold(word: string): string {
  return word.toLowerCase().replace(/[-_]/g, "");
}

function overlaps(a: string, b: string): boolean {
  return Math.min(a.length, b.length) >= 4 && (a.includes(b) || b.includes(a));
}
