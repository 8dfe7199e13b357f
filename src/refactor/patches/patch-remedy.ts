/** What to write in place of a patch on someone else's class. */

import { codeAt } from "../../analysis/code.js";
import { isInProject, isRemoval, isWritten, type WrittenMethod } from "../../analysis/methods.js";
import { type AliasChain, aliasChainsOf } from "../../analysis/patches/alias-chains.js";
import { usesActiveSupport } from "../../analysis/patches/dependencies.js";
import { type Patch, patchesOn } from "../../analysis/patches/patches.js";
import { holds } from "../../analysis/places.js";
import { listOf, underscore } from "../../base/words.js";
import type { Graph, Method } from "../../graph/model.js";
import { BASE_CLASS_NAME, NEVER_EXTENDED, PROTOCOL_METHOD } from "../../knowledge/patching.js";
import { Draft } from "../draft.js";
import { locationOf } from "../layout.js";
import type { Remedy } from "../remedy.js";
import { enclosed, paragraphs } from "../write.js";
import { asPrependedModule, chainFix } from "./chain-remedy.js";
import {
  type Advice,
  asSuggestion,
  callsOnOwner,
  handingToEarlierHosts,
  hostOf,
  missesEarlierHosts,
  notesOnMoving,
  onSide,
  type PatchContext,
} from "./mixing.js";
import { patchModuleName } from "./module-name.js";
import { forwarding, passOriginalBy, rewriteHead, selfCall, visibilityKeyword } from "./moved-method.js";
import { hiddenBehindModule, madeTogether, movedMacro, printedOnSelf, switchedModule } from "./odd-patches.js";
import { detach, homeFor, outerLocals } from "./surroundings.js";

/** A mix-in or a refinement for a patch that is written into the class. Only an alias chain gets a fix. */
export function moduleInsteadOfPatch(patch: Patch, context: PatchContext): Remedy {
  return {
    suggest: () => asSuggestion(adviceOn(leaderOf(patch, context.graph), context), context.settings),
    ...(patch.chain && chainFix(patch.chain, context)),
  };
}

/** The patch whose suggestion mends this one too: `save` for `save_with_audit`, or the first that one call makes. */
function leaderOf(patch: Patch, graph: Graph): Patch {
  const { target, method } = patch;
  const patches = patchesOn(target, graph);
  const chain = aliasChainsOf(target).find(({ wrapper }) => wrapper === method);
  if (chain) return { ...(patches.find(({ symbol }) => symbol === chain.symbol) ?? patch), chain };
  if (method.how !== "attr" && method.how !== "macro") return patch;
  const made = madeTogether(method);
  const together = patches.filter((other) => made.includes(other.method));
  return together.find(({ effect }) => effect !== "adds") ?? together[0] ?? patch;
}

function adviceOn(patch: Patch, context: PatchContext): Advice {
  const { method, chain } = patch;
  const name = patchModuleName(method, context.graph);
  if (chain) return asWrapper(patch, chain, name, context);
  if (isRemoval(method)) return hiddenBehindModule(method, name, context);
  const switched = switchedModule(method, name, context);
  if (switched) return switched;

  const isClosure = method.how === "define_method" && outerLocals(method).length > 0;
  if (isClosure) return asModuleInPlace(method);
  const { sentences, ...rest } = method.how === "macro" ? movedMacro(method, context) : asModule(patch, name, context);
  const timing = (method.isConditional || method.isDeferred) && "Mix it in only where the patch is made now.";
  return { ...rest, sentences: [...sentences, timing, ...notesOnMoving(method), ...notesOnAliases(method)] };
}

function asWrapper(patch: Patch, chain: AliasChain, name: string, context: PatchContext): Advice {
  // A chain that saved the gem's prepended method was meant to stand in front of it.
  const place = chain.alias?.original === patch.outrankedBy ? undefined : placeBehind(patch, context);
  const { sentences, code } = asPrependedModule(chain, name, context, place?.mixIn);
  const others = aliasChainsOf(chain.owner)
    .filter(({ symbol, statement }) => symbol === chain.symbol && !holds(chain.statement, statement))
    .map(({ statement }) => locationOf(statement));
  return {
    sentences: [
      place?.summary ?? "Move it to a module and prepend that, so that super reaches the original.",
      ...sentences,
      others.length > 0 && `Do the same at ${listOf(others)}: an alias chain cannot follow a prepend.`,
    ],
    code: code + (place ? "" : forOneObject(chain.replacement, name)),
    caveat: place?.caveat,
  };
}

