/** Decides whose each class is: the project's, or a gem's that the project only reopens. */
import {
  endsWithKey,
  featureOf,
  isApplicationsName,
  isAutoloadPath,
  nameKey,
  normalized,
  pathKey,
} from "../knowledge/conventions.js";
import { rubyLibrary } from "../knowledge/library.js";
import { CONCERN, RAILS_APPLICATION, RAILS_GEMS } from "../knowledge/loading.js";
import type { Entity } from "./entity.js";
import type { GraphFile } from "./graph-file.js";
import type { Definition, SourceFile } from "./model.js";
import type { GraphOptions } from "./options.js";

type UnseenRequires = ReadonlyMap<SourceFile, readonly string[]>;

export function assignOrigins(entities: readonly Entity[], files: readonly GraphFile[], options: GraphOptions): void {
  const owned = (options.ownedNamespaces ?? []).map((name) => name.replace(/^::/, ""));
  const unseen = unseenRequires(files);
  const gems = gemsWithoutSource(files, unseen, options);
  const homes = projectHomes(files);
  const gemspecs = files.filter(({ path, gem }) => !gem && path.endsWith(".gemspec"));
  const applications = new Set(
    entities.flatMap(({ superclass, namespace }) => (superclass?.name === RAILS_APPLICATION && namespace) || []),
  );
  const staysOwn = (entity: Entity): boolean =>
    homes.has(nameKey(entity.name)) || isOnlyNamesake(entity, applications) || isNamedByOwnGem(entity, gemspecs);
  // A namespace comes before what it holds, and may settle it.
  for (const entity of entities) {
    const fromGem = entity.definitions.find(
      ({ form, place }) => place.file.gem && form !== "eval" && form !== "load-hook",
    );
    if (owned.some((name) => entity.name === name || entity.name.startsWith(`${name}::`))) entity.origin = "project";
    else if (entity.origin !== "project" || entity.isAnonymous) continue;
    else if (fromGem && staysOwn(entity)) continue;
    else if (fromGem) Object.assign(entity, { origin: "gem", gem: fromGem.place.file.gem });
    else {
      const gem = gemWhoseNamespaceHolds(entity, gems);
      const required = requiredBeforeReopening(entity, unseen);
      const isReopened = gem
        ? required !== undefined || !looksNew(entity) || aliasesUnwrittenMethod(entity)
        : required !== undefined && !hasLibrary(required, files);
      if (isReopened && !isNamedByOwnGem(entity, gemspecs))
        Object.assign(entity, { origin: "gem", gem: gem ?? required, isOpaque: true });
    }
  }
}

/** A gem that has a `Term`, or a client that is named after the application, takes no name from the project. */
function isOnlyNamesake(entity: Entity, applications: ReadonlySet<Entity>): boolean {
  const bodies = entity.definitions.filter(({ form }) => form === "class" || form === "module");
  const own = bodies.filter(({ place: { file } }) => !file.gem && !file.isTest);
  // Most of a gem's classes have no body in the project, and a parent's name costs a read of the gem's file.
  if (own.length === 0) return false;
  const gemForms = bodies.flatMap(({ form, place }) => (place.file.gem ? form : []));
  const gemParents = bodies.flatMap((body) => (body.place.file.gem && parentNameOf(body)) || []);
  return own.some((body) => {
    const { form, place } = body;
    const { file } = place;
    // Ruby raises where a reopening is of the other kind, or names another parent.
    const isOtherKind = gemForms.length > 0 && !gemForms.includes(form);
    const parent = parentNameOf(body);
    const mayStandIn = entity.namespace?.origin !== "gem" || isAutoloadPath(file.path, entity.name);
    const mayDiffer = parent !== undefined && gemParents.length > 0 && mayStandIn;
    const hasOtherParent = mayDiffer && !gemParents.includes(parent);
    // A gem that is not named for the namespace has no better claim to a file that both have.
    const hasSameFile = bodies.some(({ place: other }) => isUnrelatedTwin(other.file, file, entity.name));
    const isApplication = applications.has(entity) && file.path === "config/application.rb";
    return isOtherKind || hasOtherParent || hasSameFile || isApplication || isApplicationsName(file.path, entity.name);
  });
}

function isUnrelatedTwin({ gem, path }: SourceFile, own: SourceFile, name: string): boolean {
  if (!gem || path !== own.path || !isAutoloadPath(path, name)) return false;
  const top = normalized(topOf(name));
  return !normalized(gem).includes(top) && !RAILS_GEMS.includes(top);
}

/** Its last segment, where it is a plain constant. */
function parentNameOf({ superclass, place }: Definition): string | undefined {
  return superclass && /^[\w:]*?(\w+)$/.exec(place.file.text.slice(superclass.start, superclass.end))?.[1];
}

