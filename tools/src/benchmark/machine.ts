import { readFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg } from 'node:os';
import { runProgram, ToolError } from '../shared/command.js';

export interface Machine {
  readonly processor: string;
  readonly node: string;
  /** The load average of the minute before the benchmark. Much above 0, the times are not to be trusted. */
  readonly load: number;
}

/** The first two cores of a list such as `0,4-7`. */
export function firstTwoCores(list: string): number[] {
  const cores = list.split(',').flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return last > first ? [first, first + 1] : [first];
  });
  return cores.slice(0, 2);
}

/** Confines this process, and so every contender that it starts, to the same two cores. */
export function claimTwoCores(): Machine {
  if (process.platform !== 'linux' || availableParallelism() < 2) throw new ToolError('this needs Linux and two cores');
  if (availableParallelism() > 2) {
    const allowed = /Cpus_allowed_list:\s*(\S+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1] ?? '0-1';
    const cores = firstTwoCores(allowed).join();
    runProgram('keep to two cores', 'taskset', ['--all-tasks', '--cpu-list', '--pid', cores, String(process.pid)]);
  }
  return { processor: cpus()[0].model, node: process.version, load: loadavg()[0] };
}
