/** The calls by which code works out which files to load. A path is absolute as `LoadOrder.pathOf` spells it. */
import { posix } from "node:path";
import { PROJECT_ROOT_CALLS } from "../../knowledge/loading.js";
import { type Call, List, Text, type Value } from "../frame.js";
import type { LoadOrder } from "../load-order.js";
import { textOf } from "../values.js";

/** `symbol` is the call as `File.join`, or as `__dir__`. Undefined for any other. */
export function callOnPaths(symbol: string, { values, frame, step }: Call, order: LoadOrder): Value {
  const { file } = frame.site;
  const parts = values.items
    .flatMap((value) => (value instanceof List && !value.isHash ? value.items : [value]))
    .map(textOf);
  const [path, other] = parts;
  const text = (result: string): Text => new Text(result, false, file, step);
  if (symbol === "__FILE__") return text(order.pathOf(file));
  if (symbol === "__dir__") return text(posix.dirname(order.pathOf(file)));
  if (PROJECT_ROOT_CALLS.has(symbol)) return text(order.root);
  if (path === undefined || parts.includes(undefined)) return undefined;
  switch (symbol) {
    case "File.join":
      return text(parts.join("/"));
    case "File.dirname":
      return text(posix.dirname(posix.normalize(path)));
    case "File.basename":
      return text(posix.basename(path, other === ".*" ? posix.extname(path) : other));
    case "File.expand_path":
    case "File.absolute_path":
    case "File.realpath":
      return text(posix.resolve(order.root, other ?? "", path));
    case "Pathname.new":
    case "Pathname":
    case "Gem::Version.new":
      return values.items[0];
    case "Dir.[]":
    case "Dir.glob": {
      const matches = order.matching(posix.resolve(order.root, path));
      return matches && new List(matches.map((match) => text(order.pathOf(match))));
    }
    default:
      return undefined;
  }
}
