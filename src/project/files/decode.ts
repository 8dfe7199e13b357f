/** Bytes to text, and back again without changing a byte that an edit did not touch. */
import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import {
  BYTE_ORDER_MARKS,
  declaredEncoding,
  hasNulByte,
  looksBinary,
  markedEncoding,
  unmarkedUtf16,
} from "./detect-encoding.js";
import { decodeWithStrayBytes, encodeWithStrayBytes } from "./stray-bytes.js";

export interface Encoding {
  /** In lower case: `utf-8`, `utf-16le`, `latin1`, `shift_jis` and so on. */
  readonly encoding: string;
  readonly hasBom: boolean;
  /** Encoding the text again would not give the same bytes, so `encode` refuses. */
  readonly isLossy?: true;
}

export interface Decoded extends Encoding {
  /** Without the byte-order mark, and with the file's own line ends. */
  readonly text: string;
}

/** Its message is a cause, to be shown after the file's name. */
export class EncodingError extends Error {
  override readonly name = "EncodingError";
}

type Iconv = typeof import("iconv-lite");

/** Only Ruby has `# encoding:` comments. Throws an `EncodingError` for binary data, and for nothing else. */
export function decode(bytes: Buffer, kind: "ruby" | "template" | "yaml" | "text" = "ruby"): Decoded {
  const marked = markedEncoding(bytes);
  if (marked) return decodeAs(bytes.subarray(BYTE_ORDER_MARKS.get(marked)?.length), marked, true);

  if (hasNulByte(bytes)) {
    const utf16 = unmarkedUtf16(bytes);
    if (utf16) return decodeAs(bytes, utf16, false);
    if (looksBinary(bytes)) throw new EncodingError("it holds binary data, not text");
  }
  const declared = kind === "ruby" ? declaredEncoding(bytes) : undefined;
  return decodeAs(bytes, declared && isSupported(declared) ? declared : "utf-8", false);
}

/** Throws an `EncodingError` where writing would change other bytes, or lose a character of `text`. */
export function encode(text: string, { encoding, hasBom, isLossy }: Encoding): Buffer {
  if (isLossy) throw new EncodingError(`it holds bytes that would not survive being written as ${encoding} again`);
  const bytes = toBytes(text, encoding);
  if (encoding !== "utf-8" && toText(bytes, encoding) !== text) {
    throw new EncodingError(`the new text has characters that ${encoding} cannot hold`);
  }
  const mark = hasBom ? BYTE_ORDER_MARKS.get(encoding) : undefined;
  return mark ? Buffer.concat([mark, bytes]) : bytes;
}

function decodeAs(bytes: Buffer, encoding: string, hasBom: boolean): Decoded {
  const text = toText(bytes, encoding);
  if (encoding === "utf-8" || toBytes(text, encoding).equals(bytes)) return { text, encoding, hasBom };
  return { text, encoding, hasBom, isLossy: true };
}

function toText(bytes: Buffer, encoding: string): string {
  if (encoding === "utf-8") return isUtf8(bytes) ? bytes.toString("utf8") : decodeWithStrayBytes(bytes);
  if (encoding === "latin1" || encoding === "utf-16le") return bytes.toString(encoding);
  return iconv().decode(bytes, encoding, { stripBOM: false });
}

function toBytes(text: string, encoding: string): Buffer {
  if (encoding === "utf-8") return encodeWithStrayBytes(text);
  if (encoding === "latin1" || encoding === "utf-16le") return Buffer.from(text, encoding);
  return iconv().encode(text, encoding, { addBOM: false });
}

function isSupported(encoding: string): boolean {
  return encoding === "utf-8" || encoding === "latin1" || iconv().encodingExists(encoding);
}

/** Few projects need its tables, so it loads on first use. */
function iconv(): Iconv {
  return createRequire(import.meta.url)("iconv-lite");
}
