import type { RunOff } from './run-off.js';

/** Single contracts' run-offs are kept up to this size, and then forgotten all at once. */
const MOST_BYTES = 32e6;

/** Run-offs depend on no price and no rate, so the claims of one book in many shocked markets share them. */
export class RunOffCache {
  private static readonly latest = new WeakMap<object, { readonly key: string; readonly cache: RunOffCache }>();
  /** Those of the book's groups. */
  merged?: readonly RunOff[];
  private readonly contracts = new Map<number, RunOff>();
  private bytes = 0;

  /** `assumptions` are all that the run-offs depend on beside the loaded `book`. Only the latest are kept. */
  static of(book: object, assumptions: unknown): RunOffCache {
    const [key, known] = [JSON.stringify(assumptions), RunOffCache.latest.get(book)];
    const cache = known?.key === key ? known.cache : new RunOffCache();
    RunOffCache.latest.set(book, { key, cache });
    return cache;
  }

  contract(index: number, make: (index: number) => RunOff): RunOff {
    const known = this.contracts.get(index);
    if (known) return known;
    if (this.bytes > MOST_BYTES) {
      this.contracts.clear();
      this.bytes = 0;
    }
    const runOff = make(index);
    this.contracts.set(index, runOff);
    this.bytes += runOff.dates.byteLength;
    return runOff;
  }
}
