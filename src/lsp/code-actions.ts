/** Fixes and suppression comments, as edits to the buffers' present text. */
import { type CodeAction, CodeActionKind, type TextEdit, type WorkspaceEdit } from "vscode-languageserver";
import { codeAt, commentsOf } from "../analysis/code.js";
import { editsByFile, selectDisjoint } from "../fix/select.js";
import type { Evidence, Place, SourceFile } from "../graph/model.js";
import type { TriagedFinding } from "../lint/triage.js";
import { lineEnd, lineStart, marginOf } from "../refactor/layout.js";
import type { Edit } from "../refactor/remedy.js";
import { fixGrader, type GradedFix } from "../session/fix-grade.js";
import { diagnosticOf, findingsIn } from "./diagnostics.js";
import { guarded } from "./guarded.js";
import type { View } from "./view.js";

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.mixlint`;
const RISKY = "unsafe";

export interface EditSupport {
  /** The editor checks that a buffer still has the version that an edit was made for. */
  readonly versions: boolean;
  /** It can ask before it applies an edit. */
  readonly annotations: boolean;
}

/** Half-typed code may hold uses that we cannot see, so while there is any, no fix is offered. */
export function codeActionsAt(place: Place, view: View, support: EditSupport, only?: readonly string[]): CodeAction[] {
  const wants = (kind: string): boolean => only?.some((each) => `${kind}.`.startsWith(`${each}.`)) ?? true;
  const grade = fixGrader(view.analysis);
  const fixes = new Map<TriagedFinding, GradedFix>();
  const findings = findingsIn(view, place.file.path);
  const here = wants(CodeActionKind.QuickFix) ? findings.filter(({ detail }) => sharesLine(detail.place, place)) : [];
  const offersAll = wants(FIX_ALL) && (only !== undefined || here.length > 0);
  const fixable = offersAll ? findings : here;
  for (const finding of view.unsettled ? [] : fixable) {
    const { fix, whyNoFix } = guarded(finding, () => grade(finding.detail)) ?? {};
    if (fix && !whyNoFix) fixes.set(finding, fix);
  }

  const actions = here.flatMap((finding): CodeAction[] => {
    const fix = fixes.get(finding);
    const about = { kind: CodeActionKind.QuickFix, diagnostics: [diagnosticOf(finding, view)] };
    const edit = workspaceEdit(disabling(finding), view, support);
    const disable = { ...about, title: `Disable ${finding.by.rule.id} here`, edit };
    return fix ? [{ ...about, ...fixAction(finding, fix, view, support) }, disable] : [disable];
  });
  const safe = selectDisjoint([...fixes.values()].filter(({ risks }) => risks.length === 0).map((fix) => ({ fix })));
  if (!offersAll || safe.length === 0) return actions;
  const edit = workspaceEdit([...editsByFile(safe).values()].flat(), view, support);
  return [...actions, { kind: FIX_ALL, title: "Apply all of mixlint's safe fixes for this file", edit }];
}

function sharesLine(finding: Place, { file, start, end }: Place): boolean {
  return lineStart(file, finding.start) <= end && start <= lineEnd(file, finding.end);
}

function fixAction({ by, symbol }: TriagedFinding, fix: GradedFix, view: View, support: EditSupport): CodeAction {
  const what = `${by.rule.id} in ${symbol}`;
  const edits = [...editsByFile([{ fix }]).values()].flat();
  if (fix.risks.length === 0)
    return { title: `Fix ${what}`, isPreferred: true, edit: workspaceEdit(edits, view, support) };
  const inWords = ({ message, place }: Evidence): string => (place ? `${message} (${view.labelOf(place)})` : message);
  const risks = fix.risks.map(inWords).join("; ");
  return { title: `Unsafe fix of ${what}: ${risks}`, edit: workspaceEdit(edits, view, support, risks) };
}

/** At the end of its line, unless a comment is there already or the line ends in a string. Then around its statement. */
function disabling({ by, detail: { place } }: TriagedFinding): Edit[] {
  const { file } = place;
  const insert = (start: number, text: string): Edit => ({ place: { file, start, end: start }, text });
  const end = lineEnd(file, place.start);
  const hasComment = commentsOf(file).some((comment) => comment.start < end && end <= comment.end);
  const isInText = ["string", "symbol", "array", "other"].includes(codeAt({ file, start: end, end }).kind);
  if (!hasComment && !isInText && file.text[end - 1] !== "\\") return [insert(end, ` # mixlint:disable ${by.rule.id}`)];

  const margin = marginOf(place);
  const last = hasComment ? end : lineEnd(file, (codeAt(place, "def", "call", "class", "module") ?? place).end);
  return [
    insert(lineStart(file, place.start), `${margin}# mixlint:disable ${by.rule.id}\n`),
    insert(last, `\n${margin}# mixlint:enable ${by.rule.id}`),
  ];
}

function workspaceEdit(edits: readonly Edit[], view: View, support: EditSupport, risks?: string): WorkspaceEdit {
  const annotationId = risks !== undefined && support.annotations ? RISKY : undefined;
  const textEditsIn = (file: SourceFile): TextEdit[] =>
    edits
      .filter(({ place }) => place.file === file)
      .map(({ place, text }) => {
        const lineBreak = file.text[lineEnd(file, place.start)] === "\r" ? "\r\n" : "\n";
        return { range: view.rangeOf(place), newText: text.replace(/\r?\n/g, lineBreak), annotationId };
      });
  const files = [...new Set(edits.map(({ place }) => place.file))];
  if (!support.versions)
    return { changes: Object.fromEntries(files.map((file) => [view.uriOf(file), textEditsIn(file)])) };
  return {
    documentChanges: files.map((file) => ({
      textDocument: { uri: view.uriOf(file), version: view.bufferOf(file)?.version ?? null },
      edits: textEditsIn(file),
    })),
    changeAnnotations: annotationId && {
      [RISKY]: { label: "Unsafe fix", description: risks, needsConfirmation: true },
    },
  };
}
