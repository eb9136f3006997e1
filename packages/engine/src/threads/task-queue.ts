/** Tasks not yet taken; −1 once the job is over. The counters lie a cache line apart. */
const WAITING = 0;
const UNFINISHED = 16;
const TOTAL = 32;
const FAILED = 33;

/** Waking a sleeping thread takes about as long as a short task, so a thread with nothing to do first spins. */
const SPIN_MILLISECONDS = 1;

/** Hands the tasks of a round to whichever thread is free, through shared memory. */
export class TaskQueue {
  constructor(readonly cells: Int32Array = new Int32Array(new SharedArrayBuffer(4 * 48))) {}

  get unfinished(): number {
    return Atomics.load(this.cells, UNFINISHED);
  }

  get failed(): boolean {
    return Atomics.load(this.cells, FAILED) !== 0;
  }

  get closed(): boolean {
    return Atomics.load(this.cells, WAITING) < 0;
  }

  /** Starts a round. The round before must have finished. */
  issue(tasks: number): void {
    Atomics.store(this.cells, TOTAL, tasks);
    Atomics.store(this.cells, UNFINISHED, tasks);
    Atomics.store(this.cells, WAITING, tasks);
    Atomics.notify(this.cells, WAITING);
  }

  /** The index of a task that is now the caller's, or undefined when none is waiting. */
  take(): number | undefined {
    for (;;) {
      const waiting = Atomics.load(this.cells, WAITING);
      if (waiting <= 0) return undefined;
      if (Atomics.compareExchange(this.cells, WAITING, waiting, waiting - 1) === waiting) {
        return Atomics.load(this.cells, TOTAL) - waiting;
      }
    }
  }

  finish(): void {
    if (Atomics.sub(this.cells, UNFINISHED, 1) === 1) Atomics.notify(this.cells, UNFINISHED);
  }

  fail(): void {
    Atomics.store(this.cells, FAILED, 1);
  }

  close(): void {
    Atomics.store(this.cells, WAITING, -1);
    Atomics.notify(this.cells, WAITING);
  }

  /** Blocks until there may be a task, or the job is over. */
  awaitTasks(): void {
    this.awaitChange(WAITING, 0, Infinity);
  }

  /** Blocks until another task may have finished, for about `milliseconds` at most. */
  awaitProgress(milliseconds: number): void {
    const { unfinished } = this;
    if (unfinished > 0) this.awaitChange(UNFINISHED, unfinished, milliseconds);
  }

  private awaitChange(cell: number, value: number, milliseconds: number): void {
    const end = performance.now() + SPIN_MILLISECONDS;
    do {
      for (let i = 0; i < 200; i++) if (Atomics.load(this.cells, cell) !== value) return;
    } while (performance.now() < end);
    Atomics.wait(this.cells, cell, value, milliseconds);
  }
}
