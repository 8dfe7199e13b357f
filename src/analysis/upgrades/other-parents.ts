/** Reopenings that name another superclass than the gem's class has. */
import type { Declaration, Definition, Graph } from "../../graph/model.js";
import { isApplicationsName } from "../../knowledge/conventions.js";
import { mentionsIn } from "../callers.js";
import { codeAt } from "../code.js";
import { isUnseen } from "../hosts.js";
import { declarationOf } from "../meaning.js";
import { type Misfit, whyMayNotLoad } from "./misfit.js";

export function otherParents(target: Declaration, graph: Graph): Misfit[] {
  const bodies = target.definitions.filter(({ form }) => form === "class");
  const [first] = bodies;
  if (!first?.place.file.gem) return [];
  const theirs = bodies.find(({ place, superclass }) => place.file.gem && superclass) ?? first;

  return bodies.flatMap((body): Misfit[] => {
    const { file } = body.place;
    if (file.gem || !body.superclass) return [];
    const [named, real] = [parentIn(body, graph), parentIn(theirs, graph)];
    if (!named || !real || named === real) return [];

    const method = target.methodHistory.find(({ definition }) => definition === body);
    const isNamesake = file.path === theirs.place.file.path || isApplicationsName(file.path, target.name);
    const isApart = isNamesake || !isLoaded(theirs, graph) || mentionsIn(file, "remove_const").length > 0;
    const apart = { message: `the gem's ${target.name} is not seen to be loaded with it`, place: body.place };
    return [
      {
        kind: "parent",
        target,
        symbol: method?.symbol ?? target.name,
        place: method?.place ?? body.place,
        method,
        name: real.name,
        outcome: `${target.name} inherits from ${real.name}, not ${named.name}, so the file raises TypeError as it loads`,
        steps: [
          { message: "superclass mismatch", place: { file, ...body.superclass } },
          { message: `the gem's ${target.name}`, place: theirs.place },
        ],
        doubt: isApart ? apart : whyMayNotLoad(body.whole, graph),
      },
    ];
  });
}

function parentIn({ superclass, place: { file } }: Definition, graph: Graph): Declaration | undefined {
  const parent = superclass ? declarationOf(codeAt({ file, ...superclass }), graph) : graph.find("Object");
  return parent && !isUnseen(parent) ? parent : undefined;
}

/** A gem may ship a file that nothing requires. */
function isLoaded({ place: { file } }: Definition, graph: Graph): boolean {
  const isEntry = file.path === `lib/${file.gem}.rb`;
  return isEntry || graph.loadsOf(file).some(({ isConditional, isDeferred }) => !isConditional && !isDeferred);
}
