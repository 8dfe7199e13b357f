/** What a file's bytes say about their own encoding. */

export const BYTE_ORDER_MARKS: ReadonlyMap<string, Buffer> = new Map([
  ["utf-8", Buffer.of(0xef, 0xbb, 0xbf)],
  // Before UTF-16, whose little-endian mark is the start of this one.
  ["utf-32le", Buffer.of(0xff, 0xfe, 0, 0)],
  ["utf-32be", Buffer.of(0, 0, 0xfe, 0xff)],
  ["utf-16le", Buffer.of(0xff, 0xfe)],
  ["utf-16be", Buffer.of(0xfe, 0xff)],
]);

const SAMPLE_BYTES = 8192;
const MAGIC_COMMENT_BYTES = 512;
const MAGIC_COMMENT = /^(?:#![^\n]*\n)?[ \t]*#[^\n]*?coding[ \t]*[:=][ \t]*["']?([\w.-]+)/i;
const EMACS_LINE_ENDS = /-(?:unix|dos|mac)$/;

/** Ruby's names that iconv-lite spells otherwise, or reads better as a superset. */
const RUBY_NAMES: ReadonlyMap<string, string> = new Map([
  ["iso-8859-1", "latin1"],
  ["iso8859-1", "latin1"],
  ["latin-1", "latin1"],
  ["cp65001", "utf-8"],
  ["utf8", "utf-8"],
  ["utf8-mac", "utf-8"],
  ["macjapanese", "shift_jis"],
  ["eucjp-ms", "euc-jp"],
  ["cp51932", "euc-jp"],
  // These name no characters beyond ASCII, so such a file is read as an editor would show it.
  ["binary", "utf-8"],
  ["ascii-8bit", "utf-8"],
  ["us-ascii", "utf-8"],
  ["ascii", "utf-8"],
]);

export function markedEncoding(bytes: Buffer): string | undefined {
  const first = bytes[0];
  if (first !== 0 && (first ?? 0) < 0xef) return undefined;
  for (const [encoding, mark] of BYTE_ORDER_MARKS) {
    if (mark.equals(bytes.subarray(0, mark.length))) return encoding;
  }
  return undefined;
}

/** The encoding in a `# encoding:` comment on the first line, or on the second after a shebang. */
export function declaredEncoding(bytes: Buffer): string | undefined {
  const written = MAGIC_COMMENT.exec(bytes.toString("latin1", 0, MAGIC_COMMENT_BYTES))?.[1];
  if (written === undefined) return undefined;
  const name = written.toLowerCase().replace(EMACS_LINE_ENDS, "");
  // Ruby refuses these in a comment, and the comment itself was just read as ASCII.
  if (/^(?:utf|ucs)-?(?:2|4|7|16|32)/.test(name)) return undefined;
  return RUBY_NAMES.get(name) ?? name;
}

export function hasNulByte(bytes: Buffer): boolean {
  return bytes.subarray(0, SAMPLE_BYTES).includes(0);
}

/** Source code is mostly ASCII, so UTF-16 without a mark has zeros in one half of most units. */
export function unmarkedUtf16(bytes: Buffer): string | undefined {
  // An editor that does not know the encoding may have added a one-byte newline.
  const units = Math.floor(Math.min(bytes.length, SAMPLE_BYTES) / 2);
  let little = 0;
  let big = 0;
  for (let offset = 0; offset < units * 2; offset += 2) {
    const first = bytes.readUInt8(offset);
    const second = bytes.readUInt8(offset + 1);
    if (first === 0 && second === 0) return undefined;
    if (second === 0 && isPlainText(first)) little += 1;
    if (first === 0 && isPlainText(second)) big += 1;
  }
  if (Math.max(little, big) < units / 4) return undefined;
  return little > big ? "utf-16le" : "utf-16be";
}

/** Ruby allows a NUL in a string or comment and anything after `__END__`, so one NUL is not enough. */
export function looksBinary(bytes: Buffer): boolean {
  const sample = bytes.toString("latin1", 0, SAMPLE_BYTES);
  const [code = ""] = sample.split(/^__END__\r?$/m, 1);
  if (!code.includes("\0")) return false;
  let controls = 0;
  for (let index = 0; index < code.length; index += 1) {
    const byte = code.charCodeAt(index);
    if (byte < 0x20 && !isPlainText(byte)) controls += 1;
  }
  return controls > 1 && controls > code.length / 20;
}

function isPlainText(byte: number): boolean {
  return (byte >= 0x20 && byte < 0x7f) || (byte >= 0x09 && byte <= 0x0d);
}
