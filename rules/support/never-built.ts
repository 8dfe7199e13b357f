/** Signs that a class which the project is never seen to build is built by code out of sight. */
import type { Declaration, Evidence, Graph } from "mixlint/rule";
import { isInstantiation } from "./instances.js";
import { ownDefinitions, ownMethods, ownUses } from "./own-code.js";
import { callsWhatItLacks, isInOwnFile } from "./reopening.js";
import { computedNameHazards } from "./to-module/computed-names.js";

/** Here a new class is given a file of its own, and a patch is not. */
const CONVENTIONAL_FOLDER = /(?:^|\/)(?:app|lib|config)\//;

export function isBuiltUnseen(klass: Declaration, graph: Graph): Evidence | undefined {
  if (ownUses(klass).some(isInstantiation)) return undefined;
  return takesArguments(klass) ?? callsWhatItLacks(klass) ?? hasNoHome(klass) ?? isReachedByName(klass, graph);
}

function takesArguments(klass: Declaration): Evidence | undefined {
  const initialize = ownMethods(klass, "instance").find(({ name }) => name === "initialize");
  if (!initialize?.body?.parameters.length) return undefined;
  return { message: "its initialize takes arguments, which only a new out of sight can give", place: initialize.place };
}

function hasNoHome(klass: Declaration): Evidence | undefined {
  const definitions = ownDefinitions(klass);
  const isStray = definitions.every((each) => CONVENTIONAL_FOLDER.test(each.place.file.path) && !isInOwnFile(each));
  if (!isStray || ownUses(klass).length > 0) return undefined;
  return {
    message: "it has no file of its own and the project never names it, so it may reopen a gem's class",
    place: definitions[0]?.place,
  };
}

function isReachedByName(klass: Declaration, graph: Graph): Evidence | undefined {
  const searches = klass.namespace?.name === "Object" ? [] : (klass.namespace?.uses ?? []);
  const { place } =
    ownUses(klass).find(({ kind, call }) => kind === "maybe-named" && (!call || call.name === "new")) ??
    searches.find(({ kind, place }) => kind === "searched" && !place.file.isTest) ??
    [...computedNameHazards(klass, graph)].find(({ place }) => !place?.file.isTest) ??
    {};
  return place && { message: "no new is seen, and it may be looked up by name", place };
}
