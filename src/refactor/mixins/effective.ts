/** What to write for a mix-in that has no effect. */
import { codeAt, codeOf } from "../../analysis/code.js";
import { isInProject } from "../../analysis/methods.js";
import { type HiddenMethod, hasIncludedBlock, hookOf, missingSuper } from "../../analysis/mixins/effect.js";
import { takesCallsOf } from "../../analysis/mixins/misfit.js";
import { namesSentBy } from "../../analysis/mixins/reach.js";
import { isPublic, ownMethods, ownUses } from "../../analysis/own-code.js";
import { listOf } from "../../base/words.js";
import type { Declaration, Method, Mixin } from "../../graph/model.js";
import { HELPERS_FOLDER } from "../../knowledge/mixins.js";
import type { ModuleStyle } from "../../project/config/options.js";
import { Draft } from "../draft.js";
import { textOf } from "../layout.js";
import type { Remedy, Suggestion } from "../remedy.js";
import { defOf, isTooLong, reopened, usageOf } from "../sketch.js";
import { enclosed, finished, paragraphs } from "../write.js";

/** For a module that gives nothing: share its functions with the host, or drop the line. */
export function shareOrDrop(mixin: Mixin, style: ModuleStyle): Remedy {
  return {
    suggest: () => {
      const functions = ownMethods(mixin.module, "singleton").filter(isInProject);
      const first = functions.find(isPublic);
      const isShared = first && style !== "def_self" && isWorthSharing(mixin, functions);
      return isShared ? shared(mixin, first, functions, style) : dropped(mixin, first);
    },
    whyNoFix: () => ({ message: "only you know whether the host was meant to get the module's functions" }),
  };
}

function dropped({ host, module, kind, place }: Mixin, first: Method | undefined): Suggestion {
  const line = `${kind} ${textOf(place)}`;
  const call = first && usageOf(module, first);
  return {
    summary: call ? `Drop \`${line}\`, and call ${call}.` : `Drop \`${line}\`.`,
    code: paragraphs(reopened(host, `# Without \`${line}\`, which does nothing.`), call),
  };
}

function shared(mixin: Mixin, first: Method, functions: readonly Method[], style: ModuleStyle): Suggestion {
  const { host, module, kind, place } = mixin;
  const helpers = functions.filter((method) => !isPublic(method));
  const asked = functions.find(({ name }) => isAskedInVain(host, name));
  // A private copy on the module would not reach the host, nor would a private method serve the host's callers.
  const keyword = helpers.length > 0 || asked || style === "extend_self" ? "extend self" : "module_function";
  const defs = (methods: readonly Method[]): string[] => methods.map((method) => defOf(method));
  const whole = reopened(
    module,
    keyword,
    ...defs(functions.filter(isPublic)),
    helpers.length > 0 && "private",
    ...defs(helpers),
  );
  const sketch = isTooLong(whole) ? reopened(module, keyword, defOf(first), "# The other methods likewise.") : whole;
  const line = `${asked ? "extend" : kind} ${textOf(place)}`;
  return {
    summary: asked
      ? `Use extend self, and \`${line}\` in ${host.name}, so that the call of ${host.name}.${asked.name} works.`
      : `Use ${keyword}, so that ${host.name} gets ${first.name} too, or drop \`${line}\` and call ${usageOf(module, first)}.`,
    code: finished(paragraphs(sketch, reopened(host, line))),
  };
}

/** State would be split between the module and each host. Where callers name the module, copies would serve nobody. */
function isWorthSharing({ host, module, side }: Mixin, functions: readonly Method[]): boolean {
  const isPlain = ({ how, body, place }: Method): boolean =>
    how === "def" && body?.variables.length === 0 && !HELPERS_FOLDER.test(place?.file.path ?? "");
  if (!functions.every(isPlain)) return false;
  const sent = ownMethods(host, side).flatMap(namesSentBy);
  const isTaken = ({ name }: Method): boolean => host.findMethods(name, side).length > 0;
  if (functions.some((each) => isAskedInVain(host, each.name) || (!isTaken(each) && sent.includes(each.name))))
    return true;
  return (
    !functions.some(isTaken) && !ownUses(module).some(({ kind, through }) => kind === "call" && through === "constant")
  );
}

function isAskedInVain(host: Declaration, name: string): boolean {
  const isAsked = host.uses.some(({ kind, call }) => kind === "call" && call?.name === name);
  return isAsked && host.findMethods(name, "singleton").length === 0;
}

/** For hidden methods: `prepend`, or where that would break, the `super` that the host's `initialize` lacks. */
export function unhide(mixin: Mixin, methods: readonly HiddenMethod[]): Remedy {
  return {
    suggest: () => {
      const [first] = methods;
      const hasHooks = isInProject(hookOf(mixin)) || hasIncludedBlock(mixin.module);
      const isAwkward =
        hasHooks || methods.some(({ hidden, hider }) => !takesCallsOf(hidden, hider) || !takesCallsOf(hider, hidden));
      const call = isAwkward ? missingSuper(mixin, methods) : undefined;
      return first && call ? withSuper(mixin, first, call) : prepended(mixin, methods);
    },
    whyNoFix: () => ({ message: "the hidden code has never run here, so it may not suit this host" }),
  };
}

function prepended(mixin: Mixin, methods: readonly HiddenMethod[]): Suggestion {
  const { host, module, side, kind, place } = mixin;
  const lines = [`${side === "instance" ? "" : "singleton_class."}prepend ${textOf(place)}`];
  const hook = hookOf(mixin);
  const notes = [
    `Prepend it, so that its super reaches ${host.name}'s own ${listOf(methods.map(({ hider }) => hider.name))}.`,
  ];
  if (isInProject(hook)) {
    const target = side === "singleton" && kind === "include" ? "singleton_class" : "self";
    lines.push(`${textOf(place)}.${isPublic(hook) ? `${hook.name}(` : `send(:${hook.name}, `}${target})`);
    notes.push(`Call its ${hook.name} hook yourself, since prepend does not.`);
  }
  if (hasIncludedBlock(module)) notes.push("Repeat its `included do` block as `prepended do`, since prepend skips it.");
  const own =
    side === "instance" ? new Set(methods.map(({ hider }) => new Draft().print(codeAt(hider.statement)))) : [];
  return {
    summary: notes.join(" "),
    code: finished(reopened(host, lines.join("\n"), !isTooLong(paragraphs(...own)) && paragraphs(...own))),
    caveat: "That code has never run here, so check what it expects of its host.",
  };
}

function withSuper({ host, kind, place }: Mixin, { hidden, hider }: HiddenMethod, call: string): Suggestion {
  const parameters = codeOf(hider)?.parameters.map(textOf).join(", ");
  const method = enclosed(
    `def ${hider.name}${parameters ? `(${parameters})` : ""}`,
    `${call}\n# The rest stays as it is.`,
  );
  return {
    summary: `Call ${call} in ${hider.symbol}, so that ${hidden.symbol} runs too.`,
    code: reopened(host, `${kind} ${textOf(place)}`, method),
  };
}
