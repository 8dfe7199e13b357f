/** The page of one class or module. */
import type { MapModule, Side } from "../data.js";
import { addressOf, moduleLink, type Subject, subjectOf, symbolOf } from "./address.js";
import { aside, type Content, counted, el, longList, panel, tag } from "./dom.js";
import { findingRow } from "./findings.js";
import { drawLine } from "./line.js";
import { methodPicker } from "./method-picker.js";
import { patchRow } from "./patches.js";
import { data, hostsOf, lineOf, moduleAt, spotText } from "./project.js";

const SHOWN_PLACES = 3;
const SIDES: Record<Side, string> = { instance: "Instance methods", singleton: "Class methods" };

export function modulePage(module: MapModule, subject: Subject): Content {
  const { name, kind, owner, definedAt } = module;
  const line = lineOf(module, subject.side);
  const isAbout = (symbol: string): boolean => subjectOf(symbol).name === name;
  const findings = data.findings.filter(({ symbol }) => isAbout(symbol));
  const patches = data.patches.filter(({ symbol, by }) => isAbout(symbol) || isAbout(by));
  const children = data.modules.filter(({ parent }) => parent !== undefined && moduleAt(parent) === module);
  const places = definedAt.slice(0, SHOWN_PLACES).map(spotText);
  if (definedAt.length > SHOWN_PLACES) places.push(`${definedAt.length - SHOWN_PLACES} more`);

  return [
    el("p.eyebrow", {}, kind === "unknown" ? "constant" : kind, owner && tag(owner)),
    el("h1.code", {}, name, subject.method && el("span.method", {}, symbolOf({ ...subject, name: "" }))),
    el("p.note", {}, places.join(" · ")),
    el("nav.tabs", { "aria-label": "Side" }, sideTab(subject, "instance"), sideTab(subject, "singleton")),
    el(
      "div.columns",
      {},
      el(
        "div",
        {},
        panel("Lookup line", drawLine(line, module.isPartial === true, subject.method)),
        kind === "module" && mixinPanels(module),
        findings.length > 0 && panel("Findings", longList(findings, findingRow)),
        patches.length > 0 && panel("Patches", longList(patches, patchRow)),
        children.length > 0 &&
          panel(counted(children.length, "subclass", "subclasses"), longList(children, moduleLink, 12)),
      ),
      el("div.side", {}, panel("Pick a method", methodPicker(subject, line))),
    ),
  ];
}

function sideTab(subject: Subject, side: Side): Content {
  const href = addressOf(symbolOf({ name: subject.name, side }));
  return el("a", { href, "aria-current": String(side === subject.side) }, SIDES[side]);
}

function mixinPanels(module: MapModule): Content {
  const hosts = hostsOf(module);
  const names = (list: readonly string[], empty: string): Content =>
    list.length > 0
      ? el(
          "p.names",
          {},
          list.map((name) => el("span.code", {}, name)),
        )
      : aside(empty);
  return [
    panel(
      "Hosts",
      hosts.length === 0 && aside("Nothing is seen to mix it in."),
      longList(
        hosts,
        ({ host, mixin: [, kind, , at] }) => [moduleLink(host), tag(kind), el("p.note", {}, spotText(at))],
        12,
      ),
    ),
    module.needs && panel("Needs from its hosts", names(module.needs, "It calls nothing that it lacks.")),
    module.variables && panel("Instance variables", names(module.variables, "It uses none.")),
  ];
}
