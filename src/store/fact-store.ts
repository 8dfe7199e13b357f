import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { causeOf, UserError } from "../base/user-error.js";
import { DEFAULT_LIMITS, type Failure, type Limits, limitFailure, SCAN_SIZE } from "../project/config/limits.js";
import { BlockingWorker } from "./blocking-worker.js";
import { CACHE_FOLDER, type CacheFolder } from "./cache-folder.js";
import { CachedFile, type Recovery, sourceToKeep } from "./cached-file.js";
import { LazyFacts } from "./encoded-facts.js";
import { FactCache } from "./fact-cache.js";
import { asBuffer, fileKindOf, type Job, type JobKind, type JobResult, keyOf } from "./job.js";
import { type Loaded, LoadedFile } from "./loaded.js";
import { borrowFile } from "./read-file.js";
import { Scheduler } from "./scheduler.js";

export type { Failure, Limits, Loaded };

/** Past this, more workers cost more memory than they save time. */
const MAX_DEFAULT_JOBS = 8;
const FILES_PER_TURN = 1000;

export interface StoreOptions {
  /** Where the cache folder lies. */
  readonly root: string;
  readonly cache: boolean;
  /** The most files to parse at once. */
  readonly jobs?: number;
  readonly limits?: Partial<Limits>;
  /** Counts files, over every `load` so far. */
  readonly onProgress?: (done: number, total: number) => void;
  /** Makes `load` reject with its reason. */
  readonly signal?: AbortSignal;
}

export interface LoadRequest {
  readonly absolutePath: string;
  readonly kind: Exclude<JobKind, "unparsed">;
  /** To be used instead of what is on disk. */
  readonly bytes?: Buffer;
}

export interface FactStore {
  /** Starts to load the parser, for a caller who expects a few changed files and has to wait for something else. */
  expectEdits(): void;
  /** In the order of the requests. A file that fails does not stop the others. */
  load(requests: readonly LoadRequest[]): Promise<Loaded[]>;
  /** Absent where no cache is used. */
  readonly cacheFolder: CacheFolder | undefined;
  /** Stops the workers and saves the cache. What was loaded stays usable. */
  close(): Promise<void>;
}

export function openFactStore(options: StoreOptions): FactStore {
  return new Store(options);
}

/** One piece of work, and the files with that same content that wait for it. */
interface Miss extends Job {
  readonly key: string;
  readonly files: LoadedFile[];
  /** An editor's text is not cached: it changes with each key. */
  isWorthCaching: boolean;
}

type Misses = Map<string, Miss>;

class Store implements FactStore {
  readonly #options: StoreOptions;
  readonly #limits: Limits;
  readonly #cache: FactCache | undefined;
  readonly #scheduler: Scheduler;
  readonly #recovery: Recovery;
  /** By key, so that no later `load` waits for the same file to fail again. */
  readonly #failures = new Map<string, Failure>();
  #done = 0;
  #total = 0;

