/** What may notice that a class has become a module. Unlike a rule, a fix has to mind the tests too. */
import type { Declaration, Graph, Settings, Use } from "mixlint/rule";
import {
  CLASS_ONLY_METHODS,
  calledName,
  callsMacro,
  hasParent,
  mixesInBehaviour,
  REFLECTIVE_CALLS,
  requiresClass,
} from "../class-needs.js";
import { counts } from "../own-code.js";
import { placeIn } from "../source-text.js";
import { mayBeOnSelf } from "./accesses.js";
import type { Hazard } from "./grade.js";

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

export function* classHazards(klass: Declaration, graph: Graph, settings: Settings): Generator<Hazard> {
  yield* definitionHazards(klass, settings);
  yield* inheritedMethodHazards(klass);
  for (const use of klass.uses) {
    const hazard = useHazard(klass, use);
    if (hazard) yield { ...hazard, place: use.place };
  }
  yield* inheritedConstantHazards(klass, graph);
  yield* unseenUserHazards(klass, settings);
}

function* definitionHazards(klass: Declaration, settings: Settings): Generator<Hazard> {
  const need = hasParent(klass) ?? mixesInBehaviour(klass, settings);
  if (need) yield { reason: need.message, isFatal: true };
  if (klass.subclasses.length > 0) yield { reason: "it is subclassed", isFatal: true };
  if (klass.definitions.some(({ place }) => place.file.gem)) yield { reason: "a gem opens it", isFatal: true };
  if (klass.superclass && klass.superclass.name !== "Object") yield { reason: "it has a parent", isFatal: true };

  const macro = callsMacro(klass, settings);
  if (macro) yield { reason: macro.message, place: macro.place };
  for (const { place } of [...klass.mixins, ...klass.macros]) {
    if (!counts(klass, place)) yield { reason: "a test changes it", place };
  }
  for (const place of klass.unknownMethods) yield { reason: "it may have methods that cannot be named", place };
  if (klass.sharesLibraryName) yield { reason: `Ruby's standard library has a ${klass.name} too` };
}

/** A class inherits class methods from Class and from Object, and a module does not. */
function* inheritedMethodHazards(klass: Declaration): Generator<Hazard> {
  for (const { side, body, place, name } of klass.methodHistory) {
    if (side !== "singleton" || !body || !place) continue;
    if (body.supers.length > 0 && (CLASS_ONLY_METHODS.has(name) || isInheritedAsClass(klass, name))) {
      yield { reason: `${name} calls super`, isFatal: true };
    }
    for (const call of body.calls) {
      if (
        mayBeOnSelf(call) &&
        !klass.ownMethod(call.name, "singleton") &&
        call.name !== "new" &&
        call.name !== "allocate"
      ) {
        const reason = `it calls ${call.name}, which a module does not have`;
        if (isInheritedAsClass(klass, call.name)) yield { reason, isFatal: true };
        if (["class", "ancestors", "is_a?", "kind_of?", "instance_of?"].includes(call.name)) {
          yield { reason: `${call.name} answers otherwise for a module`, place: placeIn(place.file, call) };
        }
      }
    }
  }
  for (const step of klass.lookupLine("singleton")) {
    const hook = step.declaration === klass ? undefined : step.declaration.ownMethod("inherited", step.side);
    if (hook?.place && !hook.place.file.gem) yield { reason: "an inherited hook sees every class", place: hook.place };
  }
}

function isInheritedAsClass(klass: Declaration, name: string): boolean {
  const inherited = klass.findMethods(name, "singleton").find(({ owner }) => owner !== klass);
  return CLASS_ONLY_METHODS.has(name) || inherited?.owner.name === "Class" || inherited?.side === "singleton";
}

