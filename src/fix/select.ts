import type { Edit, Fix } from "../refactor/remedy.js";

export interface FixCandidate {
  readonly fix: Fix;
}

/** The earliest fixes that do not overlap. The others wait for a further pass. */
export function selectDisjoint<Candidate extends FixCandidate>(candidates: readonly Candidate[]): Candidate[] {
  const taken = new Map<string, Edit[]>();
  return candidates.filter(({ fix }) => {
    const isBlocked = fix.edits.some((edit) =>
      taken.get(edit.place.file.path)?.some((other) => !isSameEdit(edit, other) && collide(edit, other)),
    );
    if (!isBlocked) addEdits(taken, fix);
    return !isBlocked;
  });
}

/** By the file's path, in source order. An edit that several fixes ask for is made once. */
export function editsByFile(candidates: readonly FixCandidate[]): Map<string, Edit[]> {
  const byFile = new Map<string, Edit[]>();
  for (const { fix } of candidates) addEdits(byFile, fix);
  for (const edits of byFile.values()) edits.sort((a, b) => a.place.start - b.place.start || a.place.end - b.place.end);
  return byFile;
}

function addEdits(byFile: Map<string, Edit[]>, fix: Fix): void {
  const isShared = (edit: Edit): boolean =>
    byFile.get(edit.place.file.path)?.some((other) => isSameEdit(edit, other)) ?? false;
  for (const edit of fix.edits.filter((edit) => !isShared(edit))) {
    const edits = byFile.get(edit.place.file.path) ?? [];
    // Within one fix, an insertion given twice is meant twice. A replacement cannot be.
    if (edit.place.start === edit.place.end || !isShared(edit)) edits.push(edit);
    byFile.set(edit.place.file.path, edits);
  }
}

function isSameEdit(a: Edit, b: Edit): boolean {
  return a.place.start === b.place.start && a.place.end === b.place.end && a.text === b.text;
}

/** An insertion collides with whatever it touches, since nothing says which of the two comes first. */
function collide({ place: a }: Edit, { place: b }: Edit): boolean {
  const hasInsertion = a.start === a.end || b.start === b.end;
  return hasInsertion ? a.start <= b.end && b.start <= a.end : a.start < b.end && b.start < a.end;
}
