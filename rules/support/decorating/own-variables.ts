/** A decorator's instance variables, which as a mix-in it would share with the object. */
import type { Evidence, Graph } from "mixlint/rule";
import { namePattern } from "../ruby-names.js";
import { textOf, underscore } from "../source-text.js";
import type { Rewrite } from "../to-module/rewrite.js";
import { namesakeOf, type Wrapper } from "./wrappings.js";

/** `@title ||= super.upcase` would find the object's own `@title` set, so the mix-in's gets another name. */
export function renameClashingVariables(rewrite: Rewrite, wrapper: Wrapper, graph: Graph): boolean {
  const clashing = clashingVariables(wrapper, graph);
  const prefix = `@${underscore(wrapper.klass.shortName)}_`;
  for (const { body, statement, how } of wrapper.methods) {
    for (const { name, start } of how === "alias" ? [] : (body?.variables ?? [])) {
      if (clashing.has(name)) rewrite.replace(statement.file, { start, end: start + 1 }, prefix);
    }
  }
  return clashing.size > 0;
}

/** An attribute is tied to its variable's name, and so cannot make way. */
export function clashingAttribute(wrapper: Wrapper, graph: Graph): Evidence | undefined {
  const attributes = wrapper.methods.filter(({ how }) => how === "attr");
  const clashing = attributes.length > 0 ? clashingVariables(wrapper, graph) : undefined;
  const found = attributes.find(({ name }) => clashing?.has(`@${name.replace(/=$/, "")}`));
  return found && { message: `its own ${found.name} would overwrite that of the target`, place: found.place };
}

/** The object is taken to have a variable if its class is seen to set it, or if it is asked for that name. */
function clashingVariables(wrapper: Wrapper, graph: Graph): Set<string> {
  const { methods, names, handed } = wrapper;
  const asked = methods.flatMap(({ name, body }) => [
    ...(body?.supers.length ? [name] : []),
    ...(body?.calls ?? [])
      .filter(({ receiver }) => receiver?.name && (names.has(receiver.name) || receiver.name === handed?.name))
      .map((call) => call.name),
  ]);
  const written = methods.flatMap(({ body }) => body?.variables.filter(({ write }) => write) ?? []);
  const definitions = written.length > 0 ? (namesakeOf(wrapper, graph)?.definitions ?? []) : [];
  const clashes = (name: string): boolean =>
    asked.includes(name.slice(1)) || definitions.some(({ whole }) => isSetIn(textOf(whole), name));
  return new Set(written.map(({ name }) => name).filter((name) => !names.has(name) && clashes(name)));
}

function isSetIn(code: string, variable: string): boolean {
  return new RegExp(`${namePattern(variable).source} *(?:\\|\\|)?=[^=~]`).test(code);
}
