/** A patch in one of Rails' load hooks waits for its class, or is made again on each reload. So must the mix-in. */
import type { Suggestion } from "mixlint/rule";
import { namePattern } from "../ruby-names.js";
import { indent, indentationAt, textOf } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";
import { usesOuterLocal } from "./closures.js";

const ON_LOAD = /^[\w:]*\.on_load[( ]+(:\w+)/;
const WAITING_BLOCK =
  /^([ \t]*)[\w:.]*\b(to_prepare|on_load|(?:before|after)_\w+|initializer|configure)\b[^#\n]* do\b/gm;

export function withinLoadBlock({ summary, code }: Suggestion, patch: WrittenMethod): Suggestion {
  const { owner, definition } = patch;
  const hook = definition?.form === "load-hook" && ON_LOAD.exec(textOf(definition.whole))?.[1];
  // A module that is made in place is within the hook already.
  if (hook && usesOuterLocal(patch)) return { summary, code };
  if (hook) {
    const receiver = String.raw`${namePattern(owner.name).source}\.`;
    const mixing = new RegExp(String.raw`^(?:${receiver}.*(?:\n|$))+`, "m");
    // One hook may run for several classes, as `:action_controller` does for `Base` and `API`.
    const onSelf = (calls: string): string => calls.replace(new RegExp(`^${receiver}`, "gm"), "");
    const wait = (calls: string): string =>
      `ActiveSupport.on_load(${hook}) do\n${indent(onSelf(calls).trimEnd())}\nend${calls.endsWith("\n") ? "\n" : ""}`;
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
