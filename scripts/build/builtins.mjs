import { isBuiltin } from "node:module";

/**
 * An esbuild plugin that takes Node's own modules from `process.getBuiltinModule`. An `import` of one reads all
 * its exports, and so loads streams, Web Crypto and much else that a run never uses. Bundled CommonJS libraries
 * get theirs in the same way, and need no `require`.
 */
export const plainBuiltins = {
  name: "plain-builtins",
  setup(build) {
    build.onResolve({ filter: /^[\w:/]+$/ }, ({ path }) =>
      isBuiltin(path) ? { path: path.replace(/^node:/, ""), namespace: "builtin" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule("node:${path}");`,
    }));
  },
};
