import { BLOCK } from '@longhedge/kernel';

/**
 * Cuts a number of paths into blocks, and the blocks into tasks for threads. The cut never depends on the number of
 * threads, so neither do sums that are taken task by task.
 */
export class Partition {
  readonly blocks: number;
  readonly tasks: number;

  constructor(
    readonly paths: number,
    mostTasks: number,
    leastBlocksInTask = 1,
  ) {
    this.blocks = Math.ceil(paths / BLOCK);
    this.tasks = Math.min(Math.ceil(this.blocks / leastBlocksInTask), mostTasks);
  }

  /** The first block of a task; for `tasks` itself, the number of blocks. */
  start(task: number): number {
    return Math.floor((task * this.blocks) / this.tasks);
  }

  /** The paths of a block that count. The last block is simulated whole, and may be used in part. */
  count(block: number): number {
    return Math.min(BLOCK, this.paths - block * BLOCK);
  }
}
