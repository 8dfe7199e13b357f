/** Real CRuby as the tests' oracle. It comes from npm, so the tests need no Ruby on the machine. */
import { startRuby } from "../../scripts/cruby.mjs";

/** Contents by relative path. */
export type RubyFiles = Record<string, string | Uint8Array>;

export interface RubyRun {
  stdout: string;
  stderr: string;
  /** What ended the program, if anything did. `exit 0` is no error. */
  error?: { class: string; message: string };
}

type Ruby = Awaited<ReturnType<typeof startRuby>>;

const SEPARATOR = "\0";
let sharedRuby: Promise<Ruby> | undefined;
let programCount = 0;

/** Runs `main` in a fresh Ruby. The program's folder and its `lib/` are on the load path. */
export async function runRuby(files: RubyFiles, main = "main.rb", options = { rubygems: false }): Promise<RubyRun> {
  return runIn(await startRuby(options), files, main);
}

/**
 * Runs many small programs in one Ruby, which spares each its start-up. The classes, modules and top-level
 * methods that one program writes are removed before the next. Changes to core classes and to global
 * variables are not, so a program that makes those needs `runRuby`.
 */
export async function runRubyBatch(programs: RubyFiles[], main = "main.rb"): Promise<RubyRun[]> {
  const ruby = await startRuby();
  return programs.map((files) => {
    const run = runIn(ruby, files, main);
    ruby.evaluate(`
      ours = ->(location) { location&.first&.start_with?("/program") }
      Object.constants.each { |name| Object.send(:remove_const, name) if ours.(Object.const_source_location(name)) }
      (Object.instance_methods(false) + Object.private_instance_methods(false)).each do |name|
        Object.remove_method(name) if ours.(Object.instance_method(name).source_location)
      end
      [$LOAD_PATH, $LOADED_FEATURES].each { |paths| paths.reject! { |path| ours.([path]) } }`);
    return run;
  });
}

/** For each source, Ruby's complaint, or undefined if it is valid. Nothing is run. */
export async function syntaxErrors(sources: (string | Uint8Array)[]): Promise<(string | undefined)[]> {
  sharedRuby ??= startRuby();
  const ruby = await sharedRuby;
  return sources.map((source) => {
    ruby.writeFile("/source.rb", source);
    const complaint = ruby.evaluate(`
      begin
        RubyVM::InstructionSequence.compile(File.read("/source.rb"), "source.rb")
        ""
      rescue SyntaxError, ArgumentError, EncodingError => error
        error.message.scrub
      end`);
    return complaint || undefined;
  });
}

function runIn(ruby: Ruby, files: RubyFiles, main: string): RubyRun {
  // A folder of its own, since Ruby never requires one path twice.
  const root = `/program${programCount++}`;
  for (const [path, content] of Object.entries(files)) ruby.writeFile(`${root}/${path}`, content);
  ruby.writeFile("/main", `${root}/${main}`);
  const failure = ruby.evaluate(`
    begin
      $LOAD_PATH.unshift("${root}", "${root}/lib")
      Dir.chdir("${root}")
      load($0 = File.read("/main"))
      ""
    rescue Exception => error
      SystemExit === error && error.success? ? "" : "#{error.class}\\0#{error.message.scrub}"
    end`);
  const relative = (text: string): string => text.replaceAll(`${root}/`, "");
  const { stdout, stderr } = ruby.takeOutput();
  const run: RubyRun = { stdout: relative(stdout), stderr: relative(stderr) };
  if (failure) {
    const [name = "", ...message] = failure.split(SEPARATOR);
    run.error = { class: name, message: relative(message.join(SEPARATOR)) };
  }
  return run;
}
