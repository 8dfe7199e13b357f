/** `require`, `load` and `autoload`. */
import { append } from "../base/list-map.js";
import { underscore } from "../base/words.js";
import { chanceOf } from "./doubt.js";
import type { Entity } from "./entity.js";
import type { Call, Value } from "./frame.js";
import type { GraphFile } from "./graph-file.js";
import type { Machine } from "./machine.js";
import type { Load } from "./model.js";
import { likeliest, textOf } from "./values.js";

export class Requirer {
  readonly loads = new Map<GraphFile, Load[]>();
  /** What `autoload` has named, in order. Each is loaded when it is needed, or else once the rest has. */
  readonly autoloaded: (GraphFile | Entity)[] = [];

  /** Those in an `eager_autoload` block. Rails loads them before the others. */
  readonly eagerlyLoaded: (GraphFile | Entity)[] = [];
  isEager = false;

  constructor(private readonly machine: Machine) {}

  run(call: Call): Value {
    const { name, values, frame, step } = call;
    const { order, isSettled } = this.machine;
    const { file } = frame.site;
    const how = name === "require_relative" ? "require" : (name as Load["how"]);
    const feature = how === "autoload" ? autoloadedFeature(call) : textOf(likeliest(values.items[0]));
    const target = feature === undefined ? undefined : order.fileFor(feature, file, name === "require_relative");
    if (isSettled) return undefined;
    const { isDeferred, condition } = frame;
    if (target)
      append(this.loads, target, { how, statement: file.at(step), isConditional: condition !== undefined, isDeferred });
    if (isDeferred || chanceOf(frame.doubt, order.rootDoubt) === "unlikely") return undefined;

    if (how === "autoload") this.noteAutoload(call, target);
    else if (!target) order.noteUnseenLoad(file, feature);
    else {
      if (!order.loaded.has(target)) order.noteLoad(target, false);
      this.machine.load(target, frame);
    }
    return undefined;
  }

  private noteAutoload({ values, frame }: Call, target: GraphFile | undefined): void {
    const { order, registry } = this.machine;
    const entity = (frame.self?.entity ?? registry.object).constantTable.get(textOf(values.items[0]) ?? "")?.entity;
    if (entity && target) order.autoloads.set(entity, target);
    const file = target ?? (entity && order.homeOf(entity)?.site.file);
    if (file) order.noteLoad(file, true);
    const loaded = target ?? entity;
    if (loaded) (this.isEager ? this.eagerlyLoaded : this.autoloaded).push(loaded);
  }
}

/** ActiveSupport's `autoload` may leave the path out, and goes by the constant's name then. */
function autoloadedFeature({ values, frame }: Call): string | undefined {
  const [name, path] = values.items.map((value) => textOf(likeliest(value)));
  if (values.items.length > 1 || !name || !frame.self) return path;
  return underscore(`${frame.self.entity.name}::${name}`).replaceAll("::", "/");
}
