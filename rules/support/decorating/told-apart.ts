/** Whether code tells a wrapper from its target, which it could not once they were one object. */
import type { Declaration, Evidence, Graph, Place, SourceFile } from "mixlint/rule";
import { counts, ownUses } from "../own-code.js";
import { filesContaining, mentionsIn, namePattern } from "../ruby-names.js";
import { contains, placeIn, textAfter, textBefore } from "../source-text.js";
import { isOnSelf } from "../written-method.js";
import { type Forwarding, forwardingOf } from "./forwarding.js";
import { addedMethods, likelyOverride } from "./overrides.js";
import type { Wrapper } from "./wrappings.js";

/** `post.name`, `&:name` or `try(:name)`. */
const SENT = /(?:(?<!\bself|\b[A-Z]\w*|\.)\.|&:|\b(?:try!?|send|public_send|respond_to\?)[( ]:)$/;
/** Pundit and Active Model Serializers find these by the name of an object's class. */
const COMPANIONS = ["Policy", "Serializer"];

export function whyToldApart(wrapper: Wrapper, forwarding: Forwarding, graph: Graph): Evidence | undefined {
  return classCheck(wrapper, graph) ?? unwrapped(wrapper, forwarding, graph) ?? bareObjectInUse(wrapper, graph);
}

/** The calls of a method on some other object, in Ruby or in a template. */
export function outsideCalls(klass: Declaration, name: string, graph: Graph): Place[] {
  return filesContaining(graph, name)
    .filter((file) => file.kind !== "yaml" && counts(klass, { file, start: 0, end: 0 }))
    .flatMap((file) => mentions(file, name))
    .filter((place) => SENT.test(textBefore(place)));
}

/** In Haml and Slim, a line that starts with `#` is an element and no comment. */
function mentions(file: SourceFile, name: string): Place[] {
  if (file.kind === "ruby" || !file.includes(name)) return mentionsIn(file, name);
  return [...file.text.matchAll(namePattern(name))].map(({ index }) => ({
    file,
    start: index,
    end: index + name.length,
  }));
}

function classCheck({ klass }: Wrapper, graph: Graph): Evidence | undefined {
  const test = ownUses(klass).find(
    ({ kind, place }) =>
      kind === "tested" || (place.file.kind === "template" && /(?:_a\?|_of\?|\bwhen)[( :]+$/.test(textBefore(place))),
  );
  if (test) return { message: `other code asks whether an object is a ${klass.name}`, place: test.place };

  const companion = COMPANIONS.map((ending) => graph.find(klass.name + ending)).find(Boolean);
  return companion && { message: `${companion.name} is found by its class`, place: companion.definitions[0]?.place };
}

/** The receiver's class is not known, so any such call counts, unless another delegator makes it on its own kind. */
function unwrapped({ klass }: Wrapper, { kind }: Forwarding, graph: Graph): Evidence | undefined {
  if (kind !== "delegator") return undefined;
  const isInOtherDelegator = (place: Place): boolean =>
    graph
      .touchedBy([place.file])
      .filter((other) => !klass.ancestors.includes(other) && forwardingOf(other)?.kind === "delegator")
      .some(({ definitions }) => definitions.some(({ whole }) => whole.file === place.file && contains(whole, place)));
  const place = outsideCalls(klass, "__getobj__", graph).find((call) => !isInOtherDelegator(call));
  return place && { message: "other code calls __getobj__, which an extended object lacks", place };
}

/** Whoever gets the target from the wrapper expects it without the overrides. */
function bareObjectInUse(wrapper: Wrapper, graph: Graph): Evidence | undefined {
  const override = likelyOverride(wrapper, graph);
  if (!override) return undefined;
  const { klass, methods, names } = wrapper;
  const readers = methods.filter(({ name, visibility }) => names.has(name) && visibility === "public");
  const place = handedOn(wrapper) ?? readers.flatMap(({ name }) => outsideCalls(klass, name, graph))[0];
  return (
    place && { message: `other code is given the bare object, and would get the mix-in's ${override.name}`, place }
  );
}

/** The target as an argument: `link_to(title, @post)`. */
function handedOn(wrapper: Wrapper): Place | undefined {
  const { names } = wrapper;
  return addedMethods(wrapper)
    .flatMap(({ body, statement, how }) =>
      (how === "alias" || !body ? [] : [...body.variables, ...body.calls.filter(isOnSelf)])
        .filter(({ name }) => names.has(name))
        .map((span) => placeIn(statement.file, span)),
    )
    .find((place) => /(?:[(,[]|\w:|=>|^\s*[\w.]+ )\s*$/.test(textBefore(place)) && endsArgument(place));
}

function endsArgument({ file, end }: Place): boolean {
  return /^\s*(?:[,)\]}]|do\b|$)/.test(textAfter(file, end));
}
