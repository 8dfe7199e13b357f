/** Tells a new class or module in a gem's namespace from a reopening, where the gem's source is absent. */
import type { Declaration, Definition, Evidence, Method, Side, Use } from "mixlint/rule";
import { ownUses } from "../own-code.js";
import { isInOwnFile } from "../reopening.js";
import { textAfter, textBefore } from "../source-text.js";
import { isInProject, isOnSelf, isRemoval } from "../written-method.js";

/** A class cannot be mixed in, so `chain.prepend(Middleware)` passes it. */
const PUTS_TO_USE: readonly Use["kind"][] = ["new", "escaped", "subclassed", "named", "mixed-in"];
const ASKS_OF_IT: readonly Use["kind"][] = ["call", "new", "subclassed", "mixed-in"];
const PLUGS_IN = /^(?:register|plugin|extension|use|add|append|prepend|push|unshift|<<|install|subscribe|attach)/;
const PATCH_PATH =
  /patch|monkey|overrid|decorat|hack|backport|fix|vendor|gems?\b|extend|extension|(?:\b|_)exts?(?:\b|_)|(?:^|\/)config\//;
/** Active Support gives these to every object. */
const EVERYWHERE = /^(?:blank\?|present\?|presence|try!?|in\?|to_json|as_json|to_param)$/;

/** A patch leans on what the gem wrote. What is whole in itself, and is put to use by the project, is new. */
export function whyNewInNamespace(owner: Declaration): Evidence | undefined {
  if (!owner.isOpaque || !owner.namespace || !owner.definitions.every(({ form }) => form === owner.kind)) {
    return undefined;
  }
  const sign = whyPlugIn(owner) ?? whyFiledAsOwn(owner);
  if (sign) return sign;
  const use =
    useOfOwnMethodsAlone(owner) ??
    (owner.kind === "class"
      ? (useAsWholeClass(owner) ?? useAsSetting(owner) ?? useAsRegistered(owner))
      : useAsJob(owner));
  if (!use || !standsAlone(owner)) return undefined;
  return {
    message: `it needs nothing of the gem's and is put to use here, so it is a new ${owner.kind}`,
    place: use.place,
  };
}

/** `include Auth::Strategy` is how a class joins the gem. One of the gem's own would have that already. */
function whyPlugIn(owner: Declaration): Evidence | undefined {
  const top = `${owner.name.split("::")[0]}::`;
  const mixin = owner.mixins.find(
    ({ kind, module, definition }) =>
      kind === "include" &&
      definition?.declaration === owner &&
      module.name.startsWith(top) &&
      module.definitions.length === 0,
  );
  if (!mixin || owner.kind !== "class" || touchesOldMethods(owner)) return undefined;
  // A patch may add one of the gem's mix-ins too. A plug-in stands among its kind: `Strategies` for `Strategy`.
  if (!owner.namespace?.shortName.startsWith(mixin.module.shortName.slice(0, -1))) return undefined;
  return { message: `it includes ${mixin.module.name}, as a new class for the gem does`, place: mixin.place };
}

/** `Types.register(:money, self)`, in the file that writes the class. The gem would have registered its own. */
function useAsRegistered(owner: Declaration): Use | undefined {
  return ownUses(owner).find(
    ({ kind, place, passedTo, instance }) =>
      (kind === "escaped" || kind === "new") &&
      place.file === owner.definitions[0]?.place.file &&
      PLUGS_IN.test(passedTo ?? instance?.passedTo ?? ""),
  );
}

/** The project's own classes have a file each. Its patches stand in initializers, or under a name that says so. */
function whyFiledAsOwn(owner: Declaration): Evidence | undefined {
  const [definition, ...others] = owner.definitions.filter(({ place }) => !place.file.isTest);
  if (!definition || others.length > 0 || !isInOwnFile(definition)) return undefined;
  const { place } = definition;
  // Outside `app/`, a module's file is as often named for the gem's module that it patches.
  if (owner.kind !== "class" && !place.file.path.startsWith("app/")) return undefined;
  if (sharesFileWithNamesake(definition)) return undefined;
  const callsSuper = owner.methodHistory.some(({ body }) => body?.supers.length);
  if (PATCH_PATH.test(place.file.path) || callsSuper || touchesOldMethods(owner)) return undefined;
  return { message: "it has a file of its own that does not speak of patching, so it is new", place };
}

