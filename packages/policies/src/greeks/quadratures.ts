import type { Quadrature } from '@longhedge/core';
import { dot } from '../recursion/recursion.js';

/**
 * The share of the risk premium at which hedges are centred, from the Sharpe ratio of a year and the term. Centred on the
 * real world's mean return, a hedge has the least variance, but its error has a mean that adds up from period to period.
 * Centred half way to the risk-neutral mean, it has none. For a quadratic claim, this share has the least mean square.
 */
export function premiumShare(sharpeRatio: number, years: number): number {
  const ratio = years * sharpeRatio ** 2;
  return (1 + ratio / 2) / (1 + ratio);
}

/** The real world's quadrature with `premiumShare` of its premium, by an Esscher transform. */
export function centred(real: Quadrature, pricing: Quadrature, stepsPerYear: number, years: number): Quadrature {
  const { logReturns, weights } = real;
  const [own, priced] = [real, pricing].map((each) => Math.log(dot(each.weights, each.logReturns.map(Math.exp))));
  const mean = dot(weights, logReturns);
  const variance = logReturns.reduce((sum, value, k) => sum + weights[k] * (value - mean) ** 2, 0);
  if (!(variance > 1e-14)) return real;
  const share = premiumShare((own - priced) * Math.sqrt(stepsPerYear / variance), years);
  // No further than one standard deviation, beyond which the nodes would run out.
  const slope = Math.sign(priced - own) * Math.min(((1 - share) * Math.abs(own - priced)) / variance, variance ** -0.5);
  const tilted = weights.map((weight, k) => weight * Math.exp(slope * (logReturns[k] - mean)));
  const total = tilted.reduce((sum, weight) => sum + weight, 0);
  return { logReturns, weights: tilted.map((weight) => weight / total) };
}

const BINS = 40;

type Node = { readonly growth: number; readonly weight: number };

/** The two-point Gauss rule of some nodes, which keeps their first three moments. */
function twoPoints(nodes: readonly Node[]): readonly Node[] {
  if (nodes.length <= 2) return nodes;
  const total = nodes.reduce((sum, { weight }) => sum + weight, 0);
  const moment = (centre: number, power: number): number =>
    nodes.reduce((sum, { growth, weight }) => sum + (weight / total) * (growth - centre) ** power, 0);
  const mean = moment(0, 1);
  const deviation = Math.sqrt(moment(mean, 2));
  if (!(deviation > 1e-12 * mean)) return [{ growth: mean, weight: total }];
  const half = moment(mean, 3) / deviation ** 3 / 2;
  const [low, high] = [half - Math.hypot(1, half), half + Math.hypot(1, half)];
  return [
    { growth: mean + deviation * low, weight: (total * high) / (high - low) },
    { growth: mean + deviation * high, weight: (total * low) / (low - high) },
  ];
}

/** About 80 nodes that stand for the market's several hundred, with the same mean and variance of the price. */
export function coarsened(quadrature: Quadrature): Quadrature {
  const { logReturns, weights } = quadrature;
  if (weights.length <= 2 * BINS) return quadrature;
  const nodes = Array.from(weights, (weight, k) => ({ growth: Math.exp(logReturns[k]), weight }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => a.growth - b.growth);
  // The error at a kink goes as the weight times the squared spacing, so cube roots share the bins out best.
  const sizes = nodes.map(({ growth, weight }) => Math.cbrt(weight * (1 + growth)));
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const bins = Array.from({ length: BINS }, (): Node[] => []);
  let covered = 0;
  nodes.forEach((node, k) => {
    bins[Math.min(Math.floor((BINS * covered) / total), BINS - 1)].push(node);
    covered += sizes[k];
  });
  const kept = bins.flatMap(twoPoints);
  return {
    logReturns: Float64Array.from(kept, ({ growth }) => Math.log(growth)),
    weights: Float64Array.from(kept, ({ weight }) => weight),
  };
}
