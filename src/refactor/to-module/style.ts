/** Makes instance methods callable on the module itself, in the configured style. */

import { type Code, codeOf } from "../../analysis/code.js";
import { isPublic } from "../../analysis/own-code.js";
import type { Method } from "../../graph/model.js";
import {
  GLOBAL_FUNCTIONS,
  LEAVES_METHODS_ALONE,
  RETURNS_THE_MODULE,
  SORBET,
  VISIBILITY_CALLS,
} from "../../knowledge/modules.js";
import type { ModuleStyle } from "../../project/config/options.js";
import { startsLine } from "../layout.js";
import { enclosed, paragraphs } from "../write.js";
import { type Bodies, bodyOf, hasBlankLineBetween, isBareVisibility, sigAbove, statementOf } from "./body.js";
import type { Plan } from "./plan.js";

export type Style = Exclude<ModuleStyle, "auto">;

/** `extend self` is the one style that can always be used, so it stands in where the configured one cannot. */
export function chooseStyle({ klass, members, state }: Plan, configured: ModuleStyle): Style {
  const isPlain = (method: Method): boolean =>
    members.accessors.includes(method) ||
    (method.how === "def" && statementOf(method)?.parent?.parent === (method.definition && bodyOf(method.definition)));
  const isKnown = (name: string): boolean =>
    LEAVES_METHODS_ALONE.test(name) ||
    [VISIBILITY_CALLS, GLOBAL_FUNCTIONS, RETURNS_THE_MODULE].some((names) => names.has(name));
  const needsInstanceSide =
    !members.written.every(isPlain) ||
    klass.macros.some(({ side, name }) => side === "instance" && !isKnown(name) && !klass.ownMethod(name, "singleton"));
  if (needsInstanceSide) return "extend_self";
  if (configured !== "auto") return configured;

  const hasHelpers = members.functions.some((method) => !isPublic(method) || state.roleOf(method) === "split");
  // Sorbet does not check a `sig` on the copy that `module_function` makes.
  return hasHelpers || klass.macros.some(({ name }) => name === SORBET.signature) ? "extend_self" : "module_function";
}

/** Each body gets its own line, since it may be loaded without the others. `halves` are private methods to add. */
export function applyStyle(
  bodies: Bodies,
  functions: readonly Method[],
  halves: ReadonlyMap<Method, string>,
  style: Style,
): void {
  for (const definition of bodies.klass.definitions) {
    const body = bodyOf(definition);
    if (!body || body.kind === "singleton-class") continue;
    const own = functions.filter((method) => method.definition === definition);
    const statements = own.flatMap((method) => statementOf(method) ?? []).sort((a, b) => a.start - b.start);
    dropIdleVisibility(bodies, body, style === "extend_self" && !own.every(isPublic) ? statements : []);
    if (style !== "extend_self") moveVisibility(bodies, body, own);

    const remaining = bodies.remaining(body);
    const [top, bottom, first] = [remaining[0], remaining.at(-1), statements[0]];
    if (!top || !bottom || !first) continue;
    if (style === "extend_self") bodies.draft.addAbove(top, top.name === "extend" ? "extend self" : "extend self\n");
    if (style === "module_function") addModuleFunction(bodies, remaining, sigAbove(first) ?? first);

    const added = own.flatMap((method) => halves.get(method) ?? []);
    const opensSection = style === "extend_self" && remaining.findLast(isBareVisibility)?.name !== "private";
    if (added.length > 0) bodies.draft.addBelow(bottom, `\n${paragraphs(opensSection && "private", ...added)}`);
  }
}

function addModuleFunction({ draft }: Bodies, remaining: readonly Code[], head: Code): void {
  const before = remaining[remaining.indexOf(head) - 1];
  const needsGap = before && startsLine(head) && !hasBlankLineBetween(before, head);
  draft.addAbove(head, `${needsGap ? "\n" : ""}module_function\n`);
}

/** A bare `private` goes where it governs none of these statements. */
function dropIdleVisibility(bodies: Bodies, body: Code, governed: readonly Code[]): void {
  const words = bodies.remaining(body).filter(isBareVisibility);
  for (const [index, word] of words.entries()) {
    const end = words[index + 1]?.start ?? body.end;
    if (!governed.some(({ start }) => word.start < start && start < end)) bodies.remove(word);
  }
}

/** `private` has no effect on `def self.`, nor on the copy that `module_function` makes. */
function moveVisibility(bodies: Bodies, body: Code, functions: readonly Method[]): void {
  const named = bodies.remaining(body).filter((code) => code.isSelfCall && VISIBILITY_CALLS.has(code.name ?? ""));
  for (const call of named)
    bodies.draft.replaceName(call, `${call.name === "public" ? call.name : "private"}_class_method`);

  const symbols = bodies.symbols().filter(({ parent }) => VISIBILITY_CALLS.has(parent?.name ?? ""));
  for (const method of functions.filter((each) => !isPublic(each))) {
    const code = codeOf(method);
    const isNamed = code !== statementOf(method) || symbols.some(({ literalText }) => literalText === method.name);
    if (code && !isNamed) bodies.draft.insertBefore(code, "private_class_method ");
  }
}

/** What a new module holds. Each function and helper is given as a plain `def`. */
export interface ModuleParts {
  readonly functions: readonly string[];
  readonly helpers?: readonly string[];
  /** Statements that stand above the functions, and below them. */
  readonly above?: string;
  readonly below?: string;
}

export function moduleOf(name: string, parts: ModuleParts, configured: ModuleStyle): string {
  const { functions, helpers = [], above, below } = parts;
  const header = `module ${name}`;
  if (configured === "extend_self" || (configured === "auto" && helpers.length > 0)) {
    return enclosed(header, "extend self", above, ...functions, helpers.length > 0 && "private", ...helpers, below);
  }
  const define = (code: string): string => (configured === "def_self" ? code.replace(/^def\s+/, "def self.") : code);
  const hidden = helpers.map((code) => `private_class_method ${define(code)}`);
  const opening = configured !== "def_self" && "module_function";
  return enclosed(header, above, opening, ...functions.map(define), ...hidden, below);
}
