/** Who owns this class, and how sure are we? The graph goes by names and files. This weighs how the code is used. */
import { underscore } from "../../base/words.js";
import type { Declaration, Definition, Evidence, Graph, Use } from "../../graph/model.js";
import { normalized } from "../../knowledge/conventions.js";
import {
  CONVENTIONAL_PATH,
  FORMER_CORE_CLASSES,
  PATCH_PATH,
  PLUGIN_LOADERS,
  POSSIBLE_PATCH_PATH,
} from "../../knowledge/patching.js";
import { mentionsIn, mentionsOf, messageOf } from "../callers.js";
import { programOf } from "../code.js";
import { memo } from "../memo.js";
import { notOwned, ownDefinitions, ownUses } from "../own-code.js";
import { dependenciesOf } from "./dependencies.js";
import { holds, isInProject, isUnseen } from "./history.js";
import {
  callsWhatItLacks,
  hasOnlyObjectBehind,
  hasOwnInitialize,
  isAskedWhatItLacks,
  isBuiltForMore,
  needsOldMethod,
  projectMethods,
  readsWhatItNeverSets,
} from "./leaning.js";

export interface Ownership {
  /** Where it is `doubtful` the signs conflict, and a rule should treat it neither as its own nor as a patch. */
  readonly verdict: "own" | "foreign" | "doubtful";
  readonly evidence: Evidence;
}

export const ownerOf: (subject: Declaration, graph: Graph) => Ownership = memo((subject: Declaration, graph: Graph) => {
  const isOwn = subject.origin === "project";
  const doubt = isOwn ? whyMayReopen(subject) : whyMayBeNew(subject, graph);
  if (doubt) return { verdict: "doubtful", evidence: doubt };
  const evidence = { message: ownerInWords(subject), place: subject.definitions[0]?.place };
  return { verdict: isOwn ? "own" : "foreign", evidence };
});

/** Finishes a sentence about the class: "String, which is part of Ruby". */
export function whoseItIs({ name, origin, gem, isOpaque }: Declaration): string {
  if (origin === "core" || FORMER_CORE_CLASSES.has(name)) return "which is part of Ruby";
  if (origin === "stdlib") return "which is part of the standard library";
  // `rack-attack` opens `Rack` too, and may be the only one of the two that is installed.
  const isAddOn = gem?.startsWith(`${underscore(name)}-`);
  return gem && !isOpaque && !isAddOn ? `which belongs to the ${gem} gem` : "which the project does not own";
}

function ownerInWords({ origin }: Declaration): string {
  return origin === "project" ? "the project owns it" : "the project does not own it";
}

/** Signs that a class which seems to be the project's reopens one whose source is out of sight. */
function whyMayReopen(klass: Declaration): Evidence | undefined {
  if (klass.kind !== "class") return notOwned(klass);
  const foreignGround = foreignGroundOf(klass);
  return (
    notOwned(klass) ??
    reopensTestClass(klass) ??
    (hasOnlyObjectBehind(klass) ? leansOnUnseenCode(klass, foreignGround) : undefined) ??
    isNeverPutToUse(klass, foreignGround)
  );
}

/** Where it stands, if reopenings are the rule there. */
function foreignGroundOf(klass: Declaration): string | undefined {
  for (let outer = klass.namespace; outer && outer.name !== "Object"; outer = outer.namespace) {
    if (outer.origin === "gem") return `in ${outer.name}`;
  }
  return ownDefinitions(klass).every(({ place }) => PATCH_PATH.test(place.file.path)) ? "filed as a patch" : undefined;
}

function leansOnUnseenCode(klass: Declaration, foreignGround: string | undefined): Evidence | undefined {
  // A gem's base class may make such a class for each of its children.
  const mayBeMade = klass.namespace?.kind === "class" && klass.namespace.ancestors.some(isUnseen);
  const mayBeAMistake =
    !foreignGround && !projectMethods(klass).some(({ isGuarded }) => isGuarded) && !isBuiltForMore(klass);
  return (
    needsOldMethod(klass) ??
    (foreignGround || mayBeMade ? isAskedWhatItLacks(klass) : undefined) ??
    (mayBeAMistake ? undefined : callsWhatItLacks(klass))
  );
}

function isNeverPutToUse(klass: Declaration, foreignGround: string | undefined): Evidence | undefined {
  const definitions = ownDefinitions(klass);
  const place = definitions[0]?.place;
  if (foreignGround && !ownUses(klass).some((use) => buildsOrCalls(klass, use))) {
    const message = `it is ${foreignGround} and the project never builds or calls it, so it may reopen a gem's class`;
    return { message, place };
  }
  const isStray = (body: Definition): boolean =>
    !body.superclass && CONVENTIONAL_PATH.test(body.place.file.path) && !isInOwnFile(body);
  // A bag of functions is often filed with others, and is there for code out of sight to call.
  const isForGem = klass.methods.some(({ side }) => side === "instance") || !hasHome(rootOf(klass));
  if (!definitions.every(isStray) || !isForGem || klass.uses.length > 0) return undefined;
  return { message: "it has no file of its own and the project never names it, so it may reopen a gem's class", place };
}

