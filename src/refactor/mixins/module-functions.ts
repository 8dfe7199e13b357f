/** The suggestion and the fix for a call on a module that misses its method, in the configured style. */

import { type Code, codeAt } from "../../analysis/code.js";
import { mixinsBringing } from "../../analysis/hosts.js";
import { isInProject, type WrittenMethod } from "../../analysis/methods.js";
import { strandedCallsIn } from "../../analysis/mixins/module-functions.js";
import { namesSentBy } from "../../analysis/mixins/reach.js";
import { ownDefinitions } from "../../analysis/own-code.js";
import { holds } from "../../analysis/places.js";
import { listOf } from "../../base/words.js";
import type { Declaration, Evidence, Graph, Method } from "../../graph/model.js";
import { HELPERS_FOLDER } from "../../knowledge/mixins.js";
import { SECTION_OPENERS } from "../../knowledge/modules.js";
import type { ModuleStyle } from "../../project/config/options.js";
import { Draft } from "../draft.js";
import { textOf } from "../layout.js";
import type { Remedy } from "../remedy.js";
import { defOf, isTooLong, reopened, usageOf } from "../sketch.js";
import { finished, paragraphs, symbolLiteral } from "../write.js";

interface Cure {
  readonly summary: string;
  readonly risk: string;
  /** The new lines alone, for a module that is too long to show. */
  readonly gist: string;
  /** Gives what stands in its way, if anything does. */
  write(draft: Draft): Evidence | undefined;
}

/** For a function whose helpers are left behind. `extend self` stands in wherever the style cannot reach one. */
export function reachHelpers(fn: WrittenMethod, graph: Graph, style: ModuleStyle): Remedy {
  const helpers = [...helpersOf(fn, graph, fn)];
  const names = listOf(helpers.map(({ name }) => name));
  const need = needOfHost(fn.owner, [fn, ...helpers]);
  if (need) return throughHost(fn, need);
  // `module_function` would hide a public helper from includers, and cannot be trusted with an inherited one.
  const canCopy = helpers.every(({ owner, visibility }) => owner === fn.owner && visibility === "private");
  if (!canCopy || style === "auto" || style === "extend_self")
    return extendSelf(fn, `so that ${fn.name} can reach ${names}`);

  const summary = `Give the module its own private copy of ${names}.`;
  const remedy = remedyBy(
    fn,
    copying(helpers, true, summary, `${fn.symbol} starts to run ${names}, with the module as self`),
  );
  if (style !== "def_self" || helpers.some(({ how }) => how !== "def")) return remedy;
  const code = (): string =>
    reopened(
      fn.owner,
      defOf(fn, "self."),
      ...helpers.map((helper) => `private_class_method ${defOf(helper, "self.")}`),
    );
  return {
    ...remedy,
    suggest: () => ({
      summary: `Define ${names} on the module too.`,
      code: finished(paragraphs(code(), usageOf(fn.owner, fn))),
    }),
  };
}

/** For a function that was defined again after it was copied. */
export function copyAgain(fn: WrittenMethod, redefinition: WrittenMethod, graph: Graph, style: ModuleStyle): Remedy {
  if (style === "extend_self" || helpersOf(fn, graph, redefinition).size > 0)
    return extendSelf(fn, "which copies nothing that could go stale");
  const risk = `${fn.symbol} starts to run the new definition, which becomes private to includers`;
  return remedyBy(fn, copying([redefinition], false, `Copy ${fn.name} again after its new definition.`, risk));
}

/** For an instance method that is called on the class or module itself. */
export function answerItself(callee: Declaration, method: WrittenMethod, style: ModuleStyle): Remedy {
  const need = callee.kind === "module" && needOfHost(callee, [method]);
  if (need) return throughHost(method, need);
  const [mixin] = mixinsBringing({ declaration: callee, side: "instance" }, method.owner);
  if (mixin && !mixin.triggeredAt && !mixin.place.file.gem) {
    const gist = `extend ${textOf(mixin.place)}`;
    const write = (draft: Draft): Evidence | undefined => addLines(draft, codeAt(mixin.statement), gist);
    const risk = `${callee.name} itself gains every method of ${mixin.module.name}, and runs its extended hook`;
    return remedyBy(
      method,
      { summary: `Use \`${gist}\`, since include serves only instances.`, risk, gist, write },
      callee,
    );
  }
  const hasCopies = callee.methods.some(({ how }) => how === "module_function");
  const prefersCopy = style === "auto" ? hasCopies : style !== "extend_self";
  const isAlone = !namesSentBy(method).some(
    (name) => callee.findMethods(name, "instance").length > callee.findMethods(name, "singleton").length,
  );
  if (!prefersCopy || !isAlone || method.owner !== callee)
    return extendSelf(method, `so that ${callee.name} has ${method.name} itself`, callee);
  const summary = `Make ${method.name} a module function.`;
  return remedyBy(method, copying([method], false, summary, `${method.name} becomes private to includers`));
}

