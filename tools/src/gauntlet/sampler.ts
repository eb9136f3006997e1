import { createRandom, type Random } from '@longhedge/core';

/** Three significant digits keep a drawn pipeline readable. */
export const rounded = (value: number): number => Number(value.toPrecision(3));

/** Stratified draws from a seed. */
export class Sampler {
  private readonly random: Random;
  private readonly remaining = new Map<string, number[]>();

  constructor(seed: number, purpose: string) {
    this.random = createRandom({ seed, purpose, block: 0 });
  }

  uniform(least: number, most: number): number {
    return rounded(least + (most - least) * this.random.uniform());
  }

  /** Both ends can be drawn. */
  integer(least: number, most: number): number {
    return least + Math.floor((most - least + 1) * this.random.uniform());
  }

  /** Draws without replacement: under one `name`, every choice comes up once before any comes up again. */
  next<Choice>(name: string, choices: readonly Choice[]): Choice {
    const left = this.remaining.get(name) ?? [];
    if (left.length === 0) left.push(...choices.keys());
    this.remaining.set(name, left);
    const [index] = left.splice(this.integer(0, left.length - 1), 1);
    return choices[index];
  }
}
