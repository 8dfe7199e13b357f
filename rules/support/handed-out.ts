/** Instances that reach code out of sight, which may copy them, extend them or ask what they are. */
import type { Declaration, Evidence, Graph, Place, Use } from "mixlint/rule";
import { isInstantiation, isOnlyCalledByRails, keptAt, placeOfUse } from "./instances.js";
import { ownUses } from "./own-code.js";
import { oncePerGraph } from "./per-graph.js";
import { placeIn, textBefore } from "./source-text.js";
import { isInProject } from "./written-method.js";

/** Ruby's own methods that only hold their argument, or give it back. */
const ONLY_HOLDS = /^(?:<<|\[\]=|push|append|unshift|prepend|insert|fetch|store|merge!?|let|new)$/;
/** What a module would answer otherwise, or what would change the one module for all its users. */
const NEEDS_OWN_OBJECT = /^(?:dup|clone|extend|singleton_class|define_singleton_method|instance_(?:eval|exec|of\?))$/;

const FRAMEWORK_SET_UP = /(?:^|\/)config(?:\/|\.ru$)/;
/** What stands before the value in `logger.formatter = …`, `config.hooks[:save] ||= …` or `config.hooks << …`. */
const STORE = /((?:::)?[@$\w:]+(?:&?\.\w+)*)&?\.(\w+)(\[[^\]\n]*\])?\s*(<<|(?:\|\|)?=)\s*(?:\[\s*)?$/;
const ASSIGNED_CONSTANT = /\b([A-Z]\w*)\s*(?:\|\|)?=\s*$/;
const SETTINGS = /(?:^|[._@])(?:config|configuration|settings)\b/;
const STORE_REACH = 160;

export function isHandedOutOfSight(klass: Declaration, graph: Graph): Evidence | undefined {
  for (const use of ownUses(klass).filter(isInstantiation)) {
    if (!keptAt(klass, use) || isOnlyCalledByRails(klass, use)) continue;
    const message = isSetting(use, graph) ?? goesToUnseenMethod(use, graph) ?? isCopiedOrExtended(klass, use);
    if (message) return { message, place: placeOfUse(use) };
    const type = ownUses(klass).find(({ kind }) => kind === "typed");
    if (type) return { message: "an instance is kept, and a module would not pass as its type", place: type.place };
  }
  return undefined;
}

function isSetting(use: Use, graph: Graph): string | undefined {
  const { instance, place } = use;
  for (const { file, start } of [place, ...readsOfVariable(use, graph)]) {
    const before = file.text.slice(Math.max(start - STORE_REACH, 0), start);
    const [, receiver = "", name, key, operator] = STORE.exec(before) ?? [];
    if (!name) continue;
    const isForeign = key || operator === "<<" ? SETTINGS.test(receiver) : !isOwnSetter(receiver, `${name}=`, graph);
    if (isForeign) return `an instance is stored in ${receiver}.${name}, whose owner may copy or extend it`;
  }
  const staysHere = instance?.fate === "chained" || (instance?.variable !== undefined && !instance.passedTo);
  return FRAMEWORK_SET_UP.test(place.file.path) && !staysHere ? "an instance is handed to the framework" : undefined;
}

function isOwnSetter(receiver: string, name: string, graph: Graph): boolean {
  const holder = graph.find(receiver.replace(/^::/, ""));
  if (holder) return holder.findMethods(name, "singleton").some(isInProject);
  return receiver === "self" && ownMethodNames(graph).has(name);
}

/** Where the variable or constant that holds the instance stands as a whole value. */
function readsOfVariable({ instance, place }: Use, graph: Graph): Place[] {
  const name = instance?.variable ?? ASSIGNED_CONSTANT.exec(textBefore(place))?.[1];
  if (!name || !/^@{0,2}\w+$/.test(name)) return [];
  const files = /^[A-Z]/.test(name) ? graph.filesNaming(name).filter(({ isTest }) => !isTest) : [place.file];
  const read = new RegExp(String.raw`(?<![\w.@:])(?:\w+::)*${name}(?![\w.:(])`, "g");
  return files.flatMap((file) =>
    [...file.text.matchAll(read)].map(({ index }) => placeIn(file, { start: index, end: index })),
  );
}

function goesToUnseenMethod({ instance, place }: Use, graph: Graph): string | undefined {
  const name = instance?.passedTo;
  if (!name || ONLY_HOLDS.test(name) || ownMethodNames(graph).has(name)) return undefined;
  // A script's top-level methods belong to no class of the project's.
  if (place.file.includes(`def ${name}(`)) return undefined;
  return `an instance is passed to ${name}, which the project does not define`;
}

function isCopiedOrExtended(klass: Declaration, { instance }: Use): string | undefined {
  const call = [instance?.next, ...(instance?.laterCalls ?? [])].find(
    (each) => each && NEEDS_OWN_OBJECT.test(each.name) && !klass.ownMethod(each.name, "instance"),
  );
  return call && `an instance is sent ${call.name}, which needs an object of its own`;
}

const ownMethodNames = oncePerGraph((graph) => {
  const methods = [graph.find("Object"), ...graph.declarations].flatMap((owner) => owner?.methodHistory ?? []);
  return new Set(methods.flatMap((method) => (isInProject(method) && !method.place.file.isTest ? method.name : [])));
});
