/** Rewrites an alias chain, where it stands, as a prepended module that calls `super`. */

import { messageOf } from "../../analysis/callers.js";
import { type Code, codeAt, commentsOf, conditionsOn } from "../../analysis/code.js";
import { isUnseen } from "../../analysis/hosts.js";
import { spells } from "../../analysis/idioms.js";
import { historyAfter, isInProject, type WrittenMethod } from "../../analysis/methods.js";
import { type AliasChain, aliasChainsOf } from "../../analysis/patches/alias-chains.js";
import { savingsOf } from "../../analysis/patches/savings.js";
import { holds, placeIn } from "../../analysis/places.js";
import type { Evidence, Graph, Place } from "../../graph/model.js";
import { SORBET } from "../../knowledge/modules.js";
import { HIDING_CALLS } from "../../knowledge/patching.js";
import { Draft } from "../draft.js";
import { endsLine, startsLine, textOf, withComments } from "../layout.js";
import type { Fix } from "../remedy.js";
import { enclosed } from "../write.js";
import { guardAround, namesInUse, needsOnlySuper, onlyPassesOn, scaffoldingOf, withModifiers } from "./chain-parts.js";
import { missesEarlierHosts, type PatchContext } from "./mixing.js";
import { patchModuleName, wrapperModuleName } from "./module-name.js";
import { callSuper, rewriteHead, savedMethodOf, visibilityKeyword } from "./moved-method.js";
import { inheritedConstants, outerLocals, possiblyInheritedConstants } from "./surroundings.js";

/** Why the chain cannot be rewritten where it stands. One that loops already may stand among other wrappers. */
export function whyNoChainFix(chain: AliasChain, context: PatchContext, loops = false): Evidence | undefined {
  const { wrapper, statement } = chain;
  const { graph, settings } = context;
  if (!wrapper) return because("the new body is out of sight", statement);
  if (settings.isRubyOlderThan("2.1")) return because("the project's Ruby is too old for prepend", statement);
  if (missesEarlierHosts(chain, settings, chain)) {
    return because("before Ruby 3.0, a module prepended to a module does not reach its earlier hosts", statement);
  }
  const obstacle =
    isNotPlainlyWritten(chain, wrapper) ??
    (needsOnlySuper(chain, graph) ? undefined : isTiedToClass(chain, wrapper, graph)) ??
    isChangedLater(chain) ??
    (loops ? undefined : isWrappedOtherwise(chain));
  const [name, use] = obstacle ? [] : ([...namesInUse(chain, graph)][0] ?? []);
  return obstacle ?? because(`${name} is used elsewhere`, use);
}

/** Only for a chain that `whyNoChainFix` has nothing against. */
export function fixChain(chain: AliasChain, wrapper: WrittenMethod, graph: Graph): Fix {
  const { owner, name, savedAs } = chain;
  const draft = new Draft();
  const statement = withModifiers(wrapper);
  const guard = guardAround(chain);
  const scaffolding = scaffoldingOf(chain);
  for (const code of scaffolding) if (!holds(guard, code)) draft.remove(code);
  callSuper(draft, chain, wrapper);

  const staysInClass = needsOnlySuper(chain, graph);
  if (!staysInClass) rewriteHead(draft, wrapper, name);
  const comments = (guard ? [guard] : scaffolding)
    .flatMap(commentsOn)
    .filter((each) => !holds(withComments(statement), each));
  const method = draft.print(withComments(statement));
  const code = staysInClass ? method : prependedInPlace(chain, wrapper, method, graph);
  if (staysInClass && onlyPassesOn(chain)) draft.remove(guard ?? statement);
  else draft.replace(withComments(guard ?? statement), [...comments.map(textOf), code].join("\n"));

  const mayGainBlock = !savedMethodOf(chain) && wrapper.how === "def" && !wrapper.body?.yields;
  const risks = [
    because(`${savedAs} goes, though code that we cannot see may use it`, chain.statement),
    staysInClass ? undefined : because(`${name} moves ahead of ${owner.name} in method lookup`, wrapper.place),
    mayGainBlock ? because(`super hands any block on to the original ${name}`, chain.calls[0]?.code) : undefined,
  ];
  return { edits: draft.edits(), risks: risks.filter((risk) => risk !== undefined) };
}

function prependedInPlace(chain: AliasChain, wrapper: WrittenMethod, code: string, graph: Graph): string {
  // A `module` in a block is not the class's constant but the enclosing scope's, so its name has to say more.
  const isInBody = wrapper.definition?.form === "class" || wrapper.definition?.form === "module";
  const module = isInBody ? wrapperModuleName(chain, graph) : patchModuleName(chain, graph);
  const { visibility } = chain.owner.ownMethod(chain.name, chain.side) ?? wrapper;
  const saysVisibility = HIDING_CALLS.has(withModifiers(wrapper).name ?? "") && withModifiers(wrapper).kind === "call";
  const section = saysVisibility ? undefined : visibilityKeyword({ name: chain.name, visibility });
  return `${enclosed(`module ${module}`, section, code)}\n${isSelfTheHost(wrapper) ? "" : "singleton_class."}prepend ${module}`;
}

/** Whether self, where the method is written, is the very class that holds it: in `class << self`, the singleton. */
function isSelfTheHost({ side, statement }: WrittenMethod): boolean {
  const code = codeAt(statement);
  if (side === "instance") return true;
  if (code.kind === "call") return messageOf(code).name === "define_method" && code.isSelfCall;
  return !code.receiver && !code.enclosing("block", "singleton-class")?.parent?.name?.startsWith("instance_e");
}

