/** Signs that a class which seems to be the project's only reopens one whose source is out of sight. */
import type { Call, Declaration, Definition, Evidence, Graph, Method, Use } from "mixlint/rule";
import { isInstantiation } from "./instances.js";
import { counts, ownDefinitions, ownMethods, ownUses } from "./own-code.js";
import { camelize, contains, placeIn, underscore } from "./source-text.js";
import { isUnknown } from "./unknown-ancestors.js";
import { isInProject, isOnSelf, isSend } from "./written-method.js";

export const REOPENING_DOC = "A class that seems only to reopen a gem's, whose source is out of sight.";
export const TEST_REOPENING_DOC = "A class that only reopens one which the tests define with a superclass.";

export const FOREIGN_NAMESPACE_DOC =
  "A class in a namespace of Rails or of a locked gem, in an initializer, or in a file whose path speaks of patching, unless the project builds or calls it by name outside tests.";

const PATCH_FILE = /(?:^|\/)config\/initializers\/|(?:\b|_)(?:(?:monkey_?)?patch(?:es)?|overrides?|exts?)(?:\b|_)/;

/** In someone else's namespace a class is taken for theirs, until the project is seen to put it to use. */
export function isNotShownToBeNew(klass: Declaration): Evidence | undefined {
  const namespace = foreignNamespaceOf(klass);
  const where = namespace ? `in ${namespace.name}` : isFiledAsPatch(klass) && "filed as a patch";
  if (!where || ownUses(klass).some((use) => putsToUse(klass, use))) return undefined;
  return {
    message: `it is ${where} and the project never builds or calls it, so it may reopen a gem's class`,
    place: ownDefinitions(klass)[0]?.place,
  };
}

function isFiledAsPatch(klass: Declaration): boolean {
  return ownDefinitions(klass).every(({ place }) => PATCH_FILE.test(place.file.path));
}

function foreignNamespaceOf({ namespace }: Declaration): Declaration | undefined {
  if (!namespace || namespace.name === "Object") return undefined;
  return namespace.origin === "gem" ? namespace : foreignNamespaceOf(namespace);
}

function putsToUse(klass: Declaration, { kind, through, call, place }: Use): boolean {
  const isOwnCall = kind === "call" && isInProject(klass.ownMethod(call?.name ?? "", "singleton"));
  const isWithin = klass.definitions.some(({ whole }) => whole.file === place.file && contains(whole, place));
  return through === "constant" && !isWithin && (kind === "new" || isOwnCall);
}

/** A call of a method that it lacks may be a plain mistake, so it counts only beside a second sign. */
export function leansOnUnseenMethods(klass: Declaration): Evidence | undefined {
  if (klass.superclass?.name !== "Object" || klass.ancestry !== "complete") return undefined;
  const inherited = reopensInheritedClass(klass) ?? aliasesWhatItLacks(klass) ?? savesWhatItLacks(klass);
  if (inherited) return inherited;

  const hasSecondSign =
    isInGemNamespace(klass) ||
    isFiledAsPatch(klass) ||
    allOwnMethods(klass).some(({ isGuarded }) => isGuarded) ||
    takesUnseenArguments(klass);
  return hasSecondSign ? callsWhatItLacks(klass) : undefined;
}

/** The alias would raise as the file loads, unless someone else had written the class first. */
function aliasesWhatItLacks(klass: Declaration): Evidence | undefined {
  const alias = klass.methodHistory.find(
    ({ how, original, place }) => how === "alias" && !original && counts(klass, place),
  );
  return (
    alias && {
      message: `it aliases ${alias.aliasOf} without having it, so it may reopen a gem's class`,
      place: alias.place,
    }
  );
}

/** As with an alias, `instance_method(:run)` raises unless there is such a method already. */
function savesWhatItLacks(klass: Declaration): Evidence | undefined {
  const saved = klass.savedMethods.find(({ name, side, statement }) => {
    if (klass.findMethods(name, side).some(({ owner }) => owner !== klass)) return false;
    const first = klass.methodHistory.find((method) => method.name === name && method.side === side)?.place;
    return !first || (first.file === statement.file && first.start > statement.start);
  });
  return (
    saved && {
      message: `it saves ${saved.name} without having it, so it may reopen a gem's class`,
      place: saved.statement,
    }
  );
}

