import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { LineIndex } from "../../src/lint/line-index.js";
import { decode, EncodingError, encode } from "../../src/project/files/decode.js";
import { withoutStrayBytes } from "../../src/project/files/stray-bytes.js";

const CODE = "class Café\r\nend\n";
const saved = (text, encoding, addBOM = false) => iconv.encode(text, encoding, { addBOM });

describe("decode", () => {
  test("reads unmarked UTF-16 that ends in a stray byte, but will not write it", () => {
    const decoded = decode(Buffer.concat([saved(CODE, "utf-16le"), Buffer.from("\n")]));
    expect(decoded).toEqual({ text: CODE, encoding: "utf-16le", hasBom: false, isLossy: true });
  });

  test.each([
    ["utf-8", false],
    ["utf-8", true],
    ["utf-16le", true],
    ["utf-16le", false],
    ["utf-16be", true],
    ["utf-16be", false],
    ["utf-32le", true],
    ["utf-32be", true],
  ])("reads %s (mark: %s), and writes the same bytes back", (encoding, hasBom) => {
    const bytes = saved(CODE, encoding, hasBom);
    const decoded = decode(bytes);
    expect(decoded).toEqual({ text: CODE, encoding, hasBom });
    expect(encode(decoded.text, decoded)).toEqual(bytes);
  });

  test.each([
    ["# encoding: ISO-8859-1\nx = 'é'\n", "latin1"],
    ["#!/usr/bin/env ruby\n# -*- coding: Windows-1252-dos -*-\nx = '€'\n", "windows-1252"],
    // The second byte of 表 is a backslash.
    ['# vim: set fileencoding=Shift_JIS\nx = "表"\n', "shift_jis"],
    ["# coding: Windows-31J\r\nx = '①'\r\n", "cp932"],
    ["# encoding: EUC-JP\nx = '語'\n", "euc-jp"],
  ])("honours the comment in %j", (text, encoding) => {
    const decoded = decode(saved(text, encoding));
    expect(decoded.text).toBe(text);
    expect(encode(text, decoded)).toEqual(saved(text, encoding));
  });

  test.each([
    ["on the third line", "\n\n# encoding: latin1\n'é'"],
    ["on the second line with no shebang", "# a note\n# encoding: latin1\n'é'"],
    ["that says binary", "# encoding: binary\n'é'"],
    ["that names no encoding", "# decoding: slow\n'é'"],
    ["that names one which cannot hold it", "# encoding: UTF-16LE\n'é'"],
  ])("reads UTF-8 despite a comment %s", (_, text) => {
    expect(decode(Buffer.from(text)).text).toBe(text);
  });

  test("looks for the comment in Ruby only", () => {
    expect(decode(Buffer.from("# encoding: latin1\nname: é"), "yaml").text).toContain("é");
  });

  test("keeps bytes that are not UTF-8 through an edit", () => {
    const bytes = Buffer.concat([Buffer.from("# caf"), Buffer.of(0xe9, 0xf0, 0x9f), Buffer.from(" 💀\nclass A; end")]);
    const decoded = decode(bytes);
    expect(withoutStrayBytes(decoded.text)).toBe("# caf��� 💀\nclass A; end");
    const edited = encode(decoded.text.replace("class", "module"), decoded);
    expect(edited.toString("latin1")).toBe(bytes.toString("latin1").replace("class", "module"));
  });

  test("refuses binary data, but not a NUL in a string or after __END__", () => {
    expect(() => decode(Buffer.from("\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0", "latin1"))).toThrow(/binary/);
    expect(decode(Buffer.from("SEPARATOR = '\0'\n")).text).toBe("SEPARATOR = '\0'\n");
    expect(decode(Buffer.from(`p 1\n__END__\n${"\0\x01".repeat(99)}\0\0`)).text).toMatch(/^p 1/);
  });

  test("refuses to write what would change other bytes, or lose a character", () => {
    // Shift_JIS has two codes for ≒, and this is the one that is not written.
    const twin = decode(Buffer.concat([Buffer.from("# encoding: Shift_JIS\n# "), Buffer.of(0x87, 0x90)]));
    expect(() => encode(twin.text, twin)).toThrow(EncodingError);
    const latin = decode(Buffer.from("# encoding: iso-8859-1\n"));
    expect(() => encode(`${latin.text}表`, latin)).toThrow(/cannot hold/);
  });

  test("any bytes either come back as they were, or are refused", () => {
    const heads = ["", "\xef\xbb\xbf", "\xff\xfe", "\xfe\xff", "# coding: sjis\n", "# coding: latin1\n"];
    const property = fc.property(fc.constantFrom(...heads), fc.uint8Array({ maxLength: 40 }), (head, tail) => {
      const bytes = Buffer.concat([Buffer.from(head, "latin1"), tail]);
      try {
        const decoded = decode(bytes);
        return encode(decoded.text, decoded).equals(bytes);
      } catch (error) {
        return error instanceof EncodingError;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

test("LineIndex counts columns in code points, and ends lines at LF only", () => {
  const text = "a\r\n🎩\tb\rc\nlast";
  const lines = new LineIndex(text);
  expect(lines.positionAt(text.indexOf("c"))).toEqual({ line: 2, column: 5 });
  expect(lines.offsetAt({ line: 2, column: 5 })).toBe(text.indexOf("c"));
  expect(lines.positionAt(text.length)).toEqual({ line: 3, column: 5 });
  expect([1, 2, 3, 4].map((line) => lines.lineText(line))).toEqual(["a", "🎩\tb\rc", "last", ""]);
});
