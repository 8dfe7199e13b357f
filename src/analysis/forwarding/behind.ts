/** What stands behind a method in lookup, for each kind of object that has it. */

import type { Declaration, Method } from "../../graph/model.js";
import { isUnseen, receiversOf } from "../hosts.js";
import type { Receiver } from "../meaning.js";

export interface Behind {
  readonly receiver: Receiver;
  /** Those that are found before it. */
  readonly ahead: readonly Method[];
  /** Where its `super` goes, then where that one's does, and so on. */
  readonly methods: readonly Method[];
  /** The ancestors between it and the first of those, whose methods we cannot see. */
  readonly unseen: readonly Declaration[];
}

/** A class's method has one line. A module's has one for each host. */
export function linesBehind(method: Method): readonly Behind[] {
  return receiversOf(method).flatMap((receiver): Behind | [] => {
    const found = receiver.declaration.findMethods(method.name, receiver.side);
    const index = found.indexOf(method);
    if (index < 0) return [];
    const methods = found.slice(index + 1).filter(({ how }) => how !== "visibility");
    return {
      receiver,
      ahead: found.slice(0, index),
      methods,
      get unseen(): Declaration[] {
        return unseenBetween(receiver, method, methods[0]);
      },
    };
  });
}

function unseenBetween({ declaration, side }: Receiver, first: Method, last: Method | undefined): Declaration[] {
  const line = declaration.lookupLine(side);
  const indexOf = (method: Method): number =>
    line.findIndex((step) => step.declaration === method.owner && step.side === method.side);
  return line
    .slice(indexOf(first) + 1, last && indexOf(last))
    .map((step) => step.declaration)
    .filter(isUnseen);
}
