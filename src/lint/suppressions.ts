/** `# mixlint:disable` comments: at the end of a line they cover that line, and alone all up to `enable`. */

import { didYouMean } from "../base/spelling.js";
import type { Comment } from "../facts/syntax-facts.js";
import type { LineIndex } from "./line-index.js";
import type { Problem } from "./result.js";

const ALL = "all";
const VERBS = ["disable", "todo", "enable"];
// It opens the comment, or follows another tool's directive. A directive that is commented out, or quoted, is none.
const DIRECTIVE = /^#(?:\s*[^\s#][^#]*\s#)?\s*mixlint\s*:(\s*)([\w-]+)([^#]*)/;

export interface Suppression {
  /** A rule's id, or `all`. */
  readonly ruleId: string;
  /** Where the comment stands, and so the first line covered. */
  readonly line: number;
  lastLine: number;
  /** Rules that were enabled again within a stretch of `all`, and from which line. */
  readonly except: Map<string, number>;
  isUsed: boolean;
}

export type LineProblem = Omit<Problem, "path">;

export interface KnownRules {
  readonly ids: readonly string[];
  /** Other ids may be sound too, because plugins were skipped. */
  readonly isOpen: boolean;
}

/** One file's comments. */
export class Suppressions {
  readonly #all: Suppression[] = [];
  readonly #invalid: LineProblem[] = [];
  readonly #known: KnownRules;

  constructor(comments: readonly Comment[], lines: LineIndex, known: KnownRules) {
    this.#known = known;
    for (const comment of comments) this.#read(comment, lines.lineAt(comment.start));
  }

  /** The comment that covers a finding, which from then on counts as used. The nearest one wins. */
  claim(ruleId: string, line: number): Suppression | undefined {
    const suppression = this.#all.findLast(
      (each) =>
        (each.ruleId === ruleId || (each.ruleId === ALL && line < (each.except.get(ruleId) ?? Infinity))) &&
        each.line <= line &&
        line <= each.lastLine,
    );
    if (suppression) suppression.isUsed = true;
    return suppression;
  }

  /** Call it after every claim. `canJudge` says whether a rule, or `all`, had its full say in this run. */
  problems(canJudge: (ruleId: string) => boolean): LineProblem[] {
    const unused = this.#all
      .filter(({ ruleId, isUsed }) => !isUsed && canJudge(ruleId))
      .map(({ ruleId, line }): LineProblem => {
        const message = `this comment disables ${ruleId === ALL ? "all rules" : ruleId}, but hides no finding`;
        return { line, kind: "unused-suppression", message };
      });
    return [...this.#invalid, ...unused];
  }

  #read({ text, isAlone }: Comment, line: number): void {
    const [, gap, verb, rest = ""] = DIRECTIVE.exec(text.toLowerCase()) ?? [];
    if (verb === undefined) return;
    if (!VERBS.includes(verb)) {
      const hint = didYouMean(verb, VERBS);
      // "# mixlint: a linter" is prose.
      if (gap === "" || hint) this.#reject(line, `unknown directive "mixlint:${verb}".${hint}`);
      return;
    }
    const [list = ""] = rest.split(/\s--|\s[–—]/, 1);
    const ruleIds = list.split(/[\s,]+/).filter((word) => word !== "");
    if (ruleIds.length === 0) this.#reject(line, `mixlint:${verb} names no rule. Add a rule's id, or "all".`);
    for (const ruleId of this.#soundIds(ruleIds, line)) {
      if (verb === "enable") this.#close(ruleId, line);
      else this.#all.push({ ruleId, line, lastLine: isAlone ? Infinity : line, except: new Map(), isUsed: false });
    }
  }

  /** One complaint a comment: a reason written without its `--` would otherwise give one for each word. */
  #soundIds(words: readonly string[], line: number): string[] {
    const { ids, isOpen } = this.#known;
    const isSound = (word: string): boolean => isOpen || word === ALL || ids.includes(word);
    const unknown = words.find((word) => !isSound(word));
    if (unknown !== undefined) {
      const advice = unknown === words[0] ? ' "mixlint rules" lists them.' : ' Put " -- " before a reason.';
      this.#reject(line, `unknown rule "${unknown}".${didYouMean(unknown, ids) || advice}`);
    }
    return [...new Set(words.filter(isSound))];
  }

  #close(ruleId: string, line: number): void {
    const open = this.#all.filter(
      (each) => each.lastLine === Infinity && (ruleId === ALL || each.ruleId === ruleId || each.ruleId === ALL),
    );
    if (open.length === 0) this.#reject(line, `this comment enables ${ruleId}, which is not disabled here.`);
    for (const suppression of open) {
      if (ruleId === ALL || suppression.ruleId === ruleId) suppression.lastLine = line;
      else if (!suppression.except.has(ruleId)) suppression.except.set(ruleId, line);
    }
  }

  #reject(line: number, message: string): void {
    this.#invalid.push({ line, kind: "invalid-suppression", message });
  }
}
