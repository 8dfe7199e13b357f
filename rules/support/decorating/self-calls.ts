/** The object's calls to its own methods pass a wrapper by, but would reach a mix-in. */
import type { Declaration, Evidence, Graph, Place } from "mixlint/rule";
import { isLocalName } from "../example-call.js";
import { counts } from "../own-code.js";
import { placeIn, textOf } from "../source-text.js";
import { unknownAncestor } from "../unknown-ancestors.js";
import { isInProject, isOnSelf } from "../written-method.js";
import { addedMethods, classesDefining, evidentOverrides, isColumn } from "./overrides.js";
import { innermost, makerOf, targetClassesOf } from "./target-classes.js";
import { isLiteral, madeTarget, type Wrapper, wrappingsOf } from "./wrappings.js";

/** These name a method without calling it. */
const DECLARING = /^(?:attr_\w+|private|protected|public)$/;
/** Written in C, or mere holders of values. Set, Logger and their like are built on their own public methods. */
const SELF_CONTAINED = /^(?:Array|Hash|String|StringIO|File|IO|Time|Object|OpenStruct)$/;
/** Every object has these, and its other ways to show itself fall back on them. */
const FALLBACKS = /^(?:to_s|inspect)$/;

export function whySelfCallsChange(wrapper: Wrapper, graph: Graph): Evidence | undefined {
  const classes = targetClassesOf(wrapper, graph);
  const evident = evidentOverrides(wrapper);
  for (const method of addedMethods(wrapper)) {
    const { name } = method;
    const isEvident = evident.includes(method);
    const candidates = classes.length === 0 && isEvident ? classesDefining(name, wrapper, graph) : classes;
    for (const target of candidates) {
      const place = selfCall(target, name);
      if (place) return { message: `${target.name} calls its own ${name}, and would then get the mix-in's`, place };
    }

    const framework = isEvident ? candidates.find(hasUnseenCode) : undefined;
    if (framework) {
      return { message: `what ${framework.name} inherits from a gem may call its ${name}`, place: method.place };
    }
    if ((isEvident || classes.some(hasUnseenCode)) && isColumn(name, graph)) {
      return {
        message: `its ${name} overrides a column, which a record validates and serialises`,
        place: method.place,
      };
    }
  }

  const override = evident[0] ?? addedMethods(wrapper).find(({ name }) => FALLBACKS.test(name));
  const unseen = override && classes.length === 0 ? objectOfUnknownMake(wrapper, graph) : undefined;
  if (!override || !unseen) return undefined;
  return { message: `it overrides ${override.name} on ${unseen}, whose own code may call that`, place: override.place };
}

function hasUnseenCode(target: Declaration): boolean {
  return unknownAncestor(target, "instance") !== undefined || target.ancestors.some(({ origin }) => origin === "gem");
}

/** A call in a method, or a symbol in a macro such as `validates :title, if: :draft?`. */
function selfCall(target: Declaration, name: string): Place | undefined {
  const owners = [...target.ancestors, ...target.subclasses].filter(({ origin }) => origin === "project");
  for (const owner of owners) {
    for (const method of owner.methods.filter(isInProject)) {
      if (method.side !== "instance" || !counts(target, method.place)) continue;
      const call = method.body?.calls.find((found) => found.name === name && isOnSelf(found));
      if (call) return placeIn((method.original?.statement ?? method.statement).file, call);
    }
    const macro = owner.macros.find(
      (found) =>
        !DECLARING.test(found.name) &&
        textOf(found.place)
          .match(/\w+[?!]?/g)
          ?.includes(name),
    );
    if (macro) return macro.place;
  }
  return undefined;
}

/** What a library or an untraced call returns. A bare parameter tells nothing either way. */
function objectOfUnknownMake(wrapper: Wrapper, graph: Graph): string | undefined {
  const objects = wrappingsOf(wrapper)
    .filter(({ isAtLoad, kind, source }) => !isAtLoad && (kind !== "local" || source !== undefined))
    .flatMap(({ object, source = object }) => {
      const inner = innermost(source, wrapper.klass, graph);
      return inner !== source && isLocalName(inner) ? [] : [inner];
    });
  const made = madeTarget(wrapper);
  return [...objects, ...(made && /^[A-Z]/.test(made) ? [made] : [])].find(
    (code) => !isLiteral(code) && !SELF_CONTAINED.test(makerOf(code) ?? ""),
  );
}