export function extendSelf(fn: WrittenMethod, benefit: string, module = fn.owner): Remedy {
  const cure: Cure = {
    summary: `Use extend self, ${benefit}.`,
    risk: `${module.name} gains all its instance methods, and its functions are public in includers`,
    gist: fn.how === "module_function" ? "extend self # in place of module_function" : "extend self",
    write: (draft) => writeExtendSelf(draft, module, fn),
  };
  return remedyBy(fn, cure, module);
}

function remedyBy(fn: WrittenMethod, cure: Cure, module = fn.owner): Remedy {
  const drafted = (): [Draft, Evidence | undefined] => {
    const draft = new Draft();
    return [draft, cure.write(draft)];
  };
  return {
    suggest: () => {
      const [draft, obstacle] = drafted();
      const latest = module.ownMethod(fn.name, "instance") ?? fn;
      const places = [latest.statement ?? fn.statement, ...draft.edits().map(({ place }) => place)];
      const bodies = ownDefinitions(module).filter(({ whole }) => places.some((place) => holds(whole, place)));
      const whole = paragraphs(...bodies.map((body) => draft.print(codeAt(body.whole))));
      const method = latest.owner === module && defOf(latest, latest.side === "singleton" ? "self." : "");
      const gist = cure.gist.startsWith("extend") ? [cure.gist, method] : [method, cure.gist];
      const code = obstacle || whole === "" || isTooLong(whole) ? reopened(module, ...gist) : whole;
      return { summary: cure.summary, code: finished(paragraphs(code, usageOf(module, fn))) };
    },
    fix: () => {
      const [draft, obstacle] = drafted();
      return obstacle ? undefined : { edits: draft.edits(), risks: [{ message: cure.risk }] };
    },
    whyNoFix: () => drafted()[1],
  };
}

/** The instance methods that `source` needs in order to run as this function, directly or through one another. */
function helpersOf(fn: WrittenMethod, graph: Graph, source: Method): Set<WrittenMethod> {
  const calledBy = (method: Method): WrittenMethod[] =>
    strandedCallsIn(fn, graph, method).flatMap(({ helper, doubt }) => (doubt ? [] : helper));
  const helpers = new Set(calledBy(source));
  for (const helper of helpers) for (const next of calledBy(helper)) helpers.add(next);
  return helpers;
}

/** A method that these expect of an includer. No copy on the module could reach that. */
function needOfHost(module: Declaration, methods: readonly Method[]): string | undefined {
  // An `include` in a block, as in an example group, has no host that we can name. Nor has a Rails helper.
  const isHelper = module.definitions.some(({ place }) => HELPERS_FOLDER.test(place.file.path));
  if (!isHelper && module.mixedInto.length === 0 && !module.uses.some(({ kind }) => kind === "mixed-in"))
    return undefined;
  const reached = new Set(methods);
  for (const method of reached) {
    for (const name of namesSentBy(method)) {
      const callee = module.findMethods(name, "singleton")[0] ?? module.findMethods(name, "instance")[0];
      if (!callee) return name;
      if (callee.owner === module) reached.add(callee);
    }
  }
  return undefined;
}

function throughHost(fn: WrittenMethod, need: string): Remedy {
  const changes = {
    module_function: `Drop module_function for ${fn.name}`,
    def: `Make ${fn.name} a plain instance method`,
  };
  const change =
    fn.side === "instance" ? `Leave ${fn.name} as it is` : changes[fn.how === "def" ? "def" : "module_function"];
  return {
    suggest: () => ({
      summary: `${change}, and call it through an includer, since it needs ${need}.`,
      code: finished(reopened(fn.owner, `# An instance method alone: the module itself has no ${need}.\n${defOf(fn)}`)),
    }),
    whyNoFix: () => ({ message: `${fn.name} needs ${need}, which only an includer has`, place: fn.place }),
  };
}

