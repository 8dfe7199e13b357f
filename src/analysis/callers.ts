/** Who calls this name, and on what? */
import type { Graph, Method, SourceFile } from "../graph/model.js";
import { SENDING_CALLS } from "../knowledge/calls.js";
import { type Code, codeAt, codeOf } from "./code.js";
import { receiverOf } from "./meaning.js";
import { memo, memoByName } from "./memo.js";
import { filesThatMayName, spansNaming } from "./syntax-source.js";

/** What a call asks for. Both `a.b(c)` and `a.send(:b, c)` ask for `b`, with `c`. */
export interface Message {
  readonly call: Code;
  /** Absent where it is computed. */
  readonly name: string | undefined;
  readonly arguments: readonly Code[];
}

export function messageOf(call: Code): Message {
  const [first, ...rest] = call.arguments;
  if (first && SENDING_CALLS.has(call.name ?? "")) return { call, name: first.literalText, arguments: rest };
  return { call, name: call.name, arguments: call.arguments };
}

/** The calls that a method makes on self, in source order. */
export const selfCallsOf = memo((method: Method): readonly Message[] =>
  (codeOf(method)?.inside("call") ?? []).filter(({ isSelfCall }) => isSelfCall).map(messageOf),
);

/** The calls, symbols and whole strings in a file that spell a method's name. A comment or prose never does. */
export const mentionsIn = memoByName((file: SourceFile, name: string): readonly Code[] => {
  const found = spansNaming(file, name).flatMap((span) => {
    const code = codeAt({ file, ...span });
    // In `{ name: }`, the key and the call share one place.
    return code.form === "shorthand" ? (code.parent?.children ?? []) : [code];
  });
  return [...new Set(found)].filter((code) => code.name === name && (code.kind === "call" || code.literalText));
});

/** The same, in the whole project. */
export const mentionsOf = memoByName((graph: Graph, name: string): readonly Code[] =>
  filesThatMayName(graph, name).flatMap((file) => mentionsIn(file, name)),
);

/** Every call of that name in the project, on anything, also through `send`. */
export function callsOf(graph: Graph, name: string): Message[] {
  return filesThatMayName(graph, name).flatMap((file) => callsIn(file, name));
}

/** The same, in one file. */
export function callsIn(file: SourceFile, name: string): Message[] {
  return mentionsIn(file, name).flatMap((mention) => {
    const call = mention.kind === "call" ? mention : mention.parent;
    const message = call?.kind === "call" ? messageOf(call) : undefined;
    return message?.name === name && (call === mention || call?.arguments[0] === mention) ? [message] : [];
  });
}

/** The project's calls that are seen to reach the method, and those whose receiver is unknown, so that they may. */
export function callersOf(method: Method, graph: Graph): { sure: Message[]; possible: Message[] } {
  const sure: Message[] = [];
  const possible: Message[] = [];
  for (const message of callsOf(graph, method.name)) {
    const receiver = receiverOf(message.call, graph);
    if (!receiver) possible.push(message);
    else if (receiver.declaration.findMethods(method.name, receiver.side).includes(method)) sure.push(message);
  }
  return { sure, possible };
}
