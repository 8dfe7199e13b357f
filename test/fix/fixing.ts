import fs from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { decode } from "../../src/project/files/decode.js";
import { openFactStore } from "../../src/store/fact-store.js";

/**
 * Options for the fix engine, with a stand-in for the rules: each recipe is a list of
 * `[path, old text, new text]`, and gives a fix for as long as all its old texts are found.
 */
export function fixing(root, recipes, { traits = {}, onLint = () => {} } = {}) {
  const store = openFactStore({ root, cache: false });
  onTestFinished(() => store.close());
  const paths = new Set(Object.values(recipes).flatMap((edits) => edits.map(([path]) => path)));
  let lints = 0;

  async function lint(edited) {
    const bytes = new Map([...paths].map((path) => [path, edited.get(path) ?? fs.readFileSync(join(root, path))]));
    const files = new Map(
      [...bytes].map(([path, content]) => [path, { path, kind: "ruby", text: decode(content).text, ...traits[path] }]),
    );
    const toEdit = ([path, old, text]) => {
      const file = files.get(path);
      const start = file.text.indexOf(old);
      return { place: { file, start, end: start + old.length }, text };
    };
    const candidates = Object.entries(recipes)
      .map(([name, edits]) => ({ name, fix: { edits: edits.map(toEdit) } }))
      .filter(({ fix }) => fix.edits.every(({ place }) => place.start >= 0));
    onLint(++lints);
    return { candidates, bytesOf: (path) => bytes.get(path) };
  }
  return { root, store, lint };
}

export const outcome = ({ applied, skipped }) => ({
  applied: applied.map(({ name }) => name),
  skipped: skipped.map(({ candidate, path, reason }) => `${candidate.name}: ${path}: ${reason}`),
});

const latin1 = (text) => Buffer.from(text, "latin1");
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

/** Each makes a file as people save it, from text with LF line ends. */
export const SAVED_FORMS = {
  LF: (text) => Buffer.from(text),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "CRLF after a first line with LF": (text) => Buffer.from(`# top\n${text.replaceAll("\n", "\r\n")}`),
  "LF after a first line with CRLF": (text) => Buffer.from(`# top\r\n${text}`),
  "no final newline": (text) => Buffer.from(text.trimEnd()),
  "a BOM": (text) => Buffer.from(`\ufeff${text}`),
  "an emoji": (text) => Buffer.from(`"😀"; ${text}`),
  "a form feed and a lone CR": (text) => Buffer.from(`# a\fb\rc\n${text}`),
  "UTF-16LE": utf16,
  "UTF-16BE": (text) => utf16(text).swap16(),
  "Latin-1": (text) => latin1(`# encoding: iso-8859-1\n"caf\xe9"; ${text}`),
  Shift_JIS: (text) => latin1(`# encoding: Shift_JIS\n"\x83\x5c"; ${text}`),
  "invalid UTF-8": (text) => latin1(`# \xff\xc3 \xe2\x82\n${text}# \xfe\n`),
};
