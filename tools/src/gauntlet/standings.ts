import { fixed, markdown } from '../results/format.js';
import type { Lap } from './race.js';

const LEAST_SPEEDUP = 3;
const MOST_EXCESS = 0.01;

export interface Heat {
  readonly name: string;
  /** A shipped pipeline is judged alone, and the drawn settings by their median. */
  readonly isShipped: boolean;
  readonly ours: Lap;
  readonly theirs: Lap;
}

export interface Standing {
  readonly name: string;
  readonly speedup: number;
  /** Our risk figure over theirs, less 1: that of the network which does worst. */
  readonly excess: number;
  readonly holds: boolean;
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

const speedupOf = ({ ours, theirs }: Heat): number => theirs.seconds / ours.seconds;

/** A CVaR may be below 0. */
function excessOf({ ours, theirs }: Heat, id: string): number {
  const { risk } = theirs.networks[id];
  return (ours.networks[id].risk - risk) / Math.abs(risk);
}

export function standingsOf(heats: readonly Heat[]): Standing[] {
  const standing = (name: string, some: readonly Heat[]): Standing => {
    const speedup = median(some.map(speedupOf));
    const worst = (heat: Heat): number =>
      Math.max(...Object.keys(heat.theirs.networks).map((id) => excessOf(heat, id)));
    const excess = median(some.map(worst));
    return { name, speedup, excess, holds: speedup >= LEAST_SPEEDUP && excess <= MOST_EXCESS };
  };
  const drawn = heats.filter(({ isShipped }) => !isShipped);
  return [
    ...heats.filter(({ isShipped }) => isShipped).map((heat) => standing(heat.name, [heat])),
    ...(drawn.length > 0 ? [standing(`the median of ${drawn.length} settings`, drawn)] : []),
  ];
}

export function describeHeats(heats: readonly Heat[]): string {
  const percent = (share: number): string => `${fixed(100 * share, 1)}%`;
  const rows = heats.flatMap((heat) =>
    Object.entries(heat.theirs.networks).map(([id, theirs]) => [
      heat.isShipped ? `${heat.name}, ${id}` : heat.name,
      ...[heat.theirs.seconds, heat.ours.seconds, speedupOf(heat)].map((value) => fixed(value, 1)),
      ...[theirs, heat.ours.networks[id]].map(({ risk }) => risk.toPrecision(4)),
      percent(excessOf(heat, id)),
      String(heat.ours.networks[id].updates),
    ]),
  );
  const header = ['Setting', 'Their seconds', 'Ours', 'Speed-up', 'Their risk', 'Ours', 'Excess', 'Our updates'];
  const lines = standingsOf(heats).map(
    ({ name, speedup, excess, holds }) =>
      `- ${holds ? 'Met' : 'MISSED'}: ${name}: ${fixed(speedup, 1)} times as fast (at least ${LEAST_SPEEDUP}), ` +
      `with an excess of ${percent(excess)} (at most ${percent(MOST_EXCESS)}).`,
  );
  return `${markdown([header, ...rows])}\n\n${lines.join('\n')}`;
}
