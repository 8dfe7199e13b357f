/**
 * Finds the lines of a piece of Ruby that cannot be indented without changing it: those that begin inside a string,
 * a regexp, a plain or dashed heredoc, or a `=begin` comment. Rules have no syntax tree, so this scans the text.
 */

interface Heredoc {
  delimiter: string;
  /** `<<~` strips the common indentation, so its lines may move together. */
  isSquiggly: boolean;
}

interface Literal {
  open: string;
  close: string;
  interpolates: boolean;
  /** In `%w[]` and `%i[]`, white space only separates. */
  isWordList: boolean;
  depth: number;
}

/** The code within `#{ }`. */
interface Interpolation {
  braces: number;
}

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}", "<": ">" };
const HEREDOC = /<<([~-]?)(?:(["'`])(.+?)\2|([A-Za-z_]\w*))/y;
const PERCENT = /%([qQwWiIrsx]?)([^\w\s=])/y;
/** `$'`, `?"` and `` :` `` open nothing. */
const QUOTED_CHARACTER = /\$["'`/]|(?<![\w)\]}])\?["'`#/]|:[`/%]|def\s+[`/%]/y;
const EXPECTS_VALUE = /(?:^|[(,=[{|&!~?:;<>+*-]|\b(?:if|unless|when|in|and|or|not|then|return|while|until))\s*$/;

/** Their indexes, counted from 0. */
export function verbatimLines(code: string): ReadonlySet<number> {
  return scan(code).verbatim;
}

/** Whether what follows this much of a program would stand in a literal, a heredoc or a comment. */
export function endsInText(code: string): boolean {
  return scan(`${code}_`).endsInText;
}

function scan(code: string): { verbatim: Set<number>; endsInText: boolean } {
  const verbatim = new Set<number>();
  const open: (Literal | Interpolation)[] = [];
  const heredocs: Heredoc[] = [];
  let isInComment = false;
  let isText = false;

  for (const [index, line] of code.split("\n").entries()) {
    const heredoc = heredocs[0];
    const innermost = open.at(-1);
    if (heredoc) {
      if (!heredoc.isSquiggly) verbatim.add(index);
      if (line.trim() === heredoc.delimiter) heredocs.shift();
      isText = !/#\{[^}]*$/.test(line);
    } else if (isInComment || (!innermost && /^=begin\b/.test(line))) {
      verbatim.add(index);
      isInComment = !/^=end\b/.test(line);
      isText = true;
    } else {
      if (innermost && "close" in innermost && !innermost.isWordList) verbatim.add(index);
      for (let at = 0; at < line.length; ) {
        const current = open.at(-1);
        const literal = current && "close" in current ? current : undefined;
        // A comment and a heredoc's name are each read in one step.
        isText = literal !== undefined || line[at] === "#" || line[at] === "<";
        at += literal ? stepInLiteral(line, at, literal, open) : step(line, at, open, heredocs);
      }
    }
  }
  return { verbatim, endsInText: isText };
}

/** Each step returns how many characters it has read. */
function stepInLiteral(line: string, at: number, literal: Literal, open: (Literal | Interpolation)[]): number {
  if (line[at] === "\\") return 2;
  if (literal.interpolates && line.startsWith("#{", at)) {
    open.push({ braces: 1 });
    return 2;
  }
  if (line[at] === literal.close) literal.depth -= 1;
  else if (line[at] === literal.open) literal.depth += 1;
  if (literal.depth === 0) open.pop();
  return 1;
}

function step(line: string, at: number, open: (Literal | Interpolation)[], heredocs: Heredoc[]): number {
  const character = line.charAt(at);
  const quoted = matchAt(QUOTED_CHARACTER, line, at);
  if (quoted) return quoted[0].length;
  if (character === "#") return line.length;

  const heredoc = matchAt(HEREDOC, line, at);
  if (heredoc && (heredoc[1] || (startsValue(line, at, 2) && !/class\s*$/.test(line.slice(0, at))))) {
    heredocs.push({ delimiter: heredoc[3] ?? heredoc[4] ?? "", isSquiggly: heredoc[1] === "~" });
    return heredoc[0].length;
  }

  const percent = matchAt(PERCENT, line, at);
  if (percent && startsValue(line, at, 1)) {
    open.push(literalOpenedBy(percent[2] ?? "", percent[1] || "Q"));
    return percent[0].length;
  }

  const interpolation = open.at(-1);
  if (`"'\``.includes(character) || (character === "/" && startsValue(line, at, 1))) {
    open.push(literalOpenedBy(character, character === "'" ? "q" : "Q"));
  } else if (interpolation && "braces" in interpolation) {
    if (character === "{") interpolation.braces += 1;
    if (character === "}") interpolation.braces -= 1;
    if (interpolation.braces === 0) open.pop();
  }
  return 1;
}

function literalOpenedBy(open: string, type: string): Literal {
  const close = CLOSERS[open] ?? open;
  return { open, close, interpolates: "QWIrx".includes(type), isWordList: "wWiI".includes(type), depth: 1 };
}

/** Whether the sign at `at` opens a literal, as in `split /,/`, and is no operator, as in `a / b`. */
function startsValue(line: string, at: number, length: number): boolean {
  return EXPECTS_VALUE.test(line.slice(0, at)) || (line[at - 1] === " " && /[^\s=]/.test(line.charAt(at + length)));
}

function matchAt(pattern: RegExp, line: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(line);
}
