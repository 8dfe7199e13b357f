/** Which methods of core and the standard library are commonly given keywords or a block. */
import { words } from "./words.js";

const IO_READERS = "#gets #readline #readlines #each #each_line #read_nonblock #write_nonblock";

const TAKE_KEYWORDS: Readonly<Record<string, ReadonlySet<string>>> = {
  Base64: words("#urlsafe_encode64 .urlsafe_encode64"),
  CSV: words("#initialize .foreach .generate .generate_line .open .parse .parse_line .read"),
  Data: words("#initialize #with"),
  Dir: words(".[] .children .each_child .entries .glob .open .mktmpdir"),
  ERB: words("#initialize"),
  Exception: words("#detailed_message #full_message"),
  File: words("#initialize .open"),
  FileUtils: words(`
    .cd .chmod .chown .cp .cp_r .install .ln .ln_s .mkdir .mkdir_p .mv .rm .rm_f .rm_r .rm_rf .touch
    #cd #chmod #chown #cp #cp_r #install #ln #ln_s #mkdir #mkdir_p #mv #rm #rm_f #rm_r #rm_rf #touch`),
  Float: words("#round"),
  GC: words(".start"),
  IO: words(`${IO_READERS} #initialize .binwrite .foreach .open .pipe .popen .read .readlines .write`),
  Integer: words("#round"),
  Kernel: words("#Complex #Float #Integer #Rational #clone #enum_for #to_enum #open #warn .open .warn"),
  Logger: words("#initialize"),
  "Logger::LogDevice": words("#initialize"),
  Marshal: words(".load"),
  "Net::SMTP": words("#initialize #start .start"),
  Pathname: words("#each_line #find #open #read #readlines #write"),
  Psych: words(".load .load_file .safe_load .safe_load_file .unsafe_load .unsafe_load_file"),
  Socket: words(".tcp #accept_nonblock #connect_nonblock"),
  String: words("#initialize #each_line #encode #encode! #lines #unpack #unpack1"),
  StringIO: words(IO_READERS),
  Struct: words(".new"),
  TCPSocket: words("#initialize"),
  Tempfile: words("#initialize .create .open"),
  "Thread::Queue": words("#deq #pop #shift"),
  Time: words("#initialize .at .now"),
  Warning: words("#warn"),
};

/** By name alone, since these mean the same in every class. So do the names that start with `each`. */
const TAKE_A_BLOCK = words(`
  all? any? chdir class_eval class_exec collect count cycle define_method delete_if detect downto fetch filter
  filter_map find flat_map foreach fork glob group_by grep gsub gsub! inject instance_eval instance_exec keep_if loop
  map map! max_by min_by mktmpdir module_eval none? open partition popen reduce reject reject!
  request scan select select! sort sort! sort_by start step sub sub! sum synchronize tap then timeout times
  transform_keys transform_values uniq upto debug info error fatal`);

/** `method` is `#name` or `.name`. */
export function libraryTakesKeywords(owner: string, method: string): boolean {
  return Object.hasOwn(TAKE_KEYWORDS, owner) && TAKE_KEYWORDS[owner]?.has(method) === true;
}

export function libraryTakesBlock(name: string): boolean {
  return name.startsWith("each") || TAKE_A_BLOCK.has(name);
}
