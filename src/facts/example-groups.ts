/** RSpec reaches the class under test without naming it. */

import { DESCRIBES } from "../knowledge/vocabulary.js";
import type { SyntaxNode } from "../syntax/syntax-tree.js";
import type { CallSite } from "./call-site.js";
import type { Context, ExampleGroup } from "./context.js";
import { constantPath } from "./operands.js";

const SUBJECT_USES = new Set(["subject", "is_expected", "should", "should_not", "its"]);
const SHARED_EXAMPLES = new Set(["it_behaves_like", "it_should_behave_like", "include_examples", "include_context"]);

/** The example group that holds within this call's block. */
export function groupWithin(site: CallSite, context: Context): ExampleGroup | undefined {
  if (!DESCRIBES.has(site.name) || !site.block) return context.group;
  const described = site.arguments[0] && constantPath(site.arguments[0], context.text);
  const path = described ?? context.group?.path;
  if (!path) return undefined;
  const statements = site.block.child("body")?.children ?? [];
  const hasSubject = context.group?.hasSubject || statements.some((node) => definesSubject(node, context.text));
  return { path, hasSubject };
}

function definesSubject(node: SyntaxNode, text: string): boolean {
  return (
    node.child("block") !== undefined &&
    /^(?:subject\b|let!?\(:subject\))/.test(text.slice(node.start, node.start + 16))
  );
}

/** Whether RSpec, or examples written elsewhere, may build an instance for this call on self. */
export function buildsSubject(site: CallSite, group: ExampleGroup): boolean {
  if (SHARED_EXAMPLES.has(site.name)) return true;
  return !group.hasSubject && SUBJECT_USES.has(site.name) && !(site.name === "subject" && site.block);
}