export function callsWhatItLacks(klass: Declaration): Evidence | undefined {
  if (klass.superclass?.name !== "Object" || klass.ancestry !== "complete") return undefined;
  for (const { body, place, side } of allOwnMethods(klass)) {
    const call = body?.calls.find((each) => isOnSelf(each) && klass.findMethods(sentName(each), side).length === 0);
    if (!call || !place) continue;
    return {
      message: `it calls ${sentName(call)} without having it, so it may reopen a gem's class`,
      place: placeIn(place.file, call),
    };
  }
  return undefined;
}

function sentName(call: Call): string {
  const [first] = call.arguments ?? [];
  return (isSend(call) && first?.kind === "symbol" && first.name) || call.name;
}

/** A gem's own class answers more than is written here. So does one that a gem's base class gives to each child. */
function reopensInheritedClass(klass: Declaration): Evidence | undefined {
  const parent = klass.namespace?.ancestors.find((ancestor) => ancestor.kind !== "module" && isUnknown(ancestor));
  const maker = isInGemNamespace(klass) ? klass.namespace : klass.namespace?.kind === "class" ? parent : undefined;
  if (!(maker || isFiledAsPatch(klass)) || klass.findMethods("method_missing", "singleton").some(isInProject))
    return undefined;
  const use = ownUses(klass).find(
    ({ kind, call }) => kind === "call" && call && klass.findMethods(call.name, "singleton").length === 0,
  );
  return (
    use && {
      message: `it is asked for ${use.call?.name} without having it, so it may reopen a class that ${maker?.name ?? "a gem"} makes`,
      place: use.place,
    }
  );
}

/** A new class there would have a file of its own, or a user in the project. */
export function servesOnlyAGem(klass: Declaration): Evidence | undefined {
  if (!isInGemNamespace(klass) || ownUses(klass).length > 0) return undefined;
  const definitions = ownDefinitions(klass);
  if (definitions.some(isInOwnFile)) return undefined;
  return {
    message: `it is in ${klass.namespace?.name} and the project never names it, so it may reopen a gem's class`,
    place: definitions[0]?.place,
  };
}

/**
 * Without a lock file no namespace is known to be a gem's. One that has no file or folder of its own, and is opened
 * in the folder of another namespace, is most likely someone else's.
 */
export function isStrayReopening(klass: Declaration, graph: Graph): Evidence | undefined {
  const root = klass.name.includes("::") ? graph.find(klass.name.replace(/::.*/, "")) : undefined;
  const place = klass.definitions[0]?.place;
  const folder = place && /(?:^|\/)lib\/(\w+)\//.exec(place.file.path)?.[1];
  if (!root || !place || !folder || !graph.find(camelize(folder))) return undefined;

  const flatten = (name: string): string => name.replaceAll("_", "").toLowerCase();
  const isAtHome = ({ name, definitions }: Declaration): boolean =>
    definitions.some(({ place: { file } }) =>
      file.path.split(/[/.]/).some((part) => flatten(part) === flatten(name.replace(/.*::/, ""))),
    );
  if (isAtHome(root) || isAtHome(klass) || ownUses(klass).length > 0) return undefined;
  return { message: `${root.name} has no home in the project, so this may reopen a gem's class`, place };
}

/**
 * Ruby lets only the first definition give a parent. So where a test's does, either that is the real one, or it is a
 * namesake that is never loaded with the other. A file of its own, or failing that a user, tells which is real.
 */
export function reopensTestClass(klass: Declaration): Evidence | undefined {
  const own = ownDefinitions(klass);
  if (klass.superclass?.name === "Object" || own.some((each) => each.superclass || isInOwnFile(each))) return undefined;
  const real = klass.definitions.find(({ superclass, place }) => superclass && place.file.isTest);
  if (!real || (!isInOwnFile(real) && ownUses(klass).some(({ through }) => through === "constant"))) return undefined;
  return { message: "it only reopens a class that the tests define with a parent", place: real.place };
}

function allOwnMethods(klass: Declaration): Method[] {
  return [...ownMethods(klass, "instance"), ...ownMethods(klass, "singleton")];
}

export function isInOwnFile({ place, declaration }: Definition): boolean {
  return `/${place.file.path}`.endsWith(`/${underscore(declaration.shortName)}.rb`);
}

function isInGemNamespace({ namespace }: Declaration): boolean {
  return namespace?.origin === "gem";
}

function takesUnseenArguments(klass: Declaration): boolean {
  if (klass.findMethods("initialize", "instance").some(({ how }) => how !== "builtin")) return false;
  return ownUses(klass).some((use) => isInstantiation(use) && use.call?.arguments?.length);
}