/**
 * The names that have their file in a library of the project's: `lib/shop.rb`, and what lies in `lib/shop/`.
 * Plug-ins open such a namespace too, which does not make it theirs.
 */
function projectHomes(files: readonly GraphFile[]): Set<string> {
  const [own, foreign] = [new Set<string>(), new Set<string>()];
  if (!files.some(({ gem }) => gem)) return own;
  for (const { path, gem, isTest } of files) {
    const feature = isTest ? undefined : featureOf(path);
    if (feature) (gem ? foreign : own).add(normalized(feature));
  }
  const isOwnLibrary = (top: string): boolean => own.has(top) && !foreign.has(top);
  return new Set([...own].filter((key) => !foreign.has(key) && isOwnLibrary(key.replace(/\/.*/, ""))));
}

/** By normalized name. Where all of a gem's source is in the graph, or is the project, there is nothing to infer. */
function gemsWithoutSource(
  files: readonly GraphFile[],
  unseen: UnseenRequires,
  { lockedGems = [], nativeGems = [] }: GraphOptions,
): Map<string, string> {
  // What a gem of the standard library holds is known from the list.
  const others = lockedGems.filter((gem) => !(gem in rubyLibrary().features));
  const locked = new Set(others.map(normalized));
  const gems = new Map([...RAILS_GEMS, ...others].map((gem) => [normalized(gem), gem]));
  for (const [library, gem] of librariesOfForks(files, unseen, others)) if (!gems.has(library)) gems.set(library, gem);
  for (const { path, gem, isTest } of files) {
    if (gem) gems.delete(normalized(gem));
    const feature = isTest ? undefined : (featureOf(path) ?? /^(\w+)\.rb$/.exec(path)?.[1]);
    const key = feature && normalized(feature).replaceAll("/", "");
    const library = feature?.split("/")[0] ?? "";
    // `rack-attack` has files under `rack/` too, which tell nothing of what Rack holds.
    if (gem && feature && !gem.startsWith(`${library}-`)) gems.delete(normalized(library));
    else if (!gem && key && gems.has(key) && isGemEntry(path, files, locked.has(key))) gems.delete(key);
  }
  for (const gem of nativeGems) if (others.includes(gem)) gems.set(normalized(gem), gem);
  return gems;
}

/** `kt-paperclip` holds `Paperclip`, if the project requires `paperclip/…` and has no such file itself. */
function librariesOfForks(
  files: readonly GraphFile[],
  unseen: UnseenRequires,
  lockedGems: readonly string[],
): Map<string, string> {
  const locked = new Set(lockedGems.map(normalized));
  const byLastWord = new Map(lockedGems.map((gem) => [normalized(gem.replace(/.*-/, "")), gem]));
  const features = new Set([...unseen.values()].flat());
  const libraries = new Map<string, string>();
  for (const feature of features) {
    const library = normalized(feature.replace(/\/.*/, ""));
    const gem = locked.has(library) || libraries.has(library) ? undefined : byLastWord.get(library);
    if (gem && !hasEntryFile(library, files)) libraries.set(library, gem);
  }
  return libraries;
}

/** The library in a `require "paperclip/attachment"` beside a body of `Paperclip::Attachment`, which that file makes. */
function requiredBeforeReopening({ name, definitions }: Entity, unseen: UnseenRequires): string | undefined {
  const feature = definitions
    .flatMap(({ place }) => unseen.get(place.file) ?? [])
    .find((each) => each.includes("/") && pathKey(each) === nameKey(name));
  return feature?.replace(/\/.*/, "");
}

/** What each of the project's files requires that is neither in the graph nor in the standard library. */
function unseenRequires(files: readonly GraphFile[]): UnseenRequires {
  const byBaseName = new Map<string, string[]>();
  const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
  for (const { path } of files) {
    const namesakes = byBaseName.get(baseName(path));
    if (namesakes) namesakes.push(path);
    else byBaseName.set(baseName(path), [path]);
  }
  const isUnseen = (feature: string): boolean => {
    const path = feature.endsWith(".rb") ? feature : `${feature}.rb`;
    return !(
      feature in rubyLibrary().features || byBaseName.get(baseName(path))?.some((each) => endsWithKey(each, path))
    );
  };
  const own = files.filter(({ gem, isTest, outline }) => !gem && !isTest && outline.requires.length > 0);
  return new Map(own.map((file) => [file, file.outline.requires.filter(isUnseen)]));
}

function hasEntryFile(library: string, files: readonly GraphFile[]): boolean {
  return files.some(({ path }) => normalized(featureOf(path) ?? "") === library);
}

/** A library of the project's may require a file that is compiled or generated. */
function hasLibrary(library: string, files: readonly GraphFile[]): boolean {
  return files.some(({ path }) => featureOf(path)?.split("/")[0] === library);
}

