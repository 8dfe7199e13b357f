/** Makes instance methods callable on the module itself, in the configured style. */
import type { Declaration, Definition, Method, ModuleStyle, Place } from "mixlint/rule";
import { isBuiltInMacro, VISIBILITY_MACROS } from "../inert-macros.js";
import { counts, isPublic } from "../own-code.js";
import { contains, indentationAt, lineEnd, nextLineStart, startsLine, textIn } from "../source-text.js";
import { headerEnd, startWithComments, withModifier } from "./members.js";
import type { Rewrite } from "./rewrite.js";

export type Style = Exclude<ModuleStyle, "auto">;

/** A call whose arguments have no parentheses, at once or at the end of a chain. */
const COMMAND_CALL = /(?:^|\.)\w+[?!]? +(?:[\w"'@$[]|[-:*&%/!]\S)/;

/** `extend self` is the one style that can always be used, so it stands in where the configured one cannot. */
export function chooseStyle(klass: Declaration, functions: readonly Method[], configured: ModuleStyle): Style {
  const needsInstanceSide =
    functions.some(({ how, definition, isConditional }) => how !== "def" || !definition || isConditional) ||
    klass.mixins.some(({ side, module }) => side === "instance" && module.methods.length > 0) ||
    klass.macros.some(
      (macro) => macro.side === "instance" && (!isBuiltInMacro(macro) || macro.name === "ruby2_keywords"),
    );
  if (needsInstanceSide) return "extend_self";
  if (configured !== "auto") return configured;
  // Sorbet does not check a `sig` on the copy that `module_function` makes.
  const hasSignatures = klass.macros.some(({ name }) => name === "sig");
  return functions.every(isPublic) && !hasSignatures ? "module_function" : "extend_self";
}

/** Each definition gets its own line, since it may be loaded without the others. `readers` are written anew. */
export function applyStyle(
  rewrite: Rewrite,
  klass: Declaration,
  functions: readonly Method[],
  style: Style,
  readers: readonly Method[],
): void {
  for (const definition of klass.definitions) {
    const statements = [...functions, ...readers].flatMap((method) =>
      method.definition === definition && method.statement && contains(definition.whole, method.statement)
        ? [withModifier(klass, method.statement)]
        : [],
    );
    const [first] = statements.sort((a, b) => a.start - b.start);
    if (first && style === "extend_self") addExtendSelf(rewrite, definition, first);
    if (first && style === "module_function") addModuleFunction(rewrite, klass, first);
  }
  for (const { definition, name, place } of functions) {
    if (definition) continue;
    if (counts(klass, place)) rewrite.block(`${name} is defined outside its body`);
    else rewrite.leaveToUser(`a test defines ${name} outside its body`);
  }

  if (style !== "extend_self") moveVisibility(rewrite, klass, functions);
  else if (functions.every(isPublic)) dropBareVisibility(rewrite, klass);

  if (style !== "def_self") return;
  for (const { place } of functions) if (place) rewrite.insert(place.file, place.start, "self.");
}

/** For the inner half of a split method, which no caller knows of. */
export function makePrivate(rewrite: Rewrite, method: Method, style: Style): void {
  const { owner, statement, body, how } = method;
  if (!statement || how !== "def" || !isPublic(method) || withModifier(owner, statement) !== statement) return;
  const [first] = body?.statements ?? [];
  // Ruby cannot parse `private def show = puts text`.
  if (body?.isEndless && first && COMMAND_CALL.test(textIn(statement.file, first))) return;
  rewrite.insert(statement.file, statement.start, style === "extend_self" ? "private " : "private_class_method ");
}

function addExtendSelf(rewrite: Rewrite, definition: Definition, firstMethod: Place): void {
  const { file } = definition.place;
  const end = headerEnd(definition);
  if (!/^\s*(#|$)/.test(file.text.slice(end, lineEnd(file, end)))) {
    rewrite.insert(file, firstMethod.start, "extend self; ");
    return;
  }
  const start = nextLineStart(file, end);
  const firstLine = file.text.slice(start, lineEnd(file, start));
  const joinsFirstLine = /^\s*(extend\b|$)/.test(firstLine);
  const margin = /^[ \t]*(?=\S)/.exec(firstLine)?.[0] ?? indentationAt(firstMethod);
  rewrite.insert(file, start, `${margin}extend self\n${joinsFirstLine ? "" : "\n"}`);
}

function addModuleFunction(rewrite: Rewrite, klass: Declaration, firstMethod: Place): void {
  const { file } = firstMethod;
  const start = startWithComments(klass, firstMethod);
  if (startsLine(firstMethod)) rewrite.insert(file, start, `${indentationAt(firstMethod)}module_function\n\n`);
  else rewrite.insert(file, start, "module_function; ");
}

/** `private` has no effect on `def self.`, and ends `module_function`. */
function moveVisibility(rewrite: Rewrite, klass: Declaration, functions: readonly Method[]): void {
  dropBareVisibility(rewrite, klass);

  const named = klass.macros.filter(
    ({ name, side, place }) => side === "instance" && VISIBILITY_MACROS.has(name) && !rewrite.isRemoved(place),
  );
  for (const { name, place } of named) {
    const replacement = name === "public" ? "public_class_method" : "private_class_method";
    rewrite.replace(place.file, { start: place.start, end: place.start + name.length }, replacement);
  }

  for (const { name, statement, visibility } of functions) {
    if (!statement || visibility === "public") continue;
    const isNamed = named.some(
      (macro) =>
        macro.place.file === statement.file &&
        (contains(macro.place, statement) || macro.arguments.some((argument) => argument.name === name)),
    );
    if (!isNamed) rewrite.insert(statement.file, statement.start, "private_class_method ");
  }
}

function dropBareVisibility(rewrite: Rewrite, klass: Declaration): void {
  for (const { name, side, place, arguments: names } of klass.macros) {
    if (side === "instance" && VISIBILITY_MACROS.has(name) && names.length === 0) rewrite.remove(place);
  }
}
