/** A patch in one of Rails' load hooks waits for its class, or is made again on each reload. So must the mix-in. */
import type { Suggestion } from "mixlint/rule";
import { namePattern } from "../ruby-names.js";
import { indent, indentationAt, textOf } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";

const ON_LOAD = /^[\w:]*\.on_load[( ]+(:\w+)/;
const WAITING_BLOCK =
  /^([ \t]*)[\w:.]*\b(to_prepare|on_load|(?:before|after)_\w+|initializer|configure)\b[^#\n]* do\b/gm;

export function withinLoadBlock({ summary, code }: Suggestion, patch: WrittenMethod): Suggestion {
  const { owner, definition } = patch;
  const hook = definition?.form === "load-hook" && ON_LOAD.exec(textOf(definition.whole))?.[1];
  if (hook) {
    const mixing = new RegExp(String.raw`^(?:${namePattern(owner.name).source}\..*(?:\n|$))+`, "m");
    const wait = (calls: string): string =>
      `ActiveSupport.on_load(${hook}) do\n${indent(calls.trimEnd())}\nend${calls.endsWith("\n") ? "\n" : ""}`;
    return { summary, code: code.replace(mixing, wait) };
  }
  const block = waitingBlockAround(patch);
  return { summary: block ? `${summary} Keep it within ${block}.` : summary, code };
}

function waitingBlockAround({ statement }: WrittenMethod): string | undefined {
  const above = statement.file.text.slice(0, statement.start);
  const opening = [...above.matchAll(WAITING_BLOCK)].at(-1);
  const [, margin = "", name] = opening ?? [];
  if (!opening || margin.length >= indentationAt(statement).length) return undefined;
  return new RegExp(`^${margin}end\\b`, "m").test(above.slice(opening.index)) ? undefined : name;
}
