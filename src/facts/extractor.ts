import { Grammar, loadLanguage } from "../syntax/grammar.js";
import { ParseLimitError, type ParseLimits } from "../syntax/limit-error.js";
import { PackedTree, packTree } from "../syntax/packed-tree.js";
import { parseSoundly, type SoundTree } from "../syntax/recover.js";
import type { FileFacts, Scope } from "./facts.js";
import { OutlineBuilder } from "./outline-builder.js";
import { groupByName, mentionsOf } from "./outline-index.js";
import type { Comment, Span } from "./syntax-facts.js";
import { codeInStrings, namesOpenedIn, wordsIn } from "./text-facts.js";
import { Walker } from "./walker.js";
import { hashWordsIn } from "./words.js";

const DIRECTIVE = /mixlint\s*:/i;

export interface Extractor {
  /** Throws `ParseLimitError`, and nothing else, whatever the text. */
  extract(text: string, limits?: ParseLimits): FileFacts;
}

export async function createExtractor(): Promise<Extractor> {
  const grammar = new Grammar(await loadLanguage());
  return {
    extract(text, { maxDepth = Infinity, timeoutMs = Infinity } = {}) {
      try {
        // Ruby allows a NUL in a string, a comment or after `__END__`. The grammar takes it for the end of the file.
        const code = text.replaceAll("\0", " ");
        return factsOf(parseSoundly(grammar, code, { maxDepth, deadline: performance.now() + timeoutMs }), text);
      } catch (error) {
        // The stack may run out before a generous `maxDepth` does.
        throw error instanceof RangeError && /call stack/.test(error.message) ? new ParseLimitError("depth") : error;
      }
    },
  };
}

function factsOf({ root, comments, fault, unread }: SoundTree, text: string): FileFacts {
  const walker = new Walker(text);
  walker.walk(root);
  const { outline, members } = new OutlineBuilder(text, walker.marks).build();
  const { scopes } = outline;
  const { references, lookups } = walker.references;
  for (const span of unread) {
    const scope = innermostScope(scopes, span);
    scopes[scope]?.steps.push({ op: "unread", ...span });
    for (const word of wordsIn(text, span, "unread")) references.push({ ...word, scope });
  }
  references.push(...codeInStrings(text, references, comments));

  const groups = groupByName(references, lookups);
  if (fault) Object.assign(outline, { misread: fault, misreadNames: namesOpenedIn(text, unread) });
  if (DIRECTIVE.test(text)) outline.directives = directivesAmong(comments, text);
  const tree = packTree({ root, comments });
  return {
    tree,
    words: hashWordsIn(new PackedTree(tree), text),
    mentions: mentionsOf(groups),
    outline,
    members,
    detail: { bodies: walker.bodies, references: [...groups.values()], variables: walker.variables },
  };
}

function innermostScope(scopes: readonly Scope[], span: Span): number {
  const index = scopes.findLastIndex(
    ({ form, start, end }) => form !== "block" && start <= span.start && span.end <= end,
  );
  return Math.max(index, 0);
}

function directivesAmong(comments: readonly Span[], text: string): Comment[] {
  return comments.flatMap(({ start, end }) => {
    const comment = text.slice(start, end).trimEnd();
    if (!comment.startsWith("#") || !DIRECTIVE.test(comment)) return [];
    const isAlone = text.slice(text.lastIndexOf("\n", start) + 1, start).trim() === "";
    return [{ start, end: start + comment.length, text: comment, isAlone }];
  });
}
