/**
 * Stands in for the string-width package, with which yargs lays out `--help`. That package builds
 * Unicode tables as it loads, on every run, and our help is plain ASCII.
 */
export default function asciiWidth(text) {
  return text.length;
}
