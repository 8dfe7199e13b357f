/** Decides whose each class is: the project's, or a gem's that the project only reopens. */
import { featureOf, isAutoloadPath, nameKey, normalized } from "./conventions.js";
import type { Entity } from "./entity.js";
import type { GraphFile } from "./graph-file.js";
import type { GraphOptions } from "./input.js";

const RAILS_GEMS = [
  ...["rails", "actioncable", "actioncontroller", "actiondispatch", "actionmailbox", "actionmailer", "actionpack"],
  ...["actiontext", "actionview", "abstractcontroller", "activejob", "activemodel", "activerecord"],
  ...["activestorage", "activesupport", "arel"],
];

export function assignOrigins(entities: readonly Entity[], files: readonly GraphFile[], options: GraphOptions): void {
  const owned = (options.ownedNamespaces ?? []).map((name) => name.replace(/^::/, ""));
  const gems = gemsWithoutSource(files, options);
  // A namespace comes before what it holds, and may settle it.
  for (const entity of entities) {
    const fromGem = entity.definitions.find(
      ({ form, place }) => place.file.gem && form !== "eval" && form !== "load-hook",
    );
    if (owned.some((name) => entity.name === name || entity.name.startsWith(`${name}::`))) entity.origin = "project";
    else if (entity.origin !== "project" || entity.isAnonymous) continue;
    else if (fromGem) Object.assign(entity, { origin: "gem", gem: fromGem.place.file.gem });
    else {
      const gem = gemWhoseNamespaceHolds(entity, gems);
      if (gem && !looksNew(entity)) Object.assign(entity, { origin: "gem", gem, isOpaque: true });
    }
  }
}

/** By normalized name. Where a gem's source is in the graph, or is the project, there is nothing to infer. */
function gemsWithoutSource(files: readonly GraphFile[], { lockedGems = [] }: GraphOptions): Map<string, string> {
  const gems = new Map([...RAILS_GEMS, ...lockedGems].map((gem) => [normalized(gem), gem]));
  for (const { path, gem, isTest } of files) {
    if (gem) gems.delete(normalized(gem));
    const feature = isTest ? undefined : featureOf(path);
    const key = feature && normalized(feature).replaceAll("/", "");
    if (gem && feature) gems.delete(normalized(feature.split("/")[0] ?? ""));
    else if (key && gems.has(key) && isGemEntry(path, files)) gems.delete(key);
  }
  return gems;
}

function isGemEntry(path: string, files: readonly GraphFile[]): boolean {
  const root = path.replace(/(^|\/)lib\/.*/, "$1");
  return files.some((file) => file.path.endsWith(".gemspec") && file.path.replace(/[^/]*$/, "") === root);
}

/** `rack-attack` holds `Rack::Attack`, and `factory_bot` holds `FactoryBot`. */
function gemWhoseNamespaceHolds(entity: Entity, gems: ReadonlyMap<string, string>): string | undefined {
  let prefix = "";
  let found: string | undefined;
  for (const segment of nameKey(entity.name).split("/")) {
    prefix += segment;
    found = gems.get(prefix) ?? found;
  }
  return found;
}

/** The signs that the project adds this class to the gem's namespace, and does not reopen it. */
function looksNew(entity: Entity): boolean {
  const { definitions, namespace, mixedInto, mixins } = entity;
  if (namespace?.origin === "project" && namespace.definitions.length > 0 && hasOwnHome(namespace)) return true;
  if (mixins.some(({ module }) => module.name === "ActiveSupport::Concern")) return true;
  return definitions.some(({ form, superclass, place }) => {
    if (form === "eval" || form === "load-hook") return false;
    const isMixedInHere = mixedInto.some((mixin) => mixin.place.file === place.file && mixin.module === entity);
    return (
      form === "factory" || superclass !== undefined || isMixedInHere || isAutoloadPath(place.file.path, entity.name)
    );
  });
}

/** A project's `lib/devise.rb` does not make all of Devise its own. */
function hasOwnHome(namespace: Entity): boolean {
  return namespace.namespace !== undefined || namespace.definitions.some(({ superclass }) => superclass);
}