function asModule(patch: Patch, name: string, context: PatchContext): Advice {
  const { target, method, effect, original, isTargetKnown } = patch;
  const { graph, settings } = context;
  const written = method.how === "module_function" && isWritten(method.original) ? method.original : method;
  const { path, write } = homeFor(name, written, graph);
  const draft = new Draft();
  const mayReplaceOwn = original
    ? original.owner === target || !isTargetKnown
    : !isTargetKnown || effect === "replaces";
  const passesBy = written.how !== "alias" && Boolean(written.body?.supers.length) && mayReplaceOwn;
  const helper = passesBy ? passOriginalBy(draft, written, path, hostOf(method)) : undefined;
  const hint =
    effect === "replaces" &&
    written.body?.supers.length === 0 &&
    `# Call super to reach the original ${method.name}.\n`;
  // The copy that `module_function` makes is patched too.
  const hasCopy = target.methodHistory.some((copy) => copy.how === "module_function" && copy.original === method);
  const body = paragraphs(
    !hasCopy && visibilityKeyword(method),
    (hint || "") + printed(written, draft, context),
    helper,
  );
  const mixing = (call: string): string => {
    const calls = callsOnOwner(method, [call, ...(hasCopy ? [`singleton_class.prepend(${path})`] : [])]);
    return missesEarlierHosts(method, settings) ? `${calls}\n${handingToEarlierHosts(target, path)}` : calls;
  };
  const prepending = mixing(onSide(method, `prepend(${path})`));

  const place = placeBehind(patch, context);
  if (place)
    return { sentences: [place.summary], code: write(body, place.mixIn?.(path) ?? prepending), caveat: place.caveat };
  if (effect !== "adds" || !isTargetKnown || hasCopy) {
    const whose = effect === "adds" ? "any original" : "the original";
    const aim = passesBy ? `${whose} stays. Its super has to go on passing that by` : `super reaches ${whose}`;
    return {
      sentences: [`Move it to a module and prepend that, so that ${aim}.`],
      code: write(body, prepending + forOneObject(method, path)),
      caveat:
        passesBy && !helper ? `As written, its super reaches any ${patch.symbol} that it passed by before.` : undefined,
    };
  }
  const shows = `Move it to a mix-in, which shows in ${target.name}'s ancestors`;
  // An included module would stand behind a gem's method of that name, and the gem would not see a refinement.
  if (usesActiveSupport(graph)) {
    const reason = `Prepend that, so that it still wins if a gem defines ${method.name} too.`;
    return { sentences: [`${shows}.`, reason], code: write(body, prepending) };
  }
  if (canRefine(method, graph)) return asRefinement(method, name, body);
  const including = mixing(`${method.side === "instance" ? "include" : "extend"}(${path})`);
  return { sentences: [`${shows} and cannot overwrite its methods.`], code: write(body, including) };
}

function printed(method: WrittenMethod, draft: Draft, { settings }: PatchContext): string {
  const { how, name, aliasOf = name } = method;
  if (how === "attr") return printedOnSelf(method);
  if (how === "alias") return forwarding(name, (args) => selfCall(aliasOf, args), settings);
  if (how === "module_function") return forwarding(name, (args) => `super(${args})`, settings);
  rewriteHead(draft, method, name);
  detach(draft, method);
  return draft.print(codeAt(method.statement));
}

/** Where a method of the gem's comes first, a plain `prepend` would put the patch ahead of it. */
function placeBehind({ target, name, side, outrankedBy, method }: Patch, { settings }: PatchContext) {
  if (!outrankedBy?.place) return undefined;
  const where = `${locationOf(outrankedBy.place)} of the ${outrankedBy.place.file.gem} gem`;
  if (outrankedBy.owner === target) {
    return {
      summary: `Delete it: ${name} is defined again at ${where}, which loads later, so the patch does not run.`,
      mixIn: (path: string) => `# Only if it is meant to take effect:\n# ${hostOf(method)}.prepend(${path})`,
    };
  }
  const line = target.findMethods(name, side);
  const nearest = line[line.findIndex(({ owner }) => owner === target) - 1]?.owner ?? outrankedBy.owner;
  if (nearest.mixedInto.length === 1 && !settings.isRubyOlderThan("3.0")) {
    return {
      summary: `Move it to a module and include that in ${nearest.name}, so that it stays behind that and ahead of the original.`,
      mixIn: (path: string) => `${nearest.name}.include(${path})`,
    };
  }
  return {
    summary: "Move it to a module and prepend that, so that super reaches the original.",
    caveat: `It then runs before ${outrankedBy.symbol} (${where}), unless it is prepended before that module is.`,
  };
}

