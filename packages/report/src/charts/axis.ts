import type { ChartAxis } from '@longhedge/core';
import { unitFor } from '@longhedge/core/presentation';

type AxisRequest = Exclude<ChartAxis, string>;

/** An axis fitted to its values. */
export interface Axis {
  readonly title: string;
  readonly log: boolean;
  /** Values are divided by this before they are drawn. The title says so, and `domain` and `ticks` allow for it. */
  readonly unit: number;
  readonly domain: readonly [number, number];
  readonly ticks: readonly number[];
  /** A d3 number format. */
  readonly format: string;
}

/** The arithmetic of an axis stays finite for values up to this size. */
export const LARGEST = 1e150;

const MOST_TICKS = 6;
const ROUND_NUMBERS = [1, 2, 5];

/** Values that differ by less than this share of their size are drawn as equal. */
const FLAT = 1e-4;

function integers(first: number, last: number): number[] {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
}

/** The finest round ticks of which at most `most` lie between `low` and `high`. */
function linearTicks(low: number, high: number, most: number): number[] {
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = power * (ROUND_NUMBERS.find((factor) => (high - low) / (factor * power) < most) ?? 10);
  return integers(Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)).map((count) => count * step + 0);
}

function logTicks(low: number, high: number): number[] {
  const exponents = integers(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)));
  const within = (factors: readonly number[]): number[] =>
    exponents
      .flatMap((exponent) => factors.map((f) => Number(`${f}e${exponent}`)))
      .filter((x) => x >= low && x <= high);
  const fine = within(ROUND_NUMBERS);
  if (fine.length < 3) return linearTicks(low, high, MOST_TICKS);
  if (fine.length <= MOST_TICKS + 1) return fine;
  const powers = within([1]);
  const stride = Math.ceil(powers.length / (MOST_TICKS + 1));
  return powers.filter((_, i) => (powers.length - 1 - i) % stride === 0);
}

function logAxis({ title, scale }: AxisRequest, least: number, most: number): Axis {
  const margin = Math.max((most / least) ** 0.03, 1.01);
  const probability = scale === 'probability';
  const domain = [least / margin, probability ? 1 : most * margin] as const;
  const plain = least >= 1e-4 && most < 1e6;
  const format = probability ? '.3~p' : plain ? ',.4~r' : '.3~e';
  return { title: `${title} (log scale)`, log: true, unit: 1, domain, ticks: logTicks(...domain), format };
}

/** Calendar years, or years from today: no thousands mark, and at least two ticks. */
function yearsAxis({ title }: AxisRequest, least: number, most: number): Axis {
  const [low, high] = most - least >= 2 ? [least, most] : [Math.floor(least), Math.max(Math.ceil(most), least + 1)];
  const margin = 0.03 * (high - low);
  const domain = [low - margin, high + margin] as const;
  const ticks = linearTicks(...domain, MOST_TICKS + 1).filter((tick) => Math.abs(tick - Math.round(tick)) < 1e-6);
  return { title, log: false, unit: 1, domain, ticks, format: 'd' };
}

/** Fits an axis to at least one value, none beyond `LARGEST`. Equal values get room on both sides. */
export function fitAxis(axis: ChartAxis, values: readonly number[]): Axis {
  const request: AxisRequest = typeof axis === 'string' ? { title: axis, scale: 'linear' } : axis;
  const least = values.reduce((a, b) => Math.min(a, b), request.scale === 'from-zero' ? 0 : Infinity);
  const most = values.reduce((a, b) => Math.max(a, b), request.scale === 'from-zero' ? 0 : -Infinity);
  const wantsLog = request.scale === 'log' || (request.scale === 'probability' && least <= 1);
  if (wantsLog && least > 1 / LARGEST) return logAxis(request, least, most);
  const magnitude = Math.max(-least, most);
  if (request.scale === 'years' && magnitude < 1e6) return yearsAxis(request, least, most);
  const { size, note } = unitFor(magnitude);
  const [low, high] = [least / size, most / size];
  const flat = magnitude < 1e-300 || most - least <= FLAT * magnitude;
  const margin = flat ? (magnitude < 1e-300 ? 1 : (0.1 * magnitude) / size) : 0.03 * (high - low);
  const domain = [request.scale === 'from-zero' && least === 0 ? 0 : low - margin, high + margin] as const;
  const ticks = linearTicks(...domain, magnitude / size >= 1000 ? MOST_TICKS - 1 : MOST_TICKS + 1);
  return { title: request.title + note, log: false, unit: size, domain, ticks, format: ',.6~r' };
}