  constructor(options: StoreOptions) {
    const { root, cache, limits, signal, jobs = Math.min(availableParallelism(), MAX_DEFAULT_JOBS) } = options;
    this.#options = options;
    this.#limits = {
      fileSize: limits?.fileSize ?? DEFAULT_LIMITS.fileSize,
      depth: limits?.depth ?? DEFAULT_LIMITS.depth,
      parseSeconds: limits?.parseSeconds ?? DEFAULT_LIMITS.parseSeconds,
    };
    this.#cache = cache ? new FactCache(root, this.#limits) : undefined;
    this.#scheduler = new Scheduler(this.#limits, jobs, signal);
    this.#recovery = recoveryFor(this.#limits);
  }

  expectEdits(): void {
    // With an empty cache, the workers will do the parsing.
    if (this.#cache?.isFilled) this.#scheduler.prepareMainThread();
  }

  async load(requests: readonly LoadRequest[]): Promise<Loaded[]> {
    this.#total += requests.length;
    const files: LoadedFile[] = [];
    const misses: Misses = new Map();
    for (const request of requests) {
      // Signal handlers and timers run only between turns of the event loop.
      if (files.length % FILES_PER_TURN === FILES_PER_TURN - 1) await setImmediate();
      this.#options.signal?.throwIfAborted();
      files.push(this.#read(request, misses));
    }
    await this.#extract(misses);
    return files;
  }

  get cacheFolder(): CacheFolder | undefined {
    return this.#cache?.folder;
  }

  async close(): Promise<void> {
    this.#scheduler.close();
    const isComplete = this.#total > 0 && this.#done === this.#total && !this.#options.signal?.aborted;
    this.#cache?.close(isComplete);
  }

  #read({ absolutePath, kind, bytes: given }: LoadRequest, misses: Misses): LoadedFile {
    const file = new LoadedFile(fileKindOf(kind), given === undefined);
    const { maxSize } = this.#recovery;
    let bytes: Buffer | undefined;
    try {
      bytes = given ?? borrowFile(absolutePath, maxSize);
    } catch (error) {
      this.#fail(file, { kind: "unreadable", message: causeOf(error) });
      return file;
    }
    if (!bytes || bytes.length > maxSize) {
      this.#fail(file, limitFailure("fileSize", this.#limits));
      return file;
    }
    if (kind === "ruby" && bytes.length > this.#limits.fileSize) file.failure = limitFailure("fileSize", this.#limits);

    const jobKind = file.failure ? "unparsed" : kind;
    const key = keyOf({ kind: jobKind, bytes });
    const stored = jobKind === "ruby" && !given ? this.#cache?.get(key) : undefined;
    if (stored) {
      file.key = key;
      const cached = new CachedFile(stored, jobKind, key, absolutePath, this.#recovery);
      file.source = cached;
      this.#serve(file, new LazyFacts(cached));
    } else {
      const kept = given ?? Buffer.from(bytes);
      file.source = kept;
      this.#lookUp(file, { kind: jobKind, bytes: kept }, misses, key);
    }
    return file;
  }

  #lookUp(file: LoadedFile, job: Job, misses: Misses, key = keyOf(job)): void {
    file.key = key;
    const failure = this.#failures.get(key);
    const stored = this.#cache?.get(key);
    if (stored)
      this.#serve(file, new LazyFacts(new CachedFile(stored, job.kind, key, asBuffer(job.bytes), this.#recovery)));
    else if (failure) this.#settle(file, job, { failure }, misses);
    else {
      const miss = this.#missFor(key, job, misses);
      miss.files.push(file);
      miss.isWorthCaching ||= file.isOnDisk;
    }
  }

  #missFor(key: string, job: Job, misses: Misses): Miss {
    let miss = misses.get(key);
    if (!miss) {
      miss = { ...job, key, files: [], isWorthCaching: false };
      misses.set(key, miss);
      this.#scheduler.expect(job);
    }
    return miss;
  }

  async #extract(misses: Misses): Promise<void> {
    if (misses.size === 0) return;
    const fallbacks: Misses = new Map();
    await this.#scheduler.run([...misses.values()], (miss, result) => {
      if ("failure" in result) this.#failures.set(miss.key, result.failure);
      else if (miss.isWorthCaching) this.#cache?.add(miss.key, result, sourceToKeep(miss));
      for (const file of miss.files) this.#settle(file, miss, result, fallbacks);
    });
    await this.#extract(fallbacks);
  }

  #settle(file: LoadedFile, job: Job, result: JobResult, misses: Misses): void {
    if (!("failure" in result)) {
      this.#serve(file, LazyFacts.of(result));
    } else if (job.kind === "ruby") {
      // The names in a file that cannot be parsed must still block fixes.
      file.failure = result.failure;
      this.#lookUp(file, { kind: "unparsed", bytes: job.bytes }, misses);
    } else {
      this.#fail(file, result.failure);
    }
  }

  #serve(file: LoadedFile, facts: LazyFacts): void {
    file.facts = facts;
    this.#countDone();
  }

  #fail(file: LoadedFile, failure: Failure): void {
    file.failure ??= failure;
    this.#countDone();
  }

  #countDone(): void {
    this.#done += 1;
    this.#options.onProgress?.(this.#done, this.#total);
  }
}

function recoveryFor(limits: Limits): Recovery {
  const worker = new BlockingWorker(limits);
  return {
    maxSize: Math.max(SCAN_SIZE, limits.fileSize),
    extractAgain(job) {
      const result = worker.run(job);
      if ("failure" in result) throw new UserError(`the cache is damaged: delete ${CACHE_FOLDER}, or pass --no-cache`);
      return result;
    },
  };
}