/** The file may then be named for the other class. */
function sharesFileWithNamesake({ place, declaration }: Definition): boolean {
  const header = new RegExp(String.raw`^\s*class +(?:\w*::)*${declaration.shortName}\b`, "gm");
  return [...place.file.text.matchAll(header)].length > 1;
}

function touchesOldMethods({ savedMethods, methodHistory }: Declaration): boolean {
  return savedMethods.length > 0 || methodHistory.some(needsOldMethod);
}

function needsOldMethod(method: Method): boolean {
  return isRemoval(method) || (method.how === "alias" && !method.original?.place);
}

/** Any gem's class may be built or passed, so it must also have its `initialize` and its behaviour from the project. */
function useAsWholeClass(owner: Declaration): Use | undefined {
  if (owner.ownMethod("initialize", "instance")?.how !== "def" || owner.methods.length < 2) return undefined;
  return ownUses(owner).find(
    ({ kind, through }) => PUTS_TO_USE.includes(kind) && (through === "constant" || kind === "new"),
  );
}

/** `Wiki.config.differ = Wiki::Differs::Words.new`, in the file that writes the class: it is a strategy for the gem. */
function useAsSetting(owner: Declaration): Use | undefined {
  const setting = new RegExp(`\\b${owner.name.split("::")[0]}(?:\\.\\w+)+ *= *$`);
  return ownUses(owner).find(
    ({ kind, place }) =>
      kind === "new" &&
      place.file === owner.definitions[0]?.place.file &&
      setting.test(textBefore(place)) &&
      // Arguments would go to an `initialize` of the gem's.
      /^\.new *(?:#|$)/.test(textAfter(place.file, place.end)),
  );
}

/** Whatever the project asks of it is written here. A gem's class would be asked for something of the gem's, too. */
function useOfOwnMethodsAlone(owner: Declaration): Use | undefined {
  // `Rack::Attack` may be a gem's own top module, which is called in just this way to set it up.
  if (owner.name.replaceAll("::", "").toLowerCase() === owner.gem?.replace(/[_-]/g, "")) return undefined;

  const isOwn = (name: string | undefined, side: Side): boolean => isInProject(owner.ownMethod(name ?? "", side));
  const isAnswered = ({ kind, call, instance }: Use): boolean => {
    if (kind !== "new") return kind === "call" && isOwn(call?.name, "singleton");
    const isBuiltHere = isOwn("initialize", "instance") || !call?.arguments?.length;
    return (
      isBuiltHere && (instance?.next ? isOwn(instance.next.name, "instance") : owner.definitions.some(isInOwnFile))
    );
  };
  const uses = ownUses(owner).filter(({ kind, through }) => through === "constant" && ASKS_OF_IT.includes(kind));
  const callsGemMacro = owner.macros.some(({ name }) => owner.findMethods(name, "singleton").length === 0);
  // A module's instance methods are for its hosts, which only the gem can be.
  const isForHosts =
    owner.kind === "module" && owner.methods.some(({ side, name }) => side === "instance" && !isOwn(name, "singleton"));
  return !callsGemMacro && !isForHosts && uses.every(isAnswered) ? uses[0] : undefined;
}

/** `Queue.enqueue(Queue::Jobs::Mail, id)`: a gem need not be handed its own functions. */
function useAsJob(owner: Declaration): Use | undefined {
  if (owner.methods.some(({ side }) => side === "instance")) return undefined;
  const handing = new RegExp(`\\b${owner.name.split("::")[0]}\\.\\w+[( ](?:[^()]*, *)?$`);
  return ownUses(owner).find(({ kind, place }) => kind === "escaped" && handing.test(textBefore(place)));
}

function standsAlone(owner: Declaration): boolean {
  const methods = owner.methodHistory;
  const assigned = new Set([
    ...[...owner.bodyVariables, ...methods.flatMap(({ body }) => body?.variables ?? [])].flatMap(({ name, write }) =>
      write ? name : [],
    ),
    ...methods.flatMap(({ how, name }) => (how === "attr" ? `@${name.replace(/=$/, "")}` : [])),
  ]);
  const needsGem = (method: Method): boolean => {
    const { body, side } = method;
    if (needsOldMethod(method)) return true;
    if (!body) return false;
    const isMissing = (name: string): boolean => !EVERYWHERE.test(name) && owner.findMethods(name, side).length === 0;
    return (
      body.supers.length > 0 ||
      body.variables.some(({ name }) => !assigned.has(name)) ||
      body.calls.some((call) => isOnSelf(call) && isMissing(call.name))
    );
  };
  return owner.savedMethods.length === 0 && !methods.some(needsGem);
}
