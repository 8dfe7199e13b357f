/** RSpec's `subject { described_class }` and `let(:money) { Money }` only give the class a name within one spec. */
import type { Declaration, Graph, SourceFile, Use } from "mixlint/rule";
import { textAfter, textBefore } from "../source-text.js";

const NAMES_IT = /^\s*(?:subject|let)!?(?:\(:(\w+)\))?\s*\{\s*$/;
const CALLED = /^\s*\.\s*(?:(?:send|__send__|public_send)[( ]:)?(\w+[?!]?)/;
const IMPLICIT_SUBJECT = /\bis_expected\b|\bits ?[(:"]|(?:\{|^)\s*should(?:_not)?\b/m;
/** An inner `let` reaches the outer one this way. */
const SUPER = /\bsuper\(\)/;
const SHARES = /\bshared_(?:examples|context)/;
const USES_SHARED = /\b(?:it_behaves_like|it_should_behave_like|include_examples|include_context)\b/;
const DESCRIBES = /^\s*(?:RSpec\.)?describe\b/m;

/** Whether the use is such a name, and nothing is done with it but to call the class's own methods. */
export function onlyNamesItInSpec(klass: Declaration, { place }: Use, graph: Graph): boolean {
  const before = textBefore(place);
  const match = place.file.isTest && NAMES_IT.exec(before);
  if (!match || !/^\s*\}/.test(textAfter(place.file, place.end))) return false;

  const names = [match[1] ?? "subject", ...(/^\s*subject/.test(before) ? ["subject"] : [])];
  return graph.files
    .filter((file) => file === place.file || mayRunIn(place.file, file))
    .every(({ text }) => names.every((name) => onlyCallsOwnMethods(klass, name, text)));
}

/** Helpers may run in any spec, and shared examples in one that asks for some. */
function mayRunIn(spec: SourceFile, file: SourceFile): boolean {
  if (!file.isTest || file.kind !== "ruby") return false;
  return SHARES.test(file.text) ? USES_SHARED.test(spec.text) : !DESCRIBES.test(file.text);
}

function onlyCallsOwnMethods(klass: Declaration, name: string, text: string): boolean {
  if (SUPER.test(text) || (name === "subject" && IMPLICIT_SUBJECT.test(text))) return false;
  const mentions = new RegExp(
    `(?<![\\w.@]|(?:let|subject)!?\\(:)${name}\\b(?!!?(?:\\(:\\w+\\))?\\s*(?:\\{|do\\b))`,
    "g",
  );
  return [...text.matchAll(mentions)].every(({ index }) => {
    const called = CALLED.exec(text.slice(index + name.length))?.[1];
    return called !== undefined && called !== "new" && klass.ownMethod(called, "singleton") !== undefined;
  });
}
