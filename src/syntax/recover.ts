/**
 * Gets a sound tree from any text. The grammar's own error recovery moves code between classes,
 * which would give methods the wrong owner. So the statements that it cannot read are blanked out,
 * and the rest is parsed again.
 */

import type { Span } from "../base/span.js";
import { Grammar, loadLanguage, type ParseBudget } from "./grammar.js";
import { type Chunk, type Line, splitChunks, splitLines } from "./line-chunks.js";
import { repairKnownGaps, undoInsertions, withAsciiCapitals } from "./repair.js";
import { emptyTree, type SyntaxTree } from "./syntax-tree.js";

export interface SoundTree extends SyntaxTree {
  /** What was left out to make it sound, in order. */
  unread: Span[];
}

const MAX_NESTING = 12;
const OPENS_SCOPE = /^(?:class|module|def)\b(?!.*\bend\b)|\bdo(?: *\|.*\|)?$/;

/** For a few short texts. It has no time limit. */
export async function createParser(): Promise<(text: string) => SoundTree> {
  const grammar = new Grammar(await loadLanguage());
  return (text) => parseSoundly(grammar, text.replaceAll("\0", " "), { maxDepth: 1000, deadline: Infinity });
}

export function parseSoundly(grammar: Grammar, original: string, budget: ParseBudget): SoundTree {
  const parse = (text: string): SyntaxTree => {
    const tree = grammar.parse(text, budget);
    const repair = tree.fault && repairKnownGaps(text);
    if (!repair) return tree;
    const repaired = grammar.parse(repair.text, budget);
    undoInsertions(repaired, repair.insertions);
    return repaired.fault ? tree : repaired;
  };

  const text = withAsciiCapitals(original);
  const whole = parse(text);
  if (!whole.fault) return { ...whole, unread: [] };

  const lines = splitLines(text);
  const unread = new FaultFinder(text, lines, (piece) => !parse(piece).fault).within(0, lines.length, 0);
  const rest = unread.length > 0 ? parse(blankOut(text, unread, 0)) : whole;
  if (!rest.fault) return { ...rest, fault: unread[0], unread };

  const { root } = emptyTree(text.length);
  return { root, comments: whole.comments, fault: whole.fault, unread: [{ start: 0, end: text.length }] };
}

class FaultFinder {
  constructor(
    private readonly text: string,
    private readonly lines: readonly Line[],
    private readonly isSound: (piece: string) => boolean,
  ) {}

  within(from: number, to: number, depth: number): Span[] {
    const faults: Span[] = [];
    for (const chunk of splitChunks(this.lines, from, to)) {
      const span = this.span(chunk.first, chunk.next);
      if (this.isSound(this.text.slice(span.start, span.end))) continue;
      if (chunk.closer === undefined && OPENS_SCOPE.test(this.lines[chunk.first]?.code ?? "")) {
        // What follows may be its body, so nothing after it has a known owner.
        return [...faults, this.span(chunk.first, to)];
      }
      faults.push(...(this.inside(chunk, span, depth) ?? [span]));
    }
    return faults;
  }

  /** The faults in a chunk's body, if leaving them out makes the chunk sound. */
  private inside({ first, closer }: Chunk, span: Span, depth: number): Span[] | undefined {
    if (closer === undefined || depth >= MAX_NESTING) return undefined;
    const faults = this.within(first + 1, closer, depth + 1);
    return this.isSound(blankOut(this.text.slice(span.start, span.end), faults, span.start)) ? faults : undefined;
  }

  private span(first: number, next: number): Span {
    return { start: this.lines[first]?.start ?? 0, end: this.lines[next - 1]?.end ?? this.text.length };
  }
}

/** `text` begins at `offset` in the file. Every offset stays where it was. */
function blankOut(text: string, spans: readonly Span[], offset: number): string {
  let result = "";
  for (const { start, end } of spans) {
    result += text.slice(result.length, start - offset);
    result += text.slice(start - offset, end - offset).replace(/[^\n]/g, " ");
  }
  return result + text.slice(result.length);
}
