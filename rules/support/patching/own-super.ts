/** A patch's own `super` passes the original by. From a prepended module it would reach the original instead. */
import type { MethodBody, Parameter, SuperCall } from "mixlint/rule";
import { isDefinable } from "../ruby-names.js";
import { type Replacement, textIn, textOf } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";
import type { PatchEffect } from "./patch-effect.js";

export interface Bypass {
  readonly replacements: readonly Replacement[];
  /** The private method that the replacements call. */
  readonly helper: string;
}

const SPELLINGS: Partial<Record<Parameter["kind"], (name: string) => string>> = {
  required: (name) => name,
  optional: (name) => name,
  rest: (name) => `*${name}`,
  keyword: (name) => `${name}: ${name}`,
  "keyword-rest": (name) => `**${name}`,
  block: (name) => `&${name}`,
};

/** A class whose methods we cannot list may have its own, and the helper is right either way. */
export function passesOriginalBy({ owner, body, how }: WrittenMethod, effect: PatchEffect): boolean {
  if (how === "alias" || !body?.supers.length) return false;
  return effect.kind === "replaces" ? (effect.replaced?.owner ?? owner) === owner : effect.kind === "defines";
}

/** Absent where some `super` hands on what has no name. */
export function bypassOf(patch: WrittenMethod, module: string, host: string): Bypass | undefined {
  const { name, body, statement, how } = patch;
  if (how !== "def" || !body || !isDefinable(name)) return undefined;
  if (/defined\?[( ]*super/.test(textOf(statement))) return undefined;

  const finder = `inherited_${name.replace(/\W/g, "") || "operator"}_method`;
  const replacements: Replacement[] = [];
  for (const call of body.supers) {
    const args = argumentsOf(call, body, patch);
    if (args === undefined) return undefined;
    replacements.push({
      start: call.start,
      end: call.argumentList?.end ?? call.start + "super".length,
      text: `${finder}.call(${args})`,
    });
  }
  const helper = `# What super reached from within ${patch.owner.name}: the method behind its own.
private def ${finder}
  found = ${module}.instance_method(:${name}).bind(self).super_method
  found.owner == ${host} ? found.super_method : found
end`;
  return { replacements, helper };
}

function argumentsOf(call: SuperCall, body: MethodBody, { statement: { file } }: WrittenMethod): string | undefined {
  const block = body.parameters.find(({ kind }) => kind === "block");
  const hasLiteralBlock = /^ *(?:do\b|\{)/.test(file.text.slice(call.argumentList?.end ?? call.start + "super".length));
  if (hasLiteralBlock || (body.yields && !block) || block?.name === "") return undefined;

  if (call.argumentList) {
    const written = textIn(file, call.argumentList)
      .replace(/^\(([\s\S]*)\)$/, "$1")
      .trim()
      .replace(/,$/, "");
    if (/\bsuper\b/.test(written)) return undefined;
    const handsOnBlock = block && !/(?:^|,)\s*&/.test(written);
    return [written, handsOnBlock ? `&${block.name}` : ""].filter(Boolean).join(", ");
  }
  const spelled = body.parameters.map(({ kind, name }) => name && SPELLINGS[kind]?.(name));
  return spelled.every(Boolean) ? spelled.join(", ") : undefined;
}
