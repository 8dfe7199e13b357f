/**
 * Guesses from indentation which constants a file defines, at a small part of the cost of parsing it.
 * The guess only chooses which files to parse, so a wrong one costs time or leaves a name unknown.
 */

export interface SkimmedConstant {
  readonly name: string;
  /** More than a namespace here: it has a parent, a value, methods or mix-ins. */
  hasContent: boolean;
  /** For `Worker = Job`, the path on the right. */
  readonly aliasOf?: string;
}

interface Body {
  readonly constant: SkimmedConstant;
  readonly indent: string;
  readUpTo: number;
}

const PATH = String.raw`(?:::)?[A-Z][\w:]*`;
const CONTENT = String.raw`(?:def|include|extend|prepend|alias|alias_method|define_method|delegate|\w*attr_\w+)[ (]|class *<<`;
const LINE = new RegExp(
  String.raw`\n([ \t]*)(?:((?:class|module) +${PATH}.*)|(${PATH}) *(?:\|\|)?= *(${PATH})(.?)|${CONTENT})`,
  "g",
);
const OPENER = new RegExp(`(?:^|; *)(?:class|module) +(${PATH})( *<)?`, "g");
const ONE_LINER = /[; ]end\s*(#.*)?$/;

export function skimMethods(source: string): string[] {
  return Array.from(source.matchAll(/\bdef +(?:self\.)?(\w+[?!=]?)/g), ([, name = ""]) => name);
}

/** The last segments of the constants that it prepends to from outside, as in `Line.prepend(Retrying)`. */
export function skimPrepends(source: string): string[] {
  const calls = source.matchAll(/^[ \t]*[\w:]*?([A-Z]\w*)(?:\.singleton_class)?\.(?:send[( ]+:)?prepend\b/gm);
  return Array.from(calls, ([, name = ""]) => name);
}

export function skimConstants(source: string): SkimmedConstant[] {
  const text = `\n${source}`;
  const constants: SkimmedConstant[] = [];
  const open: Body[] = [];
  const nameOf = (path: string): string => {
    const scope = open.at(-1)?.constant.name;
    return path.startsWith("::") || !scope ? path.replace(/^::/, "") : `${scope}::${path}`;
  };

  for (const { 1: indent = "", 2: openers, 3: assigned, 4: value, 5: next, index } of text.matchAll(LINE)) {
    closeBodies(open, indent, text, index);
    if (assigned) {
      constants.push({ name: nameOf(assigned), hasContent: true, aliasOf: next?.trim() ? undefined : value });
    } else if (openers) {
      const depth = open.length;
      const isOneLiner = ONE_LINER.test(openers);
      for (const [, path = "", parent] of openers.matchAll(OPENER)) {
        const constant = { name: nameOf(path), hasContent: isOneLiner || parent !== undefined };
        constants.push(constant);
        open.push({ constant, indent, readUpTo: index });
      }
      if (isOneLiner) open.length = depth;
    } else {
      const body = open.at(-1);
      if (body) body.constant.hasContent = true;
    }
  }
  return constants;
}

function closeBodies(open: Body[], indent: string, text: string, offset: number): void {
  while ((open.at(-1)?.indent.length ?? 0) > indent.length) open.pop();
  // Some gems do not indent inside their outermost module, so at equal indentation only an `end` closes a body.
  let body = open.at(-1);
  if (body?.indent.length !== indent.length) return;
  let ends = text.slice(body.readUpTo, offset).split(`\n${indent}end`).length - 1;
  for (; ends > 0 && body?.indent.length === indent.length; ends -= 1) {
    open.pop();
    body = open.at(-1);
  }
  if (body) body.readUpTo = offset;
}
