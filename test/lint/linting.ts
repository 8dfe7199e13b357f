import { lint } from "../../src/index.js";
import { scratch } from "../support/scratch.js";

export const project = (files) => scratch({ Gemfile: "", ...files });
export const lintIn = (cwd, options = {}) => lint({ cwd, cache: false, jobs: 1, ...options });
export const lintFiles = (files, options) => lintIn(project(files), options);
export const found = ({ findings }) => findings.map(({ rule, symbol }) => `${rule} ${symbol}`);
export const problemsIn = ({ problems }) => problems.map(({ kind, path, line }) => [kind, path, line].join(" ").trim());
