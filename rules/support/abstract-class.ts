/** Signs that a class is written for children, which may be in plugins or in other projects. */
import type { Declaration, Evidence } from "mixlint/rule";
import { counts, ownDefinitions } from "./own-code.js";
import { contains, placeIn, textIn, textOf } from "./source-text.js";

const LEFT_TO_CHILDREN =
  /^(?:raise|fail)\b(?!.*\s(?:if|unless)\s).*(?:not.?implemented|abstract|sub-?class|overrid|must (?:be )?implement)/is;
/** The first branch passes over a line of comment. */
const RELATIVE_CONSTANT = /^[ \t]*#.*|\b(self(?:\.class)?|module_parent)::([A-Z]\w*)/gm;

export function isAbstract(klass: Declaration): Evidence | undefined {
  return leavesMethod(klass) ?? leavesConstant(klass) ?? isNamedBase(klass);
}

function leavesMethod(klass: Declaration): Evidence | undefined {
  const method = klass.methods.find(({ how, place, body }) => {
    const [only, ...others] = how === "def" && counts(klass, place) ? (body?.statements ?? []) : [];
    return place && only && others.length === 0 && LEFT_TO_CHILDREN.test(textIn(place.file, only));
  });
  return method && { message: `it leaves ${method.name} to a subclass`, place: method.place };
}

function leavesConstant(klass: Declaration): Evidence | undefined {
  for (const { whole } of ownDefinitions(klass)) {
    for (const { 0: text, 1: scope, 2: name, index } of textOf(whole).matchAll(RELATIVE_CONSTANT)) {
      const place = placeIn(whole.file, { start: whole.start + index, end: whole.start + index + text.length });
      const isOwn = klass.methods.some(({ statement }) => statement?.file === whole.file && contains(statement, place));
      const holder = scope === "module_parent" ? klass.namespace : klass;
      if (
        name &&
        isOwn &&
        !holder?.ancestors.some(({ name: owner, constants }) => owner !== "Object" && constants.includes(name))
      ) {
        return { message: `it reads ${text}, which only a subclass can have`, place };
      }
    }
  }
  return undefined;
}

function isNamedBase({ name, definitions }: Declaration): Evidence | undefined {
  return name.endsWith("::Base") ? { message: "it is named as a parent is", place: definitions[0]?.place } : undefined;
}
