/** Which of its mix-ins' calls a host cannot answer. */
import type { Declaration, Evidence, Graph, Method, Mixin, Place } from "../../graph/model.js";
import { CONCERN } from "../../knowledge/loading.js";
import { BUILTIN_NEEDS } from "../../knowledge/mixins.js";
import { type Code, codeAt, conditionsOn } from "../code.js";
import {
  heirsOf,
  hostsOf,
  isUniversal,
  mixedMethodsOf,
  mixinsAt,
  mixinsBringing,
  SIDES,
  siteOfMixin,
} from "../hosts.js";
import type { Receiver } from "../meaning.js";
import { memo } from "../memo.js";
import { counts, mainDefinition } from "../own-code.js";
import { whyAnswersAnything, whyLineMayHave, whyMayHave, whyNotWhollySeen } from "./answers.js";
import { whyMayBeGlobal } from "./definers.js";
import { hookCallsOf, hostCallsIn, mayNeed } from "./needs.js";
import { isUnhindered, type Route, routeTo } from "./routes.js";

/** A call that a mix-in makes, and that the host of that mix-in is not seen to answer. */
interface Gap {
  readonly mixin: Mixin;
  /** The mix-in's module, or one of its ancestors. */
  readonly module: Declaration;
  readonly name: string;
  /** What the call is sent to. */
  readonly asked: Receiver;
  /** Absent in one of Ruby's own modules. */
  readonly call?: Code;
  /** Absent for a hook. */
  readonly caller?: Method;
}

export interface UnmetNeed extends Gap {
  /** The host's line that brings the module, or the name of a host that inherits it. */
  readonly place: Place;
  readonly route: Route;
  /** What the module's other hosts answer with. */
  readonly elsewhere: readonly Method[];
  /** The host does get the method, but only after the hook has run. */
  readonly tooLate?: Place;
}

/** What its own mix-ins need in vain, and what its parents' need where they leave that to each child. */
export function unmetNeedsOf(host: Declaration, graph: Graph): { needs: UnmetNeed[]; reasons: Evidence[] } {
  const gaps = [...gapsIn(host), ...gapsLeftTo(host)];
  const unseen = gaps.length > 0 || host.mixins.length > 0 ? whyNotWhollySeen(host) : undefined;
  if (unseen) return { needs: [], reasons: [unseen] };

  const needs: UnmetNeed[] = [];
  const reasons: Evidence[] = [];
  for (const gap of gaps) {
    if (needs.some(({ name, asked }) => name === gap.name && asked.side === gap.asked.side)) continue;
    const verdict = gap.caller ? judgeCall(gap, gap.caller, host, graph) : judgeHook(gap, host, graph);
    if (verdict && isUnmet(verdict)) needs.push(verdict);
    else if (verdict) reasons.push(verdict);
  }
  return { needs, reasons };
}

function isUnmet(verdict: UnmetNeed | Evidence): verdict is UnmetNeed {
  return "route" in verdict;
}

/** Those of the mix-ins that the project asks for. A Concern keeps what it includes for its own hosts. */
const gapsIn = memo((declaration: Declaration): Gap[] => {
  if (declaration.mixins.length === 0 || whyNotWhollySeen(declaration)) return [];
  const isConcern = declaration.extends.some(({ name }) => name === CONCERN.name);
  return SIDES.flatMap((side) => (isConcern && side === "instance" ? [] : mixinsAt({ declaration, side })))
    .filter((mixin) => siteOfMixin(mixin).file.gem === undefined)
    .flatMap(gapsOf);
});

/** One cause gets one finding: in the parent if no child fills the gap, and else in each child that does not. */
const gapsLeftTo = memo(({ superclass }: Declaration): Gap[] =>
  superclass ? [...gapsIn(superclass).filter((gap) => gap.caller && supplierOf(gap)), ...gapsLeftTo(superclass)] : [],
);

const familyOf = memo(({ host, side }: Mixin) =>
  heirsOf({ declaration: host, side }).filter(({ declaration }) => counts(host, declaration.definitions[0]?.place)),
);

const supplierOf = memo((gap: Gap) => familyOf(gap.mixin).find(({ declaration }) => answererOf(gap, declaration)));