function commentsOn(statement: Code): Place[] {
  const comments = commentsOf(statement.file).map((comment) => placeIn(statement.file, comment));
  return comments.filter((comment) => holds(withComments(statement), comment));
}

function because(message: string, place: Place | undefined | false): Evidence | undefined {
  return place ? { message, place } : undefined;
}

function isNotPlainlyWritten(chain: AliasChain, wrapper: WrittenMethod): Evidence | undefined {
  const { owner, name, statement, calls } = chain;
  const isOutside =
    wrapper.definition?.declaration !== owner || wrapper.owner !== owner || wrapper.place.file !== statement.file;
  const isByCall = wrapper.isDeferred || wrapper.triggeredAt !== undefined;
  const isEntangled = (code: Code): boolean =>
    code.role !== "statement" ||
    code.file !== statement.file ||
    !(startsLine(code) && endsLine(code)) ||
    (/^(?:remove_method|undef)/.test(code.name ?? "") && code.arguments.length > 1);
  const isOptional =
    wrapper.name !== name &&
    chain.replacement.isConditional &&
    conditionsOn(codeAt(statement)).some((each) => !spells(each, chain.savedAs));
  return (
    because("the chain is made by a method or a hook, where no module can be written", isByCall && wrapper.place) ??
    because("its parts stand in different bodies or branches", (isOutside || isOptional) && wrapper.place) ??
    because(
      "this statement does more than build the chain",
      [...scaffoldingOf(chain), withModifiers(wrapper)].find(isEntangled),
    ) ??
    because("the saved method is bound to another object", calls.find(({ isOnSelf }) => !isOnSelf)?.code) ??
    because("it calls super too, which passes the saved method by", !!wrapper.body?.supers.length && wrapper.place)
  );
}

/** What would mean something else in a module. */
function isTiedToClass(chain: AliasChain, wrapper: WrittenMethod, graph: Graph): Evidence | undefined {
  const code = codeAt(wrapper.statement);
  const statement = withModifiers(wrapper);
  const before = statement.parent?.children.findLast(({ end }) => end <= statement.start);
  const classVariable = code.inside("variable").find(({ name }) => name?.startsWith("@@"));
  const [constant] = [...inheritedConstants(wrapper), ...possiblyInheritedConstants(wrapper, graph)];
  const local = outerLocals(wrapper).find(({ name }) => name !== chain.savedAs);
  // `memoize :name` or `ruby2_keywords :name` below the wrapper would fall to the original.
  const macro = chain.owner.macros.find(
    ({ name, place, arguments: list }) =>
      place.file === code.file &&
      place.start >= code.end &&
      !HIDING_CALLS.has(name) &&
      !name.startsWith("alias_method") &&
      list.some((argument) => argument.kind === "symbol" && argument.name === chain.name),
  );
  return (
    because("it defines another method, which would go to the module", code.inside("def")[0]) ??
    because(`${classVariable?.name} belongs to the class`, classVariable) ??
    because(`a module would not find ${constant?.name}, if that is inherited`, constant) ??
    because(`a module would not see the local ${local?.name}`, local) ??
    because("its signature would stay behind", before?.name === SORBET.signature && before) ??
    because(`${macro?.name} would apply to the original`, macro?.place) ??
    sharesVariable(chain, wrapper)
  );
}

/** As a mix-in, the wrapper would collide with another that assigns one of its instance variables. */
function sharesVariable({ owner }: AliasChain, wrapper: WrittenMethod): Evidence | undefined {
  const assignedBy = ({ body }: WrittenMethod): string[] =>
    body?.variables.flatMap(({ name, write }) => (write ? name : [])) ?? [];
  const mixins = owner.ancestors.filter((ancestor) => ancestor !== owner && ancestor.kind === "module");
  const others = [...aliasChainsOf(owner).map((other) => other.wrapper), ...mixins.flatMap(({ methods }) => methods)];
  const assigned = assignedBy(wrapper);
  const rival = others
    .filter(isInProject)
    .find((other) => other !== wrapper && assignedBy(other).some((name) => assigned.includes(name)));
  return because(`as a mix-in it would share an instance variable with ${rival?.name}`, rival?.place);
}

/** An alias of a method that a prepended module wraps overflows the stack, and a later `def` would no longer win. */
function isChangedLater({ name, replacement }: AliasChain): Evidence | undefined {
  const change = historyAfter(replacement).find(
    (method) => method.how !== "visibility" && (method.name === name || method.aliasOf === name),
  );
  return because(`${name} is aliased or defined again later`, change?.place);
}

function isWrappedOtherwise({ owner, name, side, statement }: AliasChain): Evidence | undefined {
  const saving = savingsOf(owner).find(
    (other) => other.name === name && other.side === side && !holds(statement, other.statement),
  );
  const copy = owner.methodHistory.find((method) => method.how === "module_function" && method.name === name);
  const prepend = owner.mixins.find(
    ({ kind, module, side: mixedSide }) =>
      kind === "prepend" && mixedSide === side && (isUnseen(module) || module.findMethods(name, "instance").length > 0),
  );
  return (
    because(`${name} is copied here too`, saving?.statement ?? copy?.place) ??
    because(`${prepend?.module.name} may wrap ${name} too, and the order would change`, prepend?.place)
  );
}