/**
 * Ruby lets only the first definition give a parent. So where a test's does, either that is the real one, or it is a
 * namesake that is never loaded with the other. A file of its own, or failing that a user, tells which is real.
 */
function reopensTestClass(klass: Declaration): Evidence | undefined {
  if (ownDefinitions(klass).some((body) => body.superclass || isInOwnFile(body))) return undefined;
  const real = klass.definitions.find(({ superclass, place }) => superclass && place.file.isTest);
  if (!real || klass.superclass?.name === "Object") return undefined;
  if (!isInOwnFile(real) && ownUses(klass).some(({ through }) => through === "constant")) return undefined;
  return { message: "it only reopens a class that the tests define with a parent", place: real.place };
}

/** Signs that what seems to be someone else's is the project's own, under a name that it borrows. */
function whyMayBeNew(subject: Declaration, graph: Graph): Evidence | undefined {
  const { kind, namespace, definitions, isOpaque } = subject;
  if (kind === "unknown" && namespace?.origin === "project" && namespace.kind === "class") {
    return { message: `it is made for the project's own ${namespace.name}`, place: definitions[0]?.place };
  }
  const anew = isWrittenAnew(subject);
  if (anew || !definitions.every(({ form, place }) => form === kind || place.file.gem)) return anew;
  if (!isOpaque) return isIdleNamesake(subject, graph) ? isWholeInItself(subject) : undefined;
  if (!namespace) return undefined;
  return isAddOn(subject, graph) ?? isPlugIn(subject) ?? isFiledAsNew(subject) ?? isWholeInItself(subject);
}

/** After `remove_const`, a body reopens nothing, and what it holds is new too. */
function isWrittenAnew({ shortName, definitions, namespace, isAnonymous }: Declaration): Evidence | undefined {
  if (isAnonymous || !namespace) return undefined;
  const followsRemoval = ({ form, place: { file, start } }: Definition): boolean =>
    !file.gem &&
    !file.isTest &&
    (form === "class" || form === "module") &&
    mentionsIn(file, "remove_const").some((mention) => {
      const { arguments: removed } = messageOf(mention.kind === "call" ? mention : (mention.parent ?? mention));
      return mention.start < start && removed[0]?.literalText === shortName;
    });
  const body = definitions.find(followsRemoval);
  if (!body) return isWrittenAnew(namespace);
  return { message: `the project removes ${shortName} and writes it anew`, place: body.place };
}

/** A gem that only comes with another may never be loaded. */
function isIdleNamesake({ gem, kind }: Declaration, graph: Graph): boolean {
  if (!gem || kind !== "class") return false;
  const asked = dependenciesOf(graph);
  return asked.size > 0 && !asked.has(gem);
}

/** A module stands in a gem's namespace because the gem looks for add-ons there. What it holds is part of it. */
function isAddOn(module: Declaration, graph: Graph): Evidence | undefined {
  const { kind, namespace, definitions } = module;
  const [body, ...others] = definitions;
  if (kind !== "module" || !module.isOpaque || !namespace || !body) return undefined;
  const handedOver = module.uses.find(
    ({ kind, through, place }) =>
      (kind === "mixed-in" || kind === "escaped") && through === "constant" && place.file === body.place.file,
  );
  const isOnlyHere = others.every(({ place }) => place.file === body.place.file);
  if (handedOver && isOnlyHere && !needsOldMethod(module) && !isGemsTopModule(module)) {
    return { message: "its own file puts it to use, so it is a new module", place: handedOver.place };
  }
  // A gem's own plugins are loaded by name too, so a path that speaks of patching overrules this.
  const name = underscore(module.shortName);
  const loaded =
    isInOwnFile(body) && !PATCH_PATH.test(body.place.file.path)
      ? mentionsOf(graph, name).find(
          ({ role, parent }) => role === "argument" && PLUGIN_LOADERS.has(parent?.name ?? ""),
        )
      : undefined;
  return loaded ? { message: `it is the project's plugin ${name}`, place: loaded } : isAddOn(namespace, graph);
}

