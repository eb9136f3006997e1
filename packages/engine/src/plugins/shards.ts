import type { Problem, Step } from '@longhedge/core';
import type { Catalogue, RunSpec } from '../api.js';
import { Assembler } from './assemble.js';
import { guard } from './attribution.js';

const MOST_SHARDS = 1000;

export function shardCount(step: Step, problem: Problem): number {
  return guard(step, () => {
    const count = step.shards?.count(problem) ?? 0;
    if (Number.isInteger(count) && count >= 0 && count <= MOST_SHARDS) return count;
    throw new Error(`it has ${count} shards, and may have from 0 to ${MOST_SHARDS}`);
  });
}

/** The number of shards of each step, in their order. The run must be without mistakes. */
export function shardCounts(spec: RunSpec, catalogue: Catalogue): number[] {
  const assembler = new Assembler(spec, catalogue);
  return spec.steps.map(({ key, block }) => {
    const step = assembler.create('step', block, ['steps', key]);
    return step.shards ? shardCount(step, assembler.problem()) : 0;
  });
}
