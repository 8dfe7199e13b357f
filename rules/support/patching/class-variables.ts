/** Class variables belong to the body that they are written in, so a method that moves would lose them. */
import { type Replacement, textOf } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";

/** One that the method fills by itself, as with `||=`, can move with it. */
export function classVariableReplacements({ owner, body, definition, statement }: WrittenMethod): Replacement[] {
  if (!body || (definition?.form !== "class" && definition?.form !== "module")) return [];
  const moves = (name: string): boolean =>
    body.variables.some((use) => use.name === name && use.write && (use.write !== "assign" || !use.value)) ||
    new RegExp(`defined\\?[( ]*${name}\\b`).test(textOf(statement));

  return body.variables
    .filter(({ name }) => name.startsWith("@@") && !moves(name))
    .flatMap(({ name, start, end, value }) =>
      value
        ? [
            { start, end: value.start, text: `${owner.name}.class_variable_set(:${name}, ` },
            { start: value.end, end: value.end, text: ")" },
          ]
        : [{ start, end, text: `${owner.name}.class_variable_get(:${name})` }],
    );
}
