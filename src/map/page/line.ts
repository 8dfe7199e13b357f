/** A lookup line, drawn as one line of stations. */
import type { MapMethod } from "../data.js";
import { moduleLink } from "./address.js";
import { type Content, el, tag } from "./dom.js";
import { hostingOf, methodAt, type Station, spotText } from "./project.js";

type Role = "answers" | MapMethod[2] | "undefined";

const ROLE_WORDS: Record<Role, string> = {
  answers: "answers",
  super: "reached by super",
  maybe: "perhaps reached by super",
  hidden: "hidden",
  undefined: "undefined here",
};
const SHORTEST_FOLD = 3;
const MIXED = { include: "included in", prepend: "prepended to", extend: "extends" };

/** What each station does for a call of that name. */
function rolesAlong(line: readonly Station[], name: string): (Role | undefined)[] {
  let next: Role = "answers";
  return line.map((station) => {
    const method = methodAt(station, name);
    if (!method) return undefined;
    const role = method[1] === "undefined" && next !== "hidden" ? "undefined" : next;
    if (next !== "hidden") next = next === "maybe" && method[2] === "super" ? "maybe" : method[2];
    return role;
  });
}

export function drawLine(line: readonly Station[], isPartial: boolean, name: string | undefined): Content {
  const roles = name === undefined ? [] : rolesAlong(line, name);
  const walked = roles.findLastIndex((role) => role !== undefined && role !== "hidden");
  const stations = line.map((station, position) => {
    const { module } = station;
    const role = roles[position];
    const isIdle = name !== undefined && !role;
    const classes = [
      module.kind,
      role,
      isIdle && "idle",
      position < walked && "walked",
      module.known === "none" && "unseen",
    ];
    return el(
      `li.${classes.filter(Boolean).join(".")}`,
      {},
      el("div.station", {}, nameOf(station), module.owner && tag(module.owner), role && tag(ROLE_WORDS[role], role)),
      role ? definitionNote(methodAt(station, name ?? "")) : undefined,
      (!isIdle || module.known === "none") && stationNote(line, position, name === undefined),
    );
  });
  return [
    name !== undefined && el("p.verdict", {}, verdict(line, roles, name)),
    el("ol.line", {}, folded(stations)),
    isPartial &&
      el("p.unknown-ancestry", {}, "Part of this ancestry is unknown, so the real line may have more stops."),
  ];
}

/** A long stretch of modules that lack the method would push the next definition out of sight. */
function folded(stations: readonly HTMLElement[]): HTMLElement[] {
  const isPassed = ({ classList }: HTMLElement): boolean =>
    classList.contains("idle") && !classList.contains("class") && !classList.contains("unseen");
  const [first] = stations;
  if (!first) return [];
  const length = stations.findIndex((station) => !isPassed(station));
  const stretch = stations.slice(0, length < 0 ? undefined : Math.max(length, 1));
  const rest = folded(stations.slice(stretch.length));
  if (stretch.length < SHORTEST_FOLD) return [...stretch, ...rest];

  const button = el("button", { type: "button" }, `${stretch.length} modules without it`);
  const fold = el(`li.fold.${[...first.classList].join(".")}`, {}, button);
  button.addEventListener("click", () => fold.replaceWith(...stretch));
  return [fold, ...rest];
}

function nameOf({ module, side }: Station): Content {
  return side === "singleton" ? el("span.code", {}, "#<Class:", moduleLink(module), ">") : moduleLink(module);
}

function definitionNote(method: MapMethod | undefined): Content {
  if (!method) return undefined;
  const [, visibility, after, at] = method;
  const facts = [
    at ? spotText(at) : "built in",
    /^pr/.test(visibility) && visibility,
    after === "super" && "calls super",
  ];
  return el("p.note.definition", {}, facts.filter(Boolean).join(" · "));
}

function stationNote(line: readonly Station[], position: number, showsHome: boolean): Content {
  const hosting = hostingOf(line, position);
  const { known, definedAt } = (line[position] as Station).module;
  const unseen = known === "none" && el("p.note", {}, "Unknown: its methods and ancestors cannot be seen.");
  if (!hosting) return unseen || (showsHome && definedAt[0] && el("p.note", {}, spotText(definedAt[0])));
  const [, kind, , at] = hosting.mixin;
  return [el("p.note", {}, `${MIXED[kind]} ${hosting.host.name} at ${spotText(at)}`), unseen];
}

function verdict(line: readonly Station[], roles: readonly (Role | undefined)[], name: string): string {
  const having = (role: Role): string[] => line.filter((_, at) => roles[at] === role).map(({ module }) => module.name);
  const first = roles.findIndex(Boolean);
  const doubt = line.slice(0, first < 0 ? undefined : first).find(({ module }) => module.known !== "all");
  const [[answerer], reached, hidden] = [having("answers"), having("super"), having("hidden")];
  return [
    answerer ? `${answerer} answers ${name}.` : `Nothing that we can see answers ${name}.`,
    reached.length > 0 && `Its super goes to ${reached.join(", then to ")}.`,
    hidden.length > 0 && `Hidden: ${hidden.join(", ")}.`,
    doubt && `${doubt.module.name} may define it unseen.`,
  ]
    .filter(Boolean)
    .join(" ");
}
