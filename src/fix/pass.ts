import type { SourceFile } from "../graph/model.js";
import { type RewriteContext, rewrite } from "./rewrite.js";
import { editsByFile, type FixCandidate, selectDisjoint } from "./select.js";

export interface SkippedFix<Candidate> {
  readonly candidate: Candidate;
  /** The file that stands in the way, from the root. */
  readonly path: string;
  /** A cause, to be shown after that file's name. */
  readonly reason: string;
}

export interface PassContext extends RewriteContext {
  obstacleIn(file: SourceFile): string | undefined;
}

export interface Pass<Candidate> {
  readonly applied: Candidate[];
  readonly skipped: SkippedFix<Candidate>[];
  /** The edited files, by path from the root. */
  readonly results: Map<string, Buffer>;
}

/** Applies in memory as many fixes as can go together. Each is applied in all its files or in none. */
export async function runPass<Candidate extends FixCandidate>(
  candidates: readonly Candidate[],
  context: PassContext,
): Promise<Pass<Candidate>> {
  const skipped: SkippedFix<Candidate>[] = [];
  const open = new Set<Candidate>();
  for (const candidate of candidates.filter(changesAnything)) {
    const blocked = findObstacle(candidate, context);
    if (blocked) skipped.push(blocked);
    else open.add(candidate);
  }

  for (;;) {
    const applied = selectDisjoint([...open]);
    const { results, faults } = await rewrite(editsByFile(applied), context);
    if (faults.size === 0) return { applied, skipped, results };

    const suspects = applied.filter(({ fix }) => fix.edits.some(({ place }) => faults.has(place.file.path)));
    const culprits = await findCulprits(suspects, context);
    skipped.push(...culprits);
    // Fixes that fail only together go one at a time: a further pass then finds which one fails.
    const dropped = culprits.length > 0 ? culprits.map(({ candidate }) => candidate) : suspects.slice(1);
    for (const candidate of dropped) open.delete(candidate);
  }
}

function changesAnything({ fix }: FixCandidate): boolean {
  const plain = (text: string): string => text.replaceAll("\r\n", "\n");
  return fix.edits.some(({ place, text }) => plain(place.file.text.slice(place.start, place.end)) !== plain(text));
}

function findObstacle<Candidate extends FixCandidate>(
  candidate: Candidate,
  context: PassContext,
): SkippedFix<Candidate> | undefined {
  for (const { place } of candidate.fix.edits) {
    const reason = context.obstacleIn(place.file);
    if (reason) return { candidate, path: place.file.path, reason };
  }
  return undefined;
}

async function findCulprits<Candidate extends FixCandidate>(
  suspects: readonly Candidate[],
  context: RewriteContext,
): Promise<SkippedFix<Candidate>[]> {
  const culprits: SkippedFix<Candidate>[] = [];
  for (const candidate of suspects) {
    const [fault] = (await rewrite(editsByFile([candidate]), context)).faults;
    if (fault) culprits.push({ candidate, path: fault[0], reason: fault[1] });
  }
  return culprits;
}