/** An installed gem often has no gemspec beside it, but it has the folder that its entry file is named after. */
function isGemEntry(path: string, files: readonly GraphFile[], isLocked: boolean): boolean {
  const root = path.replace(/(^|\/)lib\/.*/, "$1");
  const folder = path.replace(/\.rb$/, "/");
  return files.some((file) => {
    if (file.gem) return false;
    if (file.path.endsWith(".gemspec")) return file.path.replace(/[^/]*$/, "") === root;
    return !isLocked && file.path.startsWith(folder);
  });
}

/** `rack-attack` holds `Rack::Attack`, and `factory_bot` holds `FactoryBot`. */
function gemWhoseNamespaceHolds(entity: Entity, gems: ReadonlyMap<string, string>): string | undefined {
  let prefix = "";
  let found: string | undefined;
  for (const segment of nameKey(entity.name).split("/")) {
    prefix += segment;
    const gem = gems.get(prefix);
    if (gem && !(prefix === segment && isNamesakeOf(gem, entity))) found = gem;
  }
  return found;
}

/** `net-ssh` holds `Net::SSH`, so a `NetSsh` with a file of its own in the project is another. */
function isNamesakeOf(gem: string, entity: Entity): boolean {
  let top = entity;
  while (top.namespace && top.name.includes("::")) top = top.namespace;
  return gem.includes("-") && top.definitions.some(({ place }) => isAutoloadPath(place.file.path, top.name));
}

/** `shop-tax.gemspec` makes `Shop::Tax` or `Shop::Plugins::Tax` the project's, where that gem's files define it. */
function isNamedByOwnGem({ name, definitions }: Entity, gemspecs: readonly GraphFile[]): boolean {
  const [top, ...rest] = nameKey(name).split("/");
  const names = rest.map((_, index) => top + rest.slice(index).join(""));
  return gemspecs.some(({ path }) => {
    const root = path.replace(/[^/]*$/, "");
    if (!names.includes(normalized(path.slice(root.length, -".gemspec".length)))) return false;
    return definitions.some(({ form, place }) => form !== "eval" && place.file.path.startsWith(`${root}lib/`));
  });
}

/** The signs that the project adds this class to the gem's namespace, and does not reopen it. */
function looksNew(entity: Entity): boolean {
  const { definitions, namespace, mixedInto, mixins } = entity;
  if (namespace?.origin === "project" && namespace.definitions.length > 0 && hasOwnHome(namespace)) return true;
  if (mixins.some(({ module }) => module.name === CONCERN.name)) return true;
  if (isMadeForOwnUse(entity)) return true;
  // The gem would not need the project to plug one of its own modules into one of its own classes.
  if (namespace && mixedInto.some(({ host }) => host !== entity && topOf(host.name) === topOf(entity.name)))
    return true;
  return definitions.some(({ form, superclass, place }) => {
    if (form === "eval" || form === "load-hook") return false;
    const isMixedInHere = mixedInto.some((mixin) => mixin.place.file === place.file && mixin.module === entity);
    return (
      form === "factory" || superclass !== undefined || isMixedInHere || isAutoloadPath(place.file.path, entity.name)
    );
  });
}

/** With no parent or mix-in to bring the method, the alias would raise unless a gem had written the class first. */
function aliasesUnwrittenMethod(entity: Entity): boolean {
  const isPlain = entity.definitions.every(({ form, superclass }) => form !== "factory" && !superclass);
  if (entity.kind !== "class" || !isPlain || entity.mixins.length > 0) return false;
  if (!entity.definitions.some(({ form }) => form === "eval") || entity.unknownMethods.length > 0) return false;
  return entity.methodHistory.some(({ how, original, place }) => how === "alias" && !original && !place?.file.isTest);
}

/** A patch seldom writes `initialize` from scratch for a class that it then builds or subclasses itself. */
function isMadeForOwnUse({ methodHistory, savedMethods, subclasses, shortName }: Entity): boolean {
  const initializer = methodHistory.find(({ name }) => name === "initialize");
  if (initializer?.how !== "def" || initializer.definition?.form !== "class") return false;
  const touchesOldMethods = methodHistory.some(
    ({ how, original }) => (how === "alias" && !original?.source) || how === "remove",
  );
  if (touchesOldMethods || savedMethods.length > 0 || initializer.body?.supers.length !== 0) return false;
  return subclasses.length > 0 || initializer.definition.place.file.text.includes(`${shortName}.new`);
}

function topOf(name: string): string {
  return name.replace(/::.*/, "");
}

/** A project's `lib/devise.rb` does not make all of Devise its own. */
function hasOwnHome(namespace: Entity): boolean {
  return namespace.namespace !== undefined || namespace.definitions.some(({ superclass }) => superclass);
}
