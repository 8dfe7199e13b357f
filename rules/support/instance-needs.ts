/** Code that an instance reaches, and that would not take a module in its place. */
import type { Declaration, Evidence, Graph, Place, Use } from "mixlint/rule";
import { isHandedOn, isInstantiation, isOnlyCalledByRails, placeOfUse } from "./instances.js";
import { isPublic, ownMethods, ownUses } from "./own-code.js";
import { oncePerGraph } from "./per-graph.js";
import { placeIn, textBefore, underscore } from "./source-text.js";
import { isOnSelf } from "./written-method.js";

/** They store an argument, or their receiver. What they stored earlier could not be loaded into a module. */
const SERIALISES_ARGUMENT = /^(?:dump|safe_dump|enqueue(?:_at|_in|_to)?|perform_(?:later|async|in|at))$/;
const SERIALISES_RECEIVER = /^(?:delay|send_later|send_at|to_yaml|to_json|as_json)$/;
const CALL_BEFORE_ARGUMENT = /(\w+)[( ]\s*(?:\w+:\s*)?$/;

const YAML_TAG = "!ruby/object:";
const TAGGED_NAME = /!ruby\/object:([\w:]*\w)/g;
const CLASS_READ = /(?<![\w.@])(?!self\b)(@?[a-z_]\w*)&?\.class\b/g;
const METHOD_START = /^(?=[ \t]*def )/m;
/** The `Rails.cache.` before a method's name. A name in capitals alone is a value, and no class. */
const CONSTANT_RECEIVER = /(?<![\w.:@])(?:::)?((?:\w+::)*[A-Z]\w*[a-z]\w*)(?:\s*\.\w+)*\s*\.$/;
const RECEIVER_REACH = 200;

export function instanceIsNeeded(klass: Declaration, graph: Graph): Evidence | undefined {
  for (const use of ownUses(klass).filter(isInstantiation)) {
    if (isOnlyCalledByRails(klass, use)) continue;
    const message = serialises(klass, use, graph) ?? goesToGem(use, graph);
    if (message) return { message, place: placeOfUse(use) };
  }
  return serialisesItself(klass) ?? isAskedForClass(klass, graph);
}

/** Loading such a document allocates an instance, with no `new` in sight. */
export function isTaggedInYaml(klass: Declaration, graph: Graph): Evidence | undefined {
  const place = yamlTags(graph).get(klass.name);
  return place && { message: "its instances are stored as YAML", place };
}

const yamlTags = oncePerGraph((graph) => {
  const tags = new Map<string, Place>();
  for (const file of graph.files) {
    if (file.isTest || !file.includes(YAML_TAG)) continue;
    for (const { 0: tag, 1: name = "", index } of file.text.matchAll(TAGGED_NAME)) {
      if (!tags.has(name)) tags.set(name, placeIn(file, { start: index, end: index + tag.length }));
    }
  }
  return tags;
});

function serialises(klass: Declaration, use: Use, graph: Graph): string | undefined {
  const { next, laterCalls = [], passedTo = "" } = use.instance ?? {};
  const name =
    SERIALISES_ARGUMENT.test(passedTo) && !isOwnFunction(takerOf(use), passedTo, graph)
      ? passedTo
      : [next, ...laterCalls].find((call) => call && isSerialiser(klass, call.name))?.name;
  return name && `an instance is serialised by ${name}`;
}

function isOwnFunction(path: string | undefined, name: string, graph: Graph): boolean {
  const owners = path ? ownByPath(graph).get(path) : undefined;
  return owners?.some((owner) => owner.ownMethod(name, "singleton")) ?? false;
}

function isSerialiser(klass: Declaration, name: string): boolean {
  return SERIALISES_RECEIVER.test(name) && !klass.ownMethod(name, "instance");
}

function serialisesItself(klass: Declaration): Evidence | undefined {
  for (const { body, place } of ownMethods(klass, "instance")) {
    if (!body || !place) continue;
    const span =
      body.selfUses.find((self) => SERIALISES_ARGUMENT.test(methodTaking(placeIn(place.file, self)) ?? "")) ??
      body.calls.find((call) => isOnSelf(call) && isSerialiser(klass, call.name));
    if (span) return { message: "an instance has itself serialised", place: placeIn(place.file, span) };
  }
  return undefined;
}

/** The method whose first argument, or first keyword's value, starts here. */
function methodTaking(place: Place): string | undefined {
  return CALL_BEFORE_ARGUMENT.exec(textBefore(place))?.[1];
}

/** A gem may copy it, store it or ask for its class, and a maintainer cannot change that. */
function goesToGem(use: Use, graph: Graph): string | undefined {
  const path = takerOf(use);
  if (!path || ownByPath(graph).has(path)) return undefined;
  const origin = graph.find(path)?.origin;
  return origin === "core" || origin === "stdlib" ? undefined : `an instance is handed to ${path}, a gem's code`;
}

/** The constant, as written, that begins the call to which the instance is passed. */
function takerOf({ instance, place: { file, start } }: Use): string | undefined {
  const name = instance?.passedTo;
  if (!name) return undefined;
  const at = instance.fate === "passed" ? file.text.lastIndexOf(name, start) : file.text.indexOf(`.${name}`, start) + 1;
  return at > 0 ? CONSTANT_RECEIVER.exec(file.text.slice(Math.max(at - RECEIVER_REACH, 0), at))?.[1] : undefined;
}

/** The project's classes and modules, by every way to write their names. */
const ownByPath = oncePerGraph((graph) => {
  const byPath = new Map<string, Declaration[]>();
  for (const declaration of graph.declarations.filter(({ origin }) => origin === "project")) {
    const segments = declaration.name.split("::");
    for (const index of segments.keys()) {
      const path = segments.slice(index).join("::");
      const namesakes = byPath.get(path);
      if (namesakes) namesakes.push(declaration);
      else byPath.set(path, [declaration]);
    }
  }
  return byPath;
});

/**
 * `step.class` would give `Module`. A variable is taken to hold an instance where it is also sent the class's method,
 * and either is named after the class or its namespace, or stands in a file that builds one.
 */
function isAskedForClass(klass: Declaration, graph: Graph): Evidence | undefined {
  const uses = ownUses(klass).filter(isInstantiation);
  const message = "an instance may be asked for its class";
  for (const { instance, place } of uses) {
    const call = [instance?.next, ...(instance?.laterCalls ?? [])].find((each) => each?.name === "class");
    if (call) return { message, place: placeIn(place.file, call) };
  }
  if (!uses.some(isHandedOn)) return undefined;

  const names = ownMethods(klass, "instance")
    .filter(isPublic)
    .map(({ name }) => name);
  const words = underscore(`${klass.namespace?.shortName}_${klass.shortName}`).split("_");
  const read = names
    .flatMap((name) => classReads(graph).get(name) ?? [])
    .find(
      ({ variable, place }) =>
        words.some((word) => word === variable || word === `${variable}s`) ||
        uses.some((use) => use.place.file === place.file),
    );
  return read && { message, place: read.place };
}

/** Where a method reads a variable's class, with the last word of its name, by each message that it sends to it. */
const classReads = oncePerGraph((graph) => {
  const reads = new Map<string, { variable: string; place: Place }[]>();
  for (const file of graph.files) {
    if (file.isTest || file.kind !== "ruby" || !file.includes(".class")) continue;
    let offset = 0;
    for (const code of file.text.split(METHOD_START)) {
      for (const { 0: text, 1: variable = "", index } of code.matchAll(CLASS_READ)) {
        const place = placeIn(file, { start: offset + index, end: offset + index + text.length });
        const read = { variable: variable.replace(/.*[@_]/, ""), place };
        for (const [, name = ""] of code.matchAll(new RegExp(String.raw`(?<![\w.@])${variable}&?\.(\w+[?!]?)`, "g"))) {
          const others = reads.get(name);
          if (others) others.push(read);
          else reads.set(name, [read]);
        }
      }
      offset += code.length;
    }
  }
  return reads;
});
