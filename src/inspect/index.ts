/** The text of `mixlint graph` and `mixlint lookup`. */
export { formatGraph, GRAPH_FORMATS, type GraphFormat, type GraphViewOptions } from "./graph-view.js";
export { formatLookup, LOOKUP_FORMATS, type LookupFormat, type LookupOptions } from "./lookup-view.js";
export { declarationNamed } from "./names.js";
