/** The data in the file, and the questions that the views ask of it. */
import type { MapData, MapMethod, MapMixin, MapModule, Side, Spot } from "../data.js";

export const data: MapData = JSON.parse(document.getElementById("data")?.textContent ?? "");

const byName = new Map(data.modules.map((module) => [module.name, module]));

export interface Station {
  readonly module: MapModule;
  readonly side: Side;
}

export interface Hosting {
  readonly host: MapModule;
  readonly mixin: MapMixin;
}

export function moduleNamed(name: string): MapModule | undefined {
  return byName.get(name);
}

export function moduleAt(index: number): MapModule {
  return data.modules[index] as MapModule;
}

export function spotText([file, line]: Spot): string {
  return `${data.files[file]}:${line}`;
}

export function lineOf(module: MapModule, side: Side): Station[] {
  const line: Station[] = [];
  for (let stop = data.stops[module.lines[side]]; stop; stop = data.stops[stop[2]]) {
    line.push({ module: moduleAt(stop[0]), side: stop[1] });
  }
  return line;
}

export function methodAt({ module, side }: Station, name: string): MapMethod | undefined {
  return module.methods[side].find((method) => method[0] === name);
}

/** The statement that put this station in the line: the nearest include before it, or prepend after it. */
export function hostingOf(line: readonly Station[], position: number): Hosting | undefined {
  const hostings = line.flatMap(({ module: host, side }, at) =>
    host.mixins
      .filter(([module, , mixedSide]) => moduleAt(module) === line[position]?.module && mixedSide === side)
      .filter(([, kind]) => (kind === "prepend") === at > position)
      .map((mixin) => ({ host, mixin, distance: Math.abs(at - position) })),
  );
  return hostings.sort((a, b) => a.distance - b.distance)[0];
}

export const hostsOf = (() => {
  const hosts = new Map<MapModule, Hosting[]>();
  for (const host of data.modules) {
    for (const mixin of host.mixins) {
      const module = moduleAt(mixin[0]);
      if (!hosts.get(module)?.push({ host, mixin })) hosts.set(module, [{ host, mixin }]);
    }
  }
  return (module: MapModule): readonly Hosting[] => hosts.get(module) ?? [];
})();
