/** Signs that a class which seems to be the project's reopens one whose source is out of sight. */
import { underscore } from "../../base/words.js";
import type { Declaration, Definition, Evidence, Use } from "../../graph/model.js";
import { isAutoloadPath, normalized } from "../../knowledge/conventions.js";
import { CONVENTIONAL_PATH, PATCH_PATH, RELOADED_PATH } from "../../knowledge/patching.js";
import { isUnseen } from "../hosts.js";
import { isInProject } from "../methods.js";
import { notOwned, ownDefinitions, ownUses } from "../own-code.js";
import { holds } from "../places.js";
import {
  callsWhatItLacks,
  hasOnlyObjectBehind,
  isAskedWhatItLacks,
  isBuiltForMore,
  needsOldMethod,
  projectMethods,
} from "./leaning.js";

export function whyMayReopen(klass: Declaration): Evidence | undefined {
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
  // A child that is filed for the autoloader is new, though only the gem may ever build it.
  const isFiledChild = ({ superclass, place: { file } }: Definition): boolean =>
    superclass !== undefined && (RELOADED_PATH.test(file.path) || isAutoloadPath(file.path, klass.name));
  if (ownDefinitions(klass).some(isFiledChild)) return undefined;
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

/** By its name, from outside its bodies. */
export function buildsOrCalls(klass: Declaration, { kind, through, call, place }: Use): boolean {
  if (through !== "constant" || klass.definitions.some(({ whole }) => holds(whole, place))) return false;
  return kind === "new" || (kind === "call" && isInProject(klass.ownMethod(call?.name ?? "", "singleton")));
}

export function isInOwnFile({ place, declaration }: Definition): boolean {
  return `/${place.file.path}`.endsWith(`/${underscore(declaration.shortName)}.rb`);
}