/** A class in `Auth::Strategies` joins the gem by `include Auth::Strategy`. The gem's own would have that already. */
function isPlugIn(klass: Declaration): Evidence | undefined {
  const isItsKind = ({ name, shortName, definitions }: Declaration): boolean =>
    definitions.length === 0 &&
    name.split("::")[0] === klass.name.split("::")[0] &&
    klass.namespace?.shortName.startsWith(shortName.slice(0, -1)) === true;
  const mixin = klass.mixins.find(
    ({ kind, module, definition }) => kind === "include" && definition?.declaration === klass && isItsKind(module),
  );
  if (!mixin || klass.kind !== "class" || klass.methodHistory.some(({ how }) => how === "alias")) return undefined;
  return { message: `it includes ${mixin.module.name}, as a new class for the gem does`, place: mixin.place };
}

/** The project's own classes have a file each. Its patches stand in initializers, or under a name that says so. */
function isFiledAsNew(subject: Declaration): Evidence | undefined {
  const [body, ...others] = ownDefinitions(subject);
  if (!body || others.length > 0 || !isInOwnFile(body)) return undefined;
  const { place } = body;
  // Outside `app/`, a module's file is as often named for the gem's module that it patches.
  if (subject.kind !== "class" && !place.file.path.startsWith("app/")) return undefined;
  if (POSSIBLE_PATCH_PATH.test(place.file.path) || needsOldMethod(subject)) return undefined;
  if (subject.methodHistory.some(({ body }) => body?.supers.length)) return undefined;
  // The file may be named for another class of the same short name.
  const classes = programOf(place.file).everywhere("class");
  if (classes.filter(({ name }) => name?.split("::").at(-1) === subject.shortName).length > 1) return undefined;
  return { message: "it has a file of its own that does not speak of patching, so it is new", place };
}

/** A patch leans on what the gem wrote. What needs nothing of that, and is put to use by the project, is new. */
function isWholeInItself(subject: Declaration): Evidence | undefined {
  const uses = ownUses(subject).filter(({ place }) => !place.file.gem);
  const use = uses.find((each) => putsToUse(subject, each));
  if (!use || isGemsTopModule(subject)) return undefined;
  // A module's instance methods are for its hosts, which may be the gem's.
  const isForHosts = ({ side, name }: { side: string; name: string }): boolean =>
    side === "instance" && !subject.ownMethod(name, "singleton");
  if (subject.kind === "module" && (subject.methods.some(isForHosts) || subject.mixedInto.length > 0)) return undefined;
  const leans = needsOldMethod(subject) ?? callsWhatItLacks(subject) ?? isAskedWhatItLacks(subject);
  if (leans || isBuiltForMore(subject) || readsWhatItNeverSets(subject)) return undefined;
  const message = `it needs nothing of the gem's and is put to use here, so it is a new ${subject.kind}`;
  return { message, place: use.place };
}

/** `Rack::Attack` is called and passed around in just the same ways, to set it up. */
function isGemsTopModule({ name, gem, isOpaque }: Declaration): boolean {
  return isOpaque && normalized(name.replaceAll("::", "")) === normalized(gem ?? "");
}

/** Any gem's class may be built or passed. That counts where the project supplies all of it, or in its own file. */
function putsToUse(subject: Declaration, use: Use): boolean {
  const { kind, call, instance, place } = use;
  if (kind === "call") return buildsOrCalls(subject, use);
  if (isInProject(subject.ownMethod(instance?.next?.name ?? "", "instance")) && call) return true;
  if (!["new", "escaped", "subclassed", "named", "mixed-in"].includes(kind)) return false;
  const isSupplied = subject.kind === "module" || (hasOwnInitialize(subject) && subject.methods.length > 1);
  const isAtHome = (body: Definition): boolean =>
    body.place.file === place.file || (kind === "new" && isInOwnFile(body));
  return isSupplied || (!subject.definitions.some(({ place }) => place.file.gem) && subject.definitions.some(isAtHome));
}

/** By its name, from outside its bodies. */
function buildsOrCalls(klass: Declaration, { kind, through, call, place }: Use): boolean {
  if (through !== "constant" || klass.definitions.some(({ whole }) => holds(whole, place))) return false;
  return kind === "new" || (kind === "call" && isInProject(klass.ownMethod(call?.name ?? "", "singleton")));
}

function rootOf({ namespace }: Declaration): Declaration | undefined {
  return namespace && namespace.name !== "Object" ? (rootOf(namespace) ?? namespace) : undefined;
}

/** A namespace with no file or folder of its name is most likely someone else's. */
function hasHome(root: Declaration | undefined): boolean {
  const isNamedForIt = ({ place }: Definition): boolean =>
    normalized(place.file.path)
      .split(/[/.]/)
      .includes(normalized(root?.name ?? ""));
  return !root || root.definitions.some(isNamedForIt);
}

function isInOwnFile({ place, declaration }: Definition): boolean {
  return `/${place.file.path}`.endsWith(`/${underscore(declaration.shortName)}.rb`);
}
