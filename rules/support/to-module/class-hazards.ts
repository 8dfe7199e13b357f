/** What may notice that a class has become a module. Unlike a rule, a fix has to mind the tests too. */
import type { Declaration, Graph, Settings, Use } from "mixlint/rule";
import {
  CLASS_ONLY_METHODS,
  calledName,
  callsMacro,
  hasParent,
  mixesInBehaviour,
  requiresClass,
} from "../class-needs.js";
import { counts } from "../own-code.js";
import { isPrivateConstant } from "../reachable-name.js";
import { textBefore } from "../source-text.js";
import { computedNameHazards } from "./computed-names.js";
import { generatorTemplateHazards } from "./generator-templates.js";
import type { Hazard } from "./grade.js";
import { onlyNamesItInSpec } from "./spec-names.js";

/** A module answers these as the class did. */
const SAME_ON_A_MODULE = new Set(
  `name to_s inspect hash == != ! equal? eql? nil? freeze frozen? const_get const_set const_defined? constants
   remove_const const_source_location private_constant public_constant deprecate_constant autoload autoload?
   instance_variable_get instance_variable_set instance_variable_defined? remove_instance_variable
   class_variable_get class_variable_set class_variable_defined? remove_class_variable`.split(/\s+/),
);

/** Minitest's, Mocha's and RSpec's older ways to stub the method that their first argument names. */
const STUBS = new Set(["stub", "stubs", "expects", "unstub", "should_receive", "should_not_receive"]);
const RSPEC_STUB = /^\s*\)\s*\.\s*(?:to|not_to|to_not)[\s(]+(?:receive|have_received)\(\s*:([\w?!=]+)/;
const STUB_REACH = 200;

/** The start of a line on which a value is printed, or put into a string. */
const PRINTS = /^\s*(p|pp|puts|print|warn)\b([^(]|\([^()]*\))*$|#\{$/;

const ASKS_WHAT_IT_IS =
  /^((singleton_)?class|ancestors|include(\?|d_modules)|is_a\?|kind_of\?|instance_of\?|tap|then|itself|binding)$|eval$|methods?$|method_defined\?$/;

export function* classHazards(klass: Declaration, graph: Graph, settings: Settings): Generator<Hazard> {
  yield* definitionHazards(klass, settings);
  yield* inheritedMethodHazards(klass);
  yield* nameHazards(klass);
  for (const use of klass.uses) {
    const hazard = useHazard(klass, use, graph);
    if (hazard) yield { ...hazard, place: use.place };
  }
  yield* inheritedConstantHazards(klass, graph);
  yield* unseenUserHazards(klass, settings);
  yield* generatorTemplateHazards(klass, graph);
  yield* computedNameHazards(klass, graph);
}

function* definitionHazards(klass: Declaration, settings: Settings): Generator<Hazard> {
  const need = hasParent(klass) ?? mixesInBehaviour(klass, settings);
  if (need) yield { reason: need.message, isFatal: true };
  if (klass.subclasses.length > 0) yield { reason: "it is subclassed", isFatal: true };
  if (klass.definitions.some(({ place }) => place.file.gem)) yield { reason: "a gem opens it", isFatal: true };
  if (klass.superclass && klass.superclass.name !== "Object") yield { reason: "it has a parent", isFatal: true };

  const macro = callsMacro(klass, settings);
  if (macro) yield { reason: macro.message, place: macro.place };
  const aliases = klass.methodHistory.flatMap(({ how, place }) => (how === "alias" && place ? [{ place }] : []));
  for (const { place } of [...klass.mixins, ...klass.macros, ...aliases]) {
    if (!counts(klass, place)) yield { reason: "a test changes it", place };
  }
  for (const place of klass.unknownMethods) yield { reason: "it may have methods that cannot be named", place };
  if (klass.sharesLibraryName) yield { reason: `Ruby's standard library has a ${klass.name} too` };
}

/** A class inherits class methods from Class and from Object, and a module does not. */
function* inheritedMethodHazards(klass: Declaration): Generator<Hazard> {
  for (const { side, body, name } of klass.methodHistory) {
    if (side !== "singleton" || !body) continue;
    if (body.supers.length > 0 && (CLASS_ONLY_METHODS.has(name) || isInheritedAsClass(klass, name))) {
      yield { reason: `${name} calls super`, isFatal: true };
    }
  }
  for (const step of klass.lookupLine("singleton")) {
    const hook = step.declaration === klass ? undefined : step.declaration.ownMethod("inherited", step.side);
    if (hook?.place && !hook.place.file.gem) yield { reason: "an inherited hook sees every class", place: hook.place };
  }
}

/** A name that is not just printed may be turned back into the class, and sent `new`. */
function* nameHazards(klass: Declaration): Generator<Hazard> {
  for (const { call, place } of klass.uses) {
    if ((call?.name !== "name" && call?.name !== "to_s") || klass.ownMethod(call.name, "singleton")) continue;
    if (!PRINTS.test(textBefore(place))) yield { reason: "its name is handed on", place };
  }
}

function isInheritedAsClass(klass: Declaration, name: string): boolean {
  const inherited = klass.findMethods(name, "singleton").find(({ owner }) => owner !== klass);
  return CLASS_ONLY_METHODS.has(name) || inherited?.owner.name === "Class" || inherited?.side === "singleton";
}

function useHazard(klass: Declaration, use: Use, graph: Graph): Hazard | undefined {
  const need = requiresClass(klass, use);
  if (need) return { reason: need, isFatal: use.kind !== "unread" && use.call?.name !== "respond_to?" };
  if (use.place.file.isPartial) return { reason: "a file that was parsed only in part mentions it" };

  switch (use.kind) {
    case "call":
      return callHazard(klass, use);
    case "escaped":
      return onlyNamesItInSpec(klass, use, graph) ? undefined : escapeHazard(use);
    case "tested":
      return { reason: "objects are tested against it" };
    case "aliased":
      return { reason: "it has a second name, which may at times stand for something else" };
    case "typed":
      return { reason: "it is used as a type" };
    case "subject":
      return { reason: "RSpec builds an instance of it as the subject" };
    case "maybe-named":
      if (use.call && klass.ownMethod(use.call.name, "singleton")) return undefined;
      return { reason: "other code may reach it by name" };
    case "named":
      return { reason: "other code may reach it by name" };
    default:
      return undefined;
  }
}

function callHazard(klass: Declaration, use: Use): Hazard | undefined {
  const { call } = use;
  if (!call || klass.ownMethod(call.name, "singleton")) return undefined;
  if (STUBS.has(call.name)) return stubHazard(call.arguments?.[0]?.name);

  const name = calledName(use);
  if (name === undefined) return { reason: `${call.name} is given a computed name` };
  if (SAME_ON_A_MODULE.has(name) || klass.ownMethod(name, "singleton")) return undefined;

  const isFatal = isInheritedAsClass(klass, name);
  // Most of what it calls on itself is Kernel's, such as `raise`, and there for any object.
  if (use.through === "implicit" && !isFatal && !ASKS_WHAT_IT_IS.test(name)) return undefined;
  return { reason: `${name} is called on it, and may answer otherwise for a module`, isFatal };
}

function stubHazard(name: string | undefined): Hazard | undefined {
  if (name === undefined) return { reason: "a test stubs a method that cannot be named" };
  return CLASS_ONLY_METHODS.has(name) ? { reason: `a test stubs ${name}` } : undefined;
}

function escapeHazard({ passedTo, place: { file, end } }: Use): Hazard | undefined {
  const isStubbed = passedTo === "allow" || passedTo === "expect";
  const stubbed = isStubbed ? RSPEC_STUB.exec(file.text.slice(end, end + STUB_REACH))?.[1] : undefined;
  if (stubbed) return stubHazard(stubbed);
  return { reason: passedTo ? `the class itself is passed to ${passedTo}` : "the class itself is stored or returned" };
}

/** `Name::LIMIT` finds a constant of a module that Object includes, but only while `Name` is a class. */
function* inheritedConstantHazards(klass: Declaration, graph: Graph): Generator<Hazard> {
  const constants = klass.ancestors
    .filter((ancestor) => ancestor !== klass && ancestor.kind === "module" && ancestor.name !== "Kernel")
    .flatMap((ancestor) => (klass.mixins.some(({ module }) => module === ancestor) ? [] : ancestor.constants));
  if (constants.length === 0) return;

  const pattern = new RegExp(`\\b(${klass.shortName}|self|described_class)::(${constants.join("|")})\\b`);
  const file = constants.flatMap((name) => graph.filesNaming(name)).find(({ text }) => pattern.test(text));
  if (file) yield { reason: `${file.path} may find a constant through its ancestors` };
}

function* unseenUserHazards(klass: Declaration, settings: Settings): Generator<Hazard> {
  const shipped = klass.definitions.find(({ place }) => settings.isPublicApi(place.file.path));
  if (shipped && !isHiddenFromUsers(klass)) yield { reason: "it is public in a gem, whose users are out of sight" };

  for (let namespace = klass.namespace; namespace && namespace.name !== "Object"; namespace = namespace.namespace) {
    const search = namespace.uses.find(({ kind }) => kind === "searched");
    if (search) yield { reason: `${namespace.name} is searched by computed name`, place: search.place };
  }
}

function isHiddenFromUsers(klass: Declaration): boolean {
  return klass.namespace !== undefined && (isPrivateConstant(klass) || isHiddenFromUsers(klass.namespace));
}
