/** Whether the arguments that suit one method suit another. */
import type { Method, Parameter } from "mixlint/rule";
import { textIn } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";

interface Arity {
  readonly least: number;
  readonly most: number;
  readonly keywords: readonly Parameter[];
  readonly takesAnyKeyword: boolean;
}

/** Every call that `inner` takes, `outer` takes too. */
export function takesCallsOf(outer: Method, inner: Method): boolean {
  const [wide, narrow] = [arityOf(outer), arityOf(inner)];
  return (
    wide.least <= narrow.least &&
    wide.most >= narrow.most &&
    takesKeywords(wide, narrow.keywords) &&
    (wide.takesAnyKeyword || !narrow.takesAnyKeyword || narrow.most === Infinity) &&
    needsOnly(wide, narrow.keywords)
  );
}

export function takesNoArguments(method: Method): boolean {
  const arity = arityOf(method);
  return arity.least === 0 && needsOnly(arity, []);
}

/** No `super` in `caller` is seen to give `callee` the wrong arguments. */
export function supersSuit(caller: WrittenMethod, callee: Method): boolean {
  const [own, target] = [arityOf(caller), arityOf(callee)];
  const fits = (count: number): boolean => target.least <= count && count <= target.most;
  return (caller.body?.supers ?? []).every(({ argumentList }) => {
    if (!argumentList) return (own.most === Infinity || fits(own.most)) && takesKeywords(target, own.keywords);
    const list = textIn(caller.statement.file, argumentList).replace(/^\((.*)\)$/s, "$1");
    // Only plain names can be counted by their commas.
    return !/^[\w@.,\s]*$/.test(list) || fits(list.split(",").filter((each) => each.trim()).length);
  });
}

function takesKeywords({ keywords, takesAnyKeyword }: Arity, given: readonly Parameter[]): boolean {
  return takesAnyKeyword || given.every(({ name }) => keywords.some((keyword) => keyword.name === name));
}

function needsOnly({ keywords }: Arity, given: readonly Parameter[]): boolean {
  return keywords.every(({ name, defaultValue }) => defaultValue || given.some((each) => each.name === name));
}

function arityOf({ body, how, name }: Method): Arity {
  const parameters = body?.parameters ?? [];
  const count = (...kinds: Parameter["kind"][]): number => parameters.filter(({ kind }) => kinds.includes(kind)).length;
  const least = how === "attr" && name.endsWith("=") ? 1 : count("required", "destructured");
  return {
    least,
    most: count("rest", "forward") > 0 ? Infinity : least + count("optional"),
    keywords: parameters.filter(({ kind }) => kind === "keyword"),
    takesAnyKeyword: count("keyword-rest", "rest", "forward") > 0,
  };
}