function asModuleInPlace(method: WrittenMethod): Advice {
  const draft = new Draft();
  rewriteHead(draft, method);
  const object = method.isDeferred ? objectToExtend(method) : undefined;
  const call = object ? `${object}.extend` : `${hostOf(method)}.prepend`;
  const advice = object ? "Extend only the object that needs it" : "Prepend a module";
  return {
    sentences: [`${advice}, in the same place, so that the block keeps its locals.`],
    code: `${enclosed(`${call}(Module.new do`, visibilityKeyword(method), draft.print(codeAt(method.statement)))})`,
  };
}

function asRefinement({ owner, name }: WrittenMethod, module: string, body: string): Advice {
  const refinement = enclosed(`module ${module}`, enclosed(`refine ${owner.name} do`, body));
  return {
    sentences: [`Make it a refinement, so that only the files that ask for it see ${name}.`],
    code: paragraphs(refinement, `# In each file that calls ${name}:\nusing ${module}`),
  };
}

/** A refinement is not seen by a view, by the class's other patches, or by a call that may land on any object. */
function canRefine({ owner, side, name, body }: WrittenMethod, graph: Graph): boolean {
  if (owner.origin !== "core" || owner.kind !== "class" || owner.name === "Object") return false;
  if (side !== "instance" || PROTOCOL_METHOD.test(name) || owner.findMethods(name, side).length > 1) return false;
  const isEntangled = (sibling: Method): boolean =>
    sibling.aliasOf === name ||
    Boolean(sibling.body?.calls.some((call) => call.name === name)) ||
    Boolean(body?.calls.some((call) => call.name === sibling.name));
  const siblings = owner.methodHistory.filter((sibling) => sibling.name !== name && isInProject(sibling));
  return !siblings.some(isEntangled) && !graph.files.some(({ kind }) => kind === "template");
}

/** An alias of the patch must find the module in place, and an alias of the original must not. */
function notesOnAliases(method: WrittenMethod): (string | false)[] {
  const { owner, name, side } = method;
  const history = owner.methodHistory.filter(isInProject);
  const aliases = history.filter((alias) => alias.aliasOf === name && alias.name !== name && alias.side === side);
  const spelled = (alias: WrittenMethod): string => `the alias ${alias.name} (${locationOf(alias.place)})`;
  const ofPatch = aliases.filter(({ original }) => original === method);
  const saving = aliases.find((alias) => history.indexOf(alias) < history.indexOf(method) && !alias.isDeferred);
  return [
    ofPatch.length > 0 && `Mix it in before ${listOf(ofPatch.map(spelled))}, which must find ${name}.`,
    saving !== undefined && `Keep ${spelled(saving)} ahead of it, so that it saves the original.`,
  ];
}

function forOneObject(method: WrittenMethod, module: string): string {
  const object = objectToExtend(method);
  return object ? `\n# Or, for one object alone: ${object}.extend(${module})` : "";
}

/** A name for one instance, where the project can get hold of one and extend it before the method runs. */
function objectToExtend({ owner, side, name }: WrittenMethod): string | undefined {
  const { kind, origin, shortName, ancestors, subclasses } = owner;
  if (side !== "instance" || kind === "module" || name.startsWith("initialize")) return undefined;
  if (BASE_CLASS_NAME.test(shortName) || ancestors.some((each) => NEVER_EXTENDED.has(each.name))) return undefined;
  // A gem builds most of its objects out of the project's reach.
  const isAtHand =
    origin === "core" ||
    (subclasses.length === 0 && owner.uses.some((use) => use.kind === "new" && !use.place.file.isTest));
  return isAtHand ? underscore(shortName) : undefined;
}
