/** A call without parentheses, as in `total(sum a, b)`, is valid as an argument only while it is the only one. */

const RECEIVERS = String.raw`(?:(?:[\w@$:]+[?!]?(?:\([^()]*\))?|\[[^\[\]]*\]|"[^"]*"|'[^']*')&?\.)*`;
const ARGUMENT_START = String.raw`(?!do\b|!=|!~|: )(?:[\w@$:"'\[(!]|(?:\*\*?|&|-)[\w@:>]|%[wi]?[[({]|\/\S)`;
const COMMAND_CALL = new RegExp(String.raw`^${RECEIVERS}[A-Za-z_]\w*[?!]? +${ARGUMENT_START}`);

export function isCommandCall(code: string): boolean {
  return COMMAND_CALL.test(code);
}
