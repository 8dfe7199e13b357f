/** Signs that a class is written for children, which may be in plugins or in other projects. */
import type { Declaration, Evidence, Method } from "mixlint/rule";
import { counts, isPublic, ownDefinitions, ownMethods, ownUses } from "./own-code.js";
import { contains, placeIn, textIn, textOf } from "./source-text.js";

const LEFT_TO_CHILDREN =
  /^(?:raise|fail)\b(?!.*\s(?:if|unless)\s).*(?:not.?implemented|abstract|sub-?class|overrid|must (?:be )?implement)/is;
const NOT_IMPLEMENTED_HELPER =
  /^(?:[\w:]+\.)?\w*(?:(?:not_?(?:yet_)?|un)implemented|abstract_method|subclass_responsibility|must_(?:implement|override))\w*!?(?![\w?.])(?!.*\s(?:if|unless)\s)/s;
const RAISES = /^(?:raise|fail)\b(?!.*\s(?:if|unless)\s)/s;
const PARENT_NAME = /^(?:Abstract|Base)(?:[A-Z]|$)|Base$/;
/** The first branch passes over a line of comment. */
const RELATIVE_CONSTANT = /^[ \t]*#.*|\b(self(?:\.class)?|module_parent)::([A-Z]\w*)/gm;

export function isAbstract(klass: Declaration): Evidence | undefined {
  return leavesMethod(klass) ?? leavesConstant(klass) ?? isNamedAsParent(klass) ?? onlyRaises(klass);
}

function leavesMethod(klass: Declaration): Evidence | undefined {
  const method = klass.methods.find((each) => {
    const code = counts(klass, each.place) ? soleStatement(each) : undefined;
    return code && (LEFT_TO_CHILDREN.test(code) || NOT_IMPLEMENTED_HELPER.test(code));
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

function isNamedAsParent(klass: Declaration): Evidence | undefined {
  const { name, shortName, definitions } = klass;
  // `KnowledgeBase` and `AbstractParser` may be just what they say.
  const seemsUnfinished = (): boolean => !isPutToUse(klass) || publicMethods(klass).some(isStub);
  const isParent = name.endsWith("::Base") || (PARENT_NAME.test(shortName) && seemsUnfinished());
  return isParent ? { message: "it is named as a parent is", place: definitions[0]?.place } : undefined;
}

/** A method that the project calls on this very class is meant to raise. */
function onlyRaises(klass: Declaration): Evidence | undefined {
  const [method, ...others] = publicMethods(klass);
  if (!method || others.length > 0 || !RAISES.test(soleStatement(method) ?? "") || isPutToUse(klass)) return undefined;
  return { message: `its only method, ${method.name}, does nothing but raise`, place: method.place };
}

function isPutToUse(klass: Declaration): boolean {
  return ownUses(klass).some(({ kind, through }) => through === "constant" && (kind === "new" || kind === "call"));
}

function publicMethods(klass: Declaration): Method[] {
  return [...ownMethods(klass, "instance"), ...ownMethods(klass, "singleton")].filter(isPublic);
}

function isStub(method: Method): boolean {
  const code = soleStatement(method);
  return code === "" || code === "nil" || RAISES.test(code ?? "");
}

/** Empty for an empty `def`, and absent for a longer one. */
function soleStatement({ how, body, place }: Method): string | undefined {
  if (how !== "def" || !body || !place || body.statements.length > 1) return undefined;
  return body.statements[0] ? textIn(place.file, body.statements[0]) : "";
}
