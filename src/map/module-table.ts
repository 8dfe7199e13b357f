/** Numbers the classes, files and stops of a map as it meets them. */

import { needsOf, variablesOf } from "../analysis/mixins/needs.js";
import type { Declaration, Graph, Method, Place } from "../graph/model.js";
import { locate, qualifiedPath, type ShowPath } from "../inspect/location.js";
import { knowledgeOf, roleAfter } from "../inspect/lookup.js";
import type { MapData, MapMethod, MapModule, Side, Spot, Stop } from "./data.js";

const OWNERS = { project: undefined, core: "Ruby", stdlib: "Ruby", gem: "a gem", unknown: "unknown" };

/** Gives each key the next number. */
class Numbering<Key, Value> {
  readonly values: Value[] = [];
  readonly #numbers = new Map<Key, number>();

  of(key: Key, value: Value): number {
    const number = this.#numbers.get(key) ?? this.values.push(value) - 1;
    this.#numbers.set(key, number);
    return number;
  }
}

export class ModuleTable {
  readonly #files = new Numbering<string, string>();
  readonly #declarations = new Numbering<Declaration, Declaration>();
  readonly #stops = new Numbering<string, Stop>();

  constructor(
    private readonly graph: Graph,
    private readonly showPath: ShowPath,
  ) {}

  /** The mapped ones, and all that their lines go through. */
  describe(mapped: readonly Declaration[]): Pick<MapData, "modules" | "files" | "stops"> {
    for (const declaration of mapped) this.#number(declaration);
    const modules: MapModule[] = [];
    // Describing one may add more.
    for (const declaration of this.#declarations.values)
      modules.push(this.#module(declaration, modules.length < mapped.length));
    return { modules, files: this.#files.values, stops: this.#stops.values };
  }

  #number(declaration: Declaration): number {
    return this.#declarations.of(declaration, declaration);
  }

  #module(declaration: Declaration, isMapped: boolean): MapModule {
    const { name, kind, origin, gem, definitions, superclass, mixins } = declaration;
    const isOwnModule = kind === "module" && origin === "project";
    return {
      name,
      kind,
      owner: origin === "gem" && gem ? gem : OWNERS[origin],
      isMapped: isMapped || undefined,
      isTest: (definitions.length > 0 && definitions.every(({ place }) => place.file.isTest)) || undefined,
      isAnonymous: declaration.isAnonymous || undefined,
      isPartial: declaration.ancestry !== "complete" || undefined,
      known: knowledgeOf(declaration),
      definedAt: definitions.map(({ place }) => this.#spot(place)),
      parent: superclass && this.#number(superclass),
      lines: { instance: this.#line(declaration, "instance"), singleton: this.#line(declaration, "singleton") },
      mixins: mixins
        .filter(({ isDeferred }) => !isDeferred)
        .map(({ module, kind, side, place, triggeredAt }) => [
          this.#number(module),
          kind,
          side,
          this.#spot(triggeredAt ?? place),
        ]),
      methods: { instance: this.#methods(declaration, "instance"), singleton: this.#methods(declaration, "singleton") },
      needs: isOwnModule
        ? namesOf(needsOf(declaration, this.graph).map(({ name, side }) => (side === "singleton" ? `.${name}` : name)))
        : undefined,
      variables: isOwnModule ? namesOf(variablesOf(declaration).map(({ name }) => name)) : undefined,
    };
  }

  #line(declaration: Declaration, side: Side): number {
    return declaration.lookupLine(side).reduceRight((next, step) => {
      const stop: Stop = [this.#number(step.declaration), step.side, next];
      return this.#stops.of(stop.join(), stop);
    }, -1);
  }

  #methods(declaration: Declaration, side: Side): MapMethod[] {
    const isUndefined = ({ how, name, isDeferred }: Method): boolean =>
      how === "undef" && !isDeferred && !declaration.ownMethod(name, side);
    return [...declaration.methods, ...declaration.methodHistory.filter(isUndefined)]
      .filter((method) => method.side === side)
      .map((method): MapMethod => {
        const { name, visibility, how, place } = method;
        const after = roleAfter(method, "super");
        const row =
          how === "undef"
            ? ([name, "undefined", "hidden"] as const)
            : ([name, visibility, after === "wins" ? "super" : after] as const);
        return place ? [...row, this.#spot(place)] : row;
      });
  }

  #spot(place: Place): Spot {
    const location = locate(place, this.showPath);
    const label = qualifiedPath(location);
    return [this.#files.of(label, label), location.line];
  }
}

function namesOf(names: readonly string[]): string[] {
  return [...new Set(names)].sort();
}
