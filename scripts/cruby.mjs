/** CRuby from npm, with files held in memory. The tests and the library generator both start it here. */
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { ConsoleStdout, Directory, File, OpenFile, PreopenDirectory, WASI } from "@bjorn3/browser_wasi_shim";
import { RubyVM } from "@ruby/wasm-wasi";

const WASM = createRequire(import.meta.url).resolve("@ruby/3.4-wasm-wasi/dist/ruby+stdlib.wasm");
let compiled;

/** A fresh Ruby. RubyGems more than doubles the start-up, so it is loaded only on request. */
export async function startRuby({ rubygems = false } = {}) {
  compiled ??= readFile(WASM).then((bytes) => WebAssembly.compile(bytes));
  const root = new PreopenDirectory("/", new Map());
  const [stdout, stderr] = [capture(), capture()];
  const descriptors = [new OpenFile(new File([])), stdout.descriptor, stderr.descriptor, root];
  const { vm } = await RubyVM.instantiateModule({
    module: await compiled,
    wasip1: new WASI([], [], descriptors, { debug: false }),
    args: ["ruby", "-EUTF-8", ...(rubygems ? [] : ["--disable-gems"]), "-e_=0"],
  });
  return {
    /** The value of `code`, as a string. */
    evaluate: (code) => vm.eval(code).toString(),
    writeFile: (path, content) => writeFile(root.dir, path, content),
    /** What was written since the last call. */
    takeOutput() {
      vm.eval("[STDOUT, STDERR].each { |io| io.flush unless io.closed? }");
      return { stdout: stdout.take(), stderr: stderr.take() };
    },
  };
}

function capture() {
  const chunks = [];
  return {
    descriptor: new ConsoleStdout((bytes) => chunks.push(Buffer.from(bytes))),
    take: () => Buffer.concat(chunks.splice(0)).toString(),
  };
}

function writeFile(root, path, content) {
  const segments = path.split("/").filter(Boolean);
  const name = segments.pop();
  let directory = root;
  for (const segment of segments) {
    if (!directory.contents.has(segment)) directory.contents.set(segment, new Directory(new Map()));
    directory = directory.contents.get(segment);
  }
  directory.contents.set(name, new File(Buffer.from(content)));
}
