/** The suggestion and the fix for a broken module function, in the configured style. */
import type { Definition, Edit, Fix, Method, ModuleStyle, Suggestion } from "mixlint/rule";
import { exampleCall } from "../example-call.js";
import { listOf } from "../ruby-names.js";
import { contains } from "../source-text.js";
import type { Rewrite } from "../to-module/rewrite.js";
import { isTooLong, sketchBody, sketchFunctions, sketchMethod, sketchPlace } from "../to-module/sketch.js";
import { asPlainDef, isInRailsHelper, isOnSelf, type WrittenMethod } from "../written-method.js";
import { helpersOf, withCopiedHelpers, withExtendSelf, withFreshCopy } from "./cures.js";

export interface Remedy {
  suggest(): Suggestion;
  fix(): Fix | undefined;
}

/** `extend self` stands in wherever the configured style cannot reach a helper. */
export function remedyForHelpers(fn: WrittenMethod, style: ModuleStyle): Remedy {
  const helpers = [...helpersOf(fn)];
  const names = listOf(helpers.map(({ name }) => name));
  const need = needOfHost(fn, helpers);
  if (need) return { suggest: () => asMixinMethod(fn, need), fix: () => undefined };

  const copies = style === "module_function" || style === "def_self" ? withCopiedHelpers(fn) : undefined;
  if (!copies || copies.obstacle) return byExtendSelf(fn, `so that ${fn.name} can reach ${names}`);

  const fix = (): Fix | undefined => fixBy(copies, `${fn.symbol} starts to run ${names}, with the module as self`);
  if (style === "def_self" && helpers.every(({ how }) => how === "def")) {
    return { suggest: () => asSingletonMethods(fn, helpers), fix };
  }
  return { suggest: () => suggestion(fn, copies, `Give the module its own private copy of ${names}.`), fix };
}

export function remedyForStaleCopy(fn: WrittenMethod, redefinition: WrittenMethod, style: ModuleStyle): Remedy {
  const stranded = helpersOf(fn, redefinition).size > 0;
  if (style === "extend_self" || stranded) return byExtendSelf(fn, "which copies nothing that could go stale");
  const rewrite = withFreshCopy(redefinition);
  return {
    suggest: () => suggestion(fn, rewrite, `Copy ${fn.name} again after its new definition.`),
    fix: () => fixBy(rewrite, `${fn.symbol} starts to run the new definition, which becomes private to includers`),
  };
}

export function byExtendSelf(fn: WrittenMethod, benefit: string): Remedy {
  return {
    suggest: () => suggestion(fn, withExtendSelf(fn), `Use extend self, ${benefit}.`),
    fix: () =>
      fixBy(
        withExtendSelf(fn),
        `${fn.owner.name} gains all its instance methods, and its functions are public in includers`,
      ),
  };
}

/** A method that the function or its helpers expect of an includer. No copy on the module could reach that. */
function needOfHost(fn: WrittenMethod, helpers: readonly Method[]): string | undefined {
  const { owner } = fn;
  // An `include` in a block, as in an example group, has no host that we can name. Nor has a Rails helper.
  const hasHost = owner.mixedInto.length > 0 || owner.uses.some(({ kind }) => kind === "mixed-in");
  if (!hasHost && !isInRailsHelper(fn)) return undefined;
  const reached = new Set([...helpers, fn]);
  for (const { body } of reached) {
    for (const { name } of body?.calls.filter(isOnSelf) ?? []) {
      const callee = owner.findMethods(name, "singleton")[0] ?? owner.findMethods(name, "instance")[0];
      if (!callee) return name;
      if (callee.owner === owner) reached.add(callee);
    }
  }
  return undefined;
}

function asMixinMethod(fn: WrittenMethod, need: string): Suggestion {
  const note = `# An instance method alone: the module itself has no ${need}.`;
  const change =
    fn.how === "module_function" ? `Drop module_function for ${fn.name}` : `Make ${fn.name} a plain instance method`;
  return {
    summary: `${change}, and call it through an includer, since it needs ${need}.`,
    code: sketchBody(`module ${fn.owner.name}`, [`${note}\n${asPlainDef(fn.original ?? fn)}`]),
  };
}

function fixBy(rewrite: Rewrite, unsafeBecause: string): Fix | undefined {
  return rewrite.obstacle ? undefined : { edits: rewrite.edits(), unsafeBecause };
}

function suggestion(fn: WrittenMethod, rewrite: Rewrite, summary: string): Suggestion {
  const edits = rewrite.edits();
  const whole = changedDefinitions(fn, edits);
  const code = whole === "" || isTooLong(whole) ? abridged(fn, edits) : whole;
  return { summary, code: `${code}\n\n${usage(fn)}` };
}

/** Those that change, and the one that holds the function's latest body. */
function changedDefinitions({ owner, name }: WrittenMethod, edits: readonly Edit[]): string {
  const home = owner.ownMethod(name, "instance")?.definition;
  const isChanged = ({ whole }: Definition): boolean =>
    edits.some(({ place }) => place.file === whole.file && contains(whole, place));
  return owner.definitions
    .filter((definition) => definition === home || isChanged(definition))
    .map(({ whole }) => sketchPlace(whole, edits))
    .join("\n\n");
}

/** For a long module: only the lines that are new, with the function that they mend. */
function abridged(fn: WrittenMethod, edits: readonly Edit[]): string {
  const added = edits.flatMap(
    ({ text }) => text.match(/extend self|(?:module_function|private_class_method) :\S+/g) ?? [],
  );
  const source = fn.how === "module_function" ? fn.owner.ownMethod(fn.name, "instance") : fn;
  const method = source ? sketchMethod(source) : "";
  const isExtended = added.includes("extend self") || added.length === 0;
  const opening = fn.how === "module_function" ? "extend self # in place of module_function" : "extend self";
  return sketchBody(`module ${fn.owner.name}`, isExtended ? [opening, method] : [method, added.join("\n")]);
}

function asSingletonMethods(fn: WrittenMethod, helpers: readonly Method[]): Suggestion {
  const code = sketchFunctions(fn.owner.name, [asPlainDef(fn.original ?? fn)], helpers.map(asPlainDef), "def_self");
  return {
    summary: `Define ${listOf(helpers.map(({ name }) => name))} on the module too.`,
    code: `${code}\n\n${usage(fn)}`,
  };
}

function usage({ owner, name, body }: WrittenMethod): string {
  return exampleCall(owner.name, name, body?.parameters);
}
