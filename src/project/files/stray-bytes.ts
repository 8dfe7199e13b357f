/**
 * UTF-8 that tolerates bytes which are not UTF-8, as Ruby does in comments. Each stray byte becomes
 * the lone surrogate U+DC00 + byte, which no valid UTF-8 can yield, so it is written back as it was.
 */
import { isUtf8 } from "node:buffer";

const STRAY_BASE = 0xdc00;
const STRAY_BYTE = /([\udc80-\udcff])/u;
const LONE_SURROGATES = /\p{Surrogate}/gu;

export function decodeWithStrayBytes(bytes: Buffer): string {
  let text = "";
  let soundFrom = 0;
  let index = 0;
  while (index < bytes.length) {
    const length = sequenceLength(bytes, index);
    if (length === 0) {
      text += bytes.toString("utf8", soundFrom, index) + String.fromCharCode(STRAY_BASE + bytes.readUInt8(index));
      soundFrom = index + 1;
    }
    index += length || 1;
  }
  return text + bytes.toString("utf8", soundFrom);
}

export function encodeWithStrayBytes(text: string): Buffer {
  const encodePart = (part: string, index: number): Buffer =>
    index % 2 === 0 ? Buffer.from(part, "utf8") : Buffer.of(part.charCodeAt(0) - STRAY_BASE);
  return Buffer.concat(text.split(STRAY_BYTE).map(encodePart));
}

/** The offset of the first stray byte, or -1. */
export function findStrayByte(text: string): number {
  return text.search(STRAY_BYTE);
}

/** Text for people and JSON readers: stray bytes become U+FFFD. */
export function withoutStrayBytes(text: string): string {
  return text.replace(LONE_SURROGATES, "\ufffd");
}

/** The length of the UTF-8 sequence that starts here, or 0 where none does. */
function sequenceLength(bytes: Buffer, index: number): number {
  const lead = bytes.readUInt8(index);
  if (lead < 0x80) return 1;
  const length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  return isUtf8(bytes.subarray(index, index + length)) ? length : 0;
}
