/** Signs that what seems to be someone else's is the project's own, under a name that it borrows. */
import { underscore } from "../../base/words.js";
import type { Declaration, Definition, Evidence, Graph, Use } from "../../graph/model.js";
import { normalized } from "../../knowledge/conventions.js";
import { PATCH_PATH, PLUGIN_LOADERS, POSSIBLE_PATCH_PATH } from "../../knowledge/patching.js";
import { mentionsIn, mentionsOf, messageOf } from "../callers.js";
import { programOf } from "../code.js";
import { isInProject } from "../methods.js";
import { ownDefinitions, ownUses } from "../own-code.js";
import { dependenciesOf } from "./dependencies.js";
import {
  callsWhatItLacks,
  hasOwnInitialize,
  isAskedWhatItLacks,
  isBuiltForMore,
  needsOldMethod,
  readsWhatItNeverSets,
} from "./leaning.js";
import { buildsOrCalls, isInOwnFile } from "./may-reopen.js";

export function whyMayBeNew(subject: Declaration, graph: Graph): Evidence | undefined {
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