function copying(methods: readonly WrittenMethod[], isPrivate: boolean, summary: string, risk: string): Cure {
  const macros = isPrivate ? ["module_function", "private_class_method"] : ["module_function"];
  const linesFor = ({ name }: Method): string => macros.map((macro) => `${macro} ${symbolLiteral(name)}`).join("\n");
  const write = (draft: Draft): Evidence | undefined =>
    methods.map((method) => addLines(draft, codeAt(method.statement), linesFor(method))).find(Boolean);
  return { summary, risk, gist: methods.map(linesFor).join("\n"), write };
}

/** Below the statement of a class or module body that is, or is a modifier of, this code. */
function addLines(draft: Draft, code: Code, lines: string): Evidence | undefined {
  const statement = code.role === "argument" ? code.parent : code;
  const body = statement?.parent?.parent;
  if (!statement || code.file.gem || (body?.kind !== "module" && body?.kind !== "class"))
    return { message: "it does not stand directly in the module's body", place: code };
  if (statement.end < body.end && textOf(body).includes("\n")) draft.addBelow(statement, lines);
  else draft.insertAfter(statement, `; ${lines.replaceAll("\n", "; ")}`);
  return undefined;
}

/** `extend self` takes the place of every `module_function`, in each body, since it may be loaded alone. */
function writeExtendSelf(draft: Draft, module: Declaration, fn: WrittenMethod): Evidence | undefined {
  const copiers = module.macros.filter(({ name, side }) => name === "module_function" && side === "instance");
  const home = fn.owner === module && isInProject(fn) ? fn.definition : ownDefinitions(module)[0];
  const isExtended = mixinsBringing({ declaration: module, side: "singleton" }, module).length > 0;

  for (const definition of new Set([home, ...copiers.map((copier) => copier.definition)])) {
    const [top] = definition?.form === "module" ? codeAt(definition.whole).statements : [];
    if (!top) return { message: "a module function is made outside the module's body", place: fn.place };
    const calls = copiers.flatMap((each) => (each.definition === definition ? (codeAt(each.place, "call") ?? []) : []));
    const [first] = calls;
    const takesItsPlace = !isExtended && first?.arguments.length === 0 && !isInHiddenSection(first);
    if (takesItsPlace) draft.replace(first, "extend self");
    else if (!isExtended) draft.addAbove(top, top.name === "extend" ? "extend self" : "extend self\n");
    for (const call of calls.slice(takesItsPlace ? 1 : 0)) retire(draft, module, call);
  }
  return undefined;
}

/** `module_function` also made the module's copy public, which a `private` would undo. */
function retire(draft: Draft, module: Declaration, copier: Code): void {
  const wasHidden = ({ literalText }: Code): boolean => {
    const method = module.ownMethod(literalText ?? "", "instance");
    if (!isInProject(method) || method.how === "visibility") return true;
    const hiders = module.macros.filter(({ name }) => name === "private" || name === "protected");
    const isNamed = hiders.some(
      (each) => holds(each.place, method.place) || each.arguments.some(({ name }) => name === method.name),
    );
    return isNamed || isInHiddenSection(codeAt(method.statement));
  };
  const inline = copier.arguments.find(({ kind }) => kind === "def");
  const isHidden =
    inline || copier.arguments.length === 0 ? isInHiddenSection(copier) : copier.arguments.some(wasHidden);
  if (isHidden || copier.role !== "statement") draft.replaceName(copier, "public");
  else if (inline) draft.replace(copier, draft.print(inline));
  else draft.remove(copier);
}

function isInHiddenSection(code: Code): boolean {
  const section = code
    .enclosing("module")
    ?.statements.findLast(
      (each) =>
        each.end <= code.start &&
        each.arguments.length === 0 &&
        each.isSelfCall &&
        SECTION_OPENERS.includes(each.name ?? ""),
    );
  return section?.name === "private" || section?.name === "protected";
}