function gapsOf(mixin: Mixin): Gap[] {
  const { host, side, kind } = mixin;
  const [self, klass] = [{ declaration: host, side }, { declaration: host, side: "singleton" } as const];
  const hookGaps = (kind === "extend" || side === "instance" ? hookCallsOf(mixin) : [])
    .filter(({ name, isOptional }) => !isOptional && (!answererOf({ name, asked: klass }) || lateArrival(mixin, name)))
    .map(({ name, call }) => ({ mixin, module: mixin.module, name, asked: klass, call }));
  if (side === "instance" && host.kind === "module") return hookGaps;

  const lacks = (name: string): boolean => !answererOf({ name, asked: self });
  const inherited = host.superclass?.lookupLine(side).map((step) => step.declaration) ?? [];
  const gaps = mixin.module.ancestors
    .filter((module) => !inherited.includes(module) && !isUniversal(module))
    .flatMap((module): Gap[] => {
      const builtin = BUILTIN_NEEDS.get(module.name);
      if (builtin)
        return lacks(builtin)
          ? module.methods.map((caller) => ({ mixin, module, name: builtin, asked: self, caller }))
          : [];
      return (
        mixedMethodsOf(module)
          .filter((method) => mayNeed(method, lacks))
          .flatMap(hostCallsIn)
          .filter((need) => !need.isOptional && (need.side === "instance" || side === "instance"))
          // A `super` that has lost its method in another's class is a stale patch.
          .filter(({ call }) => call.kind !== "super" || host.origin === "project")
          .map(({ name, side: wanted, call, caller }) => ({
            mixin,
            module,
            name,
            asked: wanted === "instance" ? self : klass,
            call,
            caller,
          }))
      );
    });
  return [...hookGaps, ...gaps.filter((gap) => !answererOf(gap))];
}

function answererOf(
  { name, asked, call, caller }: Pick<Gap, "name" | "asked" | "call" | "caller">,
  declaration = asked.declaration,
): Method | undefined {
  const found = declaration.findMethods(name, asked.side);
  return found[call?.kind === "super" && caller ? found.indexOf(caller) + 1 : 0];
}

function judgeCall(gap: Gap, caller: Method, host: Declaration, graph: Graph): UnmetNeed | Evidence | undefined {
  const { mixin, name, call } = gap;
  if (answererOf(gap, host)) return undefined;
  const supplier = supplierOf(gap);
  const unknown = whyAnswersAnything(host, gap.asked.side) ?? whyLineMayHave({ ...gap.asked, declaration: host }, name);
  if (unknown) return unknown;

  const elsewhere = answerersAmongHosts(gap);
  const journey = { graph, hostsDiffer: elsewhere.length > 0 };
  for (const receiver of supplier ? [{ declaration: host, side: mixin.side }] : familyOf(mixin)) {
    const route = (!call || isUnhindered(call, receiver, journey)) && routeTo(caller, receiver, journey);
    if (!route) continue;
    const { declaration } = receiver;
    const doubt =
      whyAnswersAnything(declaration, gap.asked.side) ??
      whyMayHave(graph, declaration, gap.asked.side, name, route[0]?.place) ??
      (call && whyMayBeGlobal(call, declaration, graph));
    const place = host === mixin.host ? siteOfMixin(mixin) : mainDefinition(host)?.place;
    return doubt ?? (place && { ...gap, place, route, elsewhere });
  }
  if (supplier) return { message: `it leaves ${name} to its children, such as ${supplier.declaration.name}` };
  return { message: `it lacks ${name}, but is not seen to reach that call in ${caller.symbol}`, place: call };
}

function judgeHook(gap: Gap, host: Declaration, graph: Graph): UnmetNeed | Evidence | undefined {
  const { mixin, name, call } = gap;
  if (call && conditionsOn(call).length > 0)
    return { message: `${mixin.module.name} calls ${name} only under a condition`, place: call };
  const place = siteOfMixin(mixin);
  const doubt = whyAnswersAnything(host, "singleton") ?? whyMayHave(graph, host, "singleton", name, place);
  return doubt ?? { ...gap, place, route: [], elsewhere: answerersAmongHosts(gap), tooLate: lateArrival(mixin, name) };
}

const answerersAmongHosts = memo((gap: Gap): Method[] => {
  const found = hostsOf(gap.module).flatMap(({ declaration, side }) => {
    const asked = { declaration, side: gap.asked.side === gap.mixin.side ? side : gap.asked.side };
    return declaration === gap.mixin.host ? [] : (answererOf({ ...gap, asked }) ?? []);
  });
  return [...new Set(found)];
});

/** Where the host gets the class method, if that is only further down the body that mixes the module in. */
function lateArrival(mixin: Mixin, name: string): Place | undefined {
  const { host } = mixin;
  const site = siteOfMixin(mixin);
  const arrivals = host.findMethods(name, "singleton").flatMap(({ owner, replaces, triggeredAt, place }) => {
    if (owner === host) return replaces ? undefined : (triggeredAt ?? place);
    const lines = mixinsBringing({ declaration: host, side: "singleton" }, owner).map(siteOfMixin);
    return lines.length === 0 || host.superclass?.findMethods(name, "singleton").length ? undefined : lines;
  });
  const statement = codeAt(site, "call");
  const isLater = (place: Place | undefined): boolean =>
    place?.file === site.file &&
    statement?.role === "statement" &&
    place.start > statement.end &&
    place.end <= (statement.parent?.end ?? 0);
  return arrivals.every(isLater) ? arrivals[0] : undefined;
}
