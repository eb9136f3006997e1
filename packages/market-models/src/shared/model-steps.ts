import { InputError, type Grid } from '@longhedge/core';
import type { Terms } from '../fourier/prepared.js';

/** The grid's steps in one step of a model that has `frequency` of them a year. */
export function datesPerStep({ stepsPerYear }: Grid, frequency: number): number {
  if (stepsPerYear % frequency === 0) return stepsPerYear / frequency;
  throw new InputError(`the market takes ${frequency} steps a year, so it cannot run on ${stepsPerYear} dates a year`);
}

/** Rounds away the noise of dividing and multiplying by a frequency, so that equal terms compare equal. */
export const roundSteps = (steps: number): number => Math.round(steps * 1e9) / 1e9;

/** An option's life in model steps: the part that lies in the current step, which is at most 1, and the rest. */
export function lifeInSteps(
  { time, years }: Pick<Terms, 'time' | 'years'>,
  frequency: number,
): { first: number; rest: number } {
  const first = roundSteps(Math.min(1 - (roundSteps(time * frequency) % 1), years * frequency));
  const rest = years * frequency - first;
  return { first, rest: Math.abs(rest - Math.round(rest)) < 1e-8 ? Math.abs(Math.round(rest)) : roundSteps(rest) };
}
