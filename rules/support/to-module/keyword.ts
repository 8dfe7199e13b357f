/** Turns `class` into `module` in every definition, and drops what only a class can say. */
import type { Declaration, Definition } from "mixlint/rule";
import { VISIBILITY_MACROS } from "../inert-macros.js";
import { textIn } from "../source-text.js";
import { headerEnd, removeNamesFromMacros } from "./members.js";
import type { Rewrite } from "./rewrite.js";

const CONSTRUCTORS = ["new", "allocate"];

export function changeKeyword(rewrite: Rewrite, klass: Declaration): void {
  for (const definition of klass.definitions) {
    if (definition.place.file.gem) continue;
    if (definition.form === "class") changeClassKeyword(rewrite, definition);
    if (definition.form === "factory") changeFactory(rewrite, definition);
  }

  removeNamesFromMacros(rewrite, klass, ({ name: macro, side }, name) => {
    const hides =
      side === "singleton" ? VISIBILITY_MACROS.has(macro) || macro === "undef_method" : macro.endsWith("_class_method");
    return hides && CONSTRUCTORS.includes(name) && klass.ownMethod(name, "singleton")?.how !== "def";
  });
  for (const { name, how, side, statement } of klass.methodHistory) {
    const hidesNew = (how === "undef" || how === "visibility") && side === "singleton" && CONSTRUCTORS.includes(name);
    if (!hidesNew || !statement || rewrite.isRemoved(statement)) continue;
    if (/^undef\s+:?\w+$/.test(textIn(statement.file, statement))) rewrite.remove(statement);
    else if (!klass.macros.some(({ place }) => place.file === statement.file && place.start === statement.start)) {
      rewrite.block(`${name} is hidden in a way that a module does not allow`);
    }
  }
}

function changeClassKeyword(rewrite: Rewrite, { whole, place, superclass }: Definition): void {
  rewrite.replace(whole.file, { start: whole.start, end: whole.start + "class".length }, "module");
  if (superclass) rewrite.replace(whole.file, { start: place.end, end: superclass.end }, "");
}

/** `Module.new` keeps the block, and with it the scope of the constants and locals inside. */
function changeFactory(rewrite: Rewrite, definition: Definition): void {
  const { file, start } = definition.whole;
  const header = file.text.slice(start, headerEnd(definition));
  const factory = /(?:::)?\b(?:Class\.new|Struct\.new|Data\.define)\b.*?(?=\s*(?:do\b|\{)[^)]*$|$)/s.exec(header);
  if (!factory) rewrite.block("it is made by a call that has no twin for modules");
  else
    rewrite.replace(
      file,
      { start: start + factory.index, end: start + factory.index + factory[0].length },
      "Module.new",
    );
}
