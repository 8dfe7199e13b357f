/** Whether a wrapper is a thing in its own right, rather than behaviour added to its target. */
import type { Evidence, Graph } from "mixlint/rule";
import { textOf } from "../source-text.js";
import type { Wrapper } from "./wrappings.js";

/** Encoders and Ruby's implicit conversions go by the object's class first, and skip these on an Array or a Hash. */
const CONVERSION = /^(?:as_json|to_(?:json|yaml|xml|hash|ary|str)|serializable_hash|marshal_dump|encode_with)$/;
const EQUALITY = /^(?:==|eql\?|hash)$/;
const PROTOCOLS = ["Enumerable", "Comparable"];
const MAX_OWN_VALUES = 2;

export function whyItsOwnThing(wrapper: Wrapper, graph: Graph): Evidence | undefined {
  return record(wrapper) ?? ownProtocol(wrapper) ?? hiddenMethod(wrapper, graph);
}

function record({ klass, initializer, handed, methods, names }: Wrapper): Evidence | undefined {
  const parent = klass.ancestors.find(({ name }) => name === "Struct" || name === "Data");
  if (parent) {
    const place = klass.definitions[0]?.place;
    return { message: `it is a ${parent.name}, whose members and equality a module would not have`, place };
  }
  if (!initializer || !handed) return undefined;

  const values = initializer.body?.parameters.filter((given) => given !== handed && given.kind !== "block") ?? [];
  const attributes = values.filter(({ name }) =>
    methods.some((method) => method.name === name && method.visibility === "public" && !names.has(name)),
  );
  if (values.length <= MAX_OWN_VALUES && attributes.length < MAX_OWN_VALUES) return undefined;
  return { message: `it holds several values of its own, and ${handed.name} is only one`, place: initializer.place };
}

function ownProtocol({ klass, methods }: Wrapper): Evidence | undefined {
  const conversion = methods.find(({ name, how }) => how !== "macro" && CONVERSION.test(name));
  if (conversion) {
    const message = `it has its own ${conversion.name}, which encoders and conversions may skip on the object itself`;
    return { message, place: conversion.place };
  }
  const equality = methods.find(({ name, how }) => how !== "macro" && EQUALITY.test(name));
  if (equality) return { message: `its ${equality.name} would change what the object equals`, place: equality.place };

  const mixin = klass.mixins.find(({ side, module }) => side === "instance" && PROTOCOLS.includes(module.name));
  return mixin && { message: `it is ${mixin.module.name} by its own methods, not the object's`, place: mixin.place };
}

/** A blank slate takes out only what every object has, so as to forward that too. */
function hiddenMethod({ methods, initializer }: Wrapper, graph: Graph): Evidence | undefined {
  const hidden = methods.find(
    ({ name, how }) => how === "undef" && graph.find("Object")?.findMethods(name, "instance").length === 0,
  );
  if (hidden) return { message: `it hides ${hidden.name}, which the object may need`, place: hidden.place };
  const freezes = initializer && /^\s*(?:self\.)?freeze\b/m.test(textOf(initializer.statement));
  return freezes
    ? { message: "it freezes itself, and would then freeze the object", place: initializer.place }
    : undefined;
}
