import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import AjvDraft04 from "ajv-draft-04";
import addFormats from "ajv-formats";

function load(path: string, reviver?) {
  return JSON.parse(readFileSync(new URL(`../../${path}`, import.meta.url), "utf8"), reviver);
}

function errorsBy(validate) {
  return (json: string) => (validate(JSON.parse(json)) ? [] : validate.errors);
}

// The published schema is open to later fields. Closing it here fails a test when one is added without a word in it.
const closed = (_key, node) => (node?.type === "object" ? { ...node, additionalProperties: false } : node);

export const reportErrors = errorsBy(new Ajv().compile(load("schemas/report.schema.json", closed)));

export const sarifErrors = errorsBy(
  addFormats(new AjvDraft04({ unicodeRegExp: false, strict: false })).compile(
    load("node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"),
  ),
);
