/** A `define_method` block sees the locals around it. It would lose them in a module that is written elsewhere. */
import { namePattern } from "../ruby-names.js";
import { textOf } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";

const BINDINGS = /(?:\bdo|\{) *\|([^|\n]+)\||^[ \t]*([a-z_][\w, ]*?) *=[^=~>]/gm;

export function usesOuterLocal({ how, isDeferred, statement, definition, body }: WrittenMethod): boolean {
  if (how !== "define_method") return false;
  if (isDeferred) return true;
  // Only the keywords start a new scope. A block such as `class_eval` sees the file's locals.
  const isScope = definition?.form === "class" || definition?.form === "module";
  const above = statement.file.text.slice(isScope ? definition.whole.start : 0, statement.start);
  const code = textOf(statement);
  return [...above.matchAll(BINDINGS)]
    .flatMap(([, parameters, assigned]) => (parameters ?? assigned)?.match(/[a-z_]\w*/g) ?? [])
    .filter((name) => !body?.parameters.some((parameter) => parameter.name === name))
    .some((name) => new RegExp(`(?<![.:@])${namePattern(name).source}`).test(code));
}
