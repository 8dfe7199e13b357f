/** Whether a forwarding class wraps one object that it was handed, and so could be a mix-in on that object. */
import type { Declaration, Evidence, Method, Place, VariableUse } from "mixlint/rule";
import { counts } from "../own-code.js";
import { listOf } from "../ruby-names.js";
import { placeIn, textIn } from "../source-text.js";
import { isUnknown } from "../unknown-ancestors.js";
import { isInProject, type WrittenMethod } from "../written-method.js";
import { FORWARDING_HOOKS, type Forwarding } from "./forwarding.js";

export interface Assignment {
  readonly method: WrittenMethod;
  readonly place: Place;
  /** The parameter that the value comes from, if any. */
  readonly parameter?: string;
  readonly isNil: boolean;
}

const BLANK_SLATE = /(?:BlankSlate|BasicObject|ProxyObject)$/;

/** Why no mix-in could stand in for the class. */
export function whyOnlyAProxy(klass: Declaration, forwarding: Forwarding): Evidence | undefined {
  const { targets, place } = forwarding;
  if (isOnClassSide(forwarding)) return { message: `the class itself forwards, to ${listOf(targets)}`, place };
  const [target = "", ...others] = [...new Set(targets.map((name) => variableBehind(klass, name) ?? name))];
  if (others.length > 0) return { message: `it forwards to several objects: ${listOf(targets)}`, place };

  const coerce = klass.ownMethod("coerce", "instance");
  if (coerce) return { message: "it stands for a number, which cannot be extended", place: coerce.place };

  const framework = sharedFramework(klass, forwarding);
  if (framework) return { message: `${framework.name} does its forwarding, among other work on ${target}`, place };

  const { superclass } = klass;
  if (forwarding.kind !== "delegator" && superclass && isOfOwnKind(superclass)) {
    return { message: `it is a ${superclass.name} in its own right, and a module can have no parent`, place };
  }

  if (target.startsWith("@")) return whyNotHanded(klass, target, forwarding);
  const reader = readerOf(klass, target);
  if (isInProject(reader) && reader.how !== "macro") {
    return { message: `its target is worked out by ${target}, not handed to it`, place: reader.place };
  }
  const isHanded = forwarding.kind === "delegator" || (reader !== undefined && isStructMember(reader));
  return isHanded ? undefined : { message: `its target, ${target}, is not one object that it was handed`, place };
}

/** A module that brings `method_missing` along with other methods cannot simply be left out. */
function sharedFramework(klass: Declaration, forwarding: Forwarding): Declaration | undefined {
  const module = forwarding.kind === "method_missing" ? forwarding.method.owner : klass;
  return module !== klass && doesMoreThanForward(module) ? module : undefined;
}

/** A parent with behaviour of its own, and not a base for decorators. */
function isOfOwnKind(parent: Declaration): boolean {
  if (isUnknown(parent) || parent.origin === "gem") return !BLANK_SLATE.test(parent.name);
  if (parent.origin !== "project") return false;
  if (parent.superclass && parent.ancestry !== "cyclic" && isOfOwnKind(parent.superclass)) return true;
  const isPlain = parent.findMethods("method_missing", "instance").every(({ how }) => how === "builtin");
  return isPlain && doesMoreThanForward(parent);
}

function doesMoreThanForward({ methods }: Declaration): boolean {
  return methods.some(
    ({ name, side, how }) =>
      side === "instance" && how !== "attr" && name !== "initialize" && !FORWARDING_HOOKS.includes(name),
  );
}

export function isOnClassSide(forwarding: Forwarding): boolean {
  if (forwarding.kind === "delegator") return false;
  return (forwarding.kind === "method_missing" ? forwarding.method : forwarding.macro).side === "singleton";
}

/** The instance variable that a name stands for: itself, or the one that a plain reader returns. */
export function variableBehind(klass: Declaration, name: string): string | undefined {
  if (/^@\w+$/.test(name)) return name;
  const reader = readerOf(klass, name);
  if (reader?.how === "attr") return `@${reader.name}`;
  if (!isInProject(reader)) return undefined;
  if (reader.how === "alias" && reader.original?.how === "attr") return `@${reader.original.name}`;

  const [only, ...rest] = reader.body?.statements ?? [];
  const text = only && rest.length === 0 ? textIn((reader.original?.statement ?? reader.statement).file, only) : "";
  return /^(?:return +)?(@\w+)$/.exec(text)?.[1];
}

/** Every write of the variable in the methods that an instance has. */
export function assignmentsOf(klass: Declaration, variable: string): Assignment[] {
  return instanceMethodsOf(klass).flatMap((method) =>
    (method.body?.variables ?? [])
      .filter(({ name, write }) => name === variable && write)
      .map((use) => describeAssignment(method, use)),
  );
}

function whyNotHanded(klass: Declaration, variable: string, { kind, place }: Forwarding): Evidence | undefined {
  const assignments = assignmentsOf(klass, variable);
  const made = assignments.find(({ parameter, isNil }) => parameter === undefined && !isNil);
  if (made) return { message: `it makes ${variable} itself`, place: made.place };

  const hasWriter = readerOf(klass, `${variable.slice(1)}=`)?.how === "attr";
  if (kind !== "method_missing" || hasWriter || assignments.some(({ parameter }) => parameter !== undefined))
    return undefined;
  return { message: `it is not seen to be handed ${variable}`, place };
}

function describeAssignment(method: WrittenMethod, use: VariableUse): Assignment {
  const { file } = method.statement;
  const place = placeIn(file, use.assignment ?? use);
  const value = use.value ? textIn(file, use.value) : "";
  // The parameter itself, with a fallback or a type, or one entry of an options hash.
  const root = /^(?:T\.let\(\s*)?(\w+)(?:$|\s*\|\||\s*,|(?:\[|\.fetch\(|\.delete\()[:"'])/.exec(value)?.[1];
  const parameter = method.body?.parameters.find(({ name }) => name === root)?.name;
  return { method, place, parameter, isNil: value === "nil" };
}

function instanceMethodsOf(klass: Declaration): WrittenMethod[] {
  return klass.ancestors
    .filter(({ origin }) => origin === "project")
    .flatMap(({ methods }) => methods)
    .filter(isInProject)
    .filter(({ side, how, place }) => side === "instance" && how !== "alias" && counts(klass, place));
}

function readerOf(klass: Declaration, name: string): Method | undefined {
  const method = klass.findMethods(name, "instance").find(({ place }) => counts(klass, place));
  return method?.how === "visibility" ? method.original : method;
}

function isStructMember({ how, owner }: Method): boolean {
  return how === "macro" && owner.ancestors.some(({ name }) => name === "Struct" || name === "Data");
}