function useHazard(klass: Declaration, use: Use): Hazard | undefined {
  const need = requiresClass(klass, use);
  if (need) return { reason: need, isFatal: use.call?.name !== "respond_to?" };
  if (use.place.file.isPartial) return { reason: "a file that was parsed only in part mentions it" };

  switch (use.kind) {
    case "call":
      return callHazard(klass, use);
    case "escaped":
      return isHarmlessStub(klass, use) ? undefined : { reason: escapeReason(use) };
    case "tested":
      return { reason: "objects are tested against it" };
    case "aliased":
      return { reason: "it has a second name, which may at times stand for something else" };
    case "typed":
      return { reason: "it is used as a type" };
    case "subject":
      return { reason: "RSpec builds an instance of it as the subject" };
    case "named":
    case "maybe-named":
      return { reason: "other code may reach it by name" };
    default:
      return undefined;
  }
}

function callHazard(klass: Declaration, use: Use): Hazard | undefined {
  const { call } = use;
  // What it calls on itself is checked with its methods and macros.
  if (
    !call ||
    (use.through === "implicit" && !REFLECTIVE_CALLS.has(call.name) && !call.name.includes("instance_method"))
  ) {
    return undefined;
  }
  if (klass.ownMethod(call.name, "singleton")) return undefined;

  const name = STUBS.has(call.name) ? call.arguments?.[0]?.name : calledName(use);
  if (name === undefined) return { reason: `${call.name} is given a computed name` };
  if (STUBS.has(call.name) && name === "new") return { reason: "a test stubs new" };
  if (SAME_ON_A_MODULE.has(name) || klass.ownMethod(name, "singleton")) return undefined;
  return {
    reason: `${name} is called on it, and may answer otherwise for a module`,
    isFatal: isInheritedAsClass(klass, name),
  };
}

function stubbedName({ place: { file, end } }: Use): string | undefined {
  return RSPEC_STUB.exec(file.text.slice(end, end + 200))?.[1];
}

function isHarmlessStub(klass: Declaration, use: Use): boolean {
  const name = use.passedTo === "allow" || use.passedTo === "expect" ? stubbedName(use) : undefined;
  return name !== undefined && klass.ownMethod(name, "singleton")?.how !== undefined && !CLASS_ONLY_METHODS.has(name);
}

function escapeReason(use: Use): string {
  if (stubbedName(use) === "new") return "a test stubs new";
  return use.passedTo ? `the class itself is passed to ${use.passedTo}` : "the class itself is stored or returned";
}

/** `Name::LIMIT` finds a constant of a module that Object includes, but only while `Name` is a class. */
function* inheritedConstantHazards(klass: Declaration, graph: Graph): Generator<Hazard> {
  const constants = klass.ancestors
    .filter((ancestor) => ancestor !== klass && ancestor.kind === "module" && ancestor.name !== "Kernel")
    .flatMap((ancestor) => (klass.mixins.some(({ module }) => module === ancestor) ? [] : ancestor.constants));
  if (constants.length === 0) return;

  const pattern = new RegExp(`\\b(${klass.shortName}|self|described_class)::(${constants.join("|")})\\b`);
  const file = graph.files.find(({ kind, text }) => kind === "ruby" && pattern.test(text));
  if (file) yield { reason: `${file.path} may find a constant through its ancestors` };
}

function* unseenUserHazards(klass: Declaration, settings: Settings): Generator<Hazard> {
  const shipped = klass.definitions.find(({ place }) => settings.isPublicApi(place.file.path));
  if (shipped && !isPrivateConstant(klass)) yield { reason: "it is public in a gem, whose users are out of sight" };

  for (let namespace = klass.namespace; namespace && namespace.name !== "Object"; namespace = namespace.namespace) {
    const search = namespace.uses.find(({ kind }) => kind === "searched");
    if (search) yield { reason: `${namespace.name} is searched by computed name`, place: search.place };
  }
}

function isPrivateConstant({ namespace, shortName }: Declaration): boolean {
  if (!namespace) return false;
  const hides = namespace.macros.some(
    (macro) => macro.name === "private_constant" && macro.arguments.some(({ name }) => name === shortName),
  );
  return hides || isPrivateConstant(namespace);
}
