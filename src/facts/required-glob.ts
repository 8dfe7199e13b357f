import type { CallSite } from "./call-site.js";

const LISTS_FILES = /^Dir(?:\[|\.glob\b)/;
const BESIDE_THIS_FILE = /__dir__|File\.dirname\(__FILE__\)/;
const REQUIRES = /\brequire(?:_relative)?\b/;
const STRING = /"((?:#\{[^}]*\}|[^"])*)"|'([^']*)'/g;
const PLAIN_GLOB = /^[\w./*-]+$/;
// Matching takes time that grows by a power for each.
const MAX_STARS = 4;

/** For `Dir["#{__dir__}/parts/*.rb"].each { |path| require path }` and its kin: the glob, from the file's folder. */
export function requiredGlob({ name, receiver, block }: CallSite, text: string): string | undefined {
  if (name !== "each" || !receiver || !block || !text.startsWith("Dir", receiver.start)) return undefined;
  const listing = text.slice(receiver.start, receiver.end);
  if (!LISTS_FILES.test(listing) || !BESIDE_THIS_FILE.test(listing)) return undefined;
  if (!REQUIRES.test(text.slice(block.start, block.end))) return undefined;
  const pieces = Array.from(listing.matchAll(STRING), ([, double, single]) => double ?? single ?? "");
  const glob = pieces.join("/").replace(/^#\{(?:__dir__|File\.dirname\(__FILE__\))\}/, "");
  return PLAIN_GLOB.test(glob) && glob.includes("*") && glob.split("*").length <= MAX_STARS + 1
    ? glob.replace(/^\/+/, "")
    : undefined;
}
