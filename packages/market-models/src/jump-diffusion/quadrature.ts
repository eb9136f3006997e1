import type { Quadrature } from '@longhedge/core';
import { cumulant, mixture, type Component, type JumpDiffusion } from './jump-diffusion.js';

/** The share of the probability, and of the second moment of the price, that a dropped tail or component may hold. */
const NEGLIGIBLE = 1e-12;
/** Spacings, in standard deviations. The widest still integrates smooth functions to about 1e-13. */
const FINEST_SPACING = 0.03;
const WIDEST_SPACING = 0.8;
const NODE_BUDGET = 800;
/** A component narrower than this is a single node. */
const POINT_DEVIATION = 1e-9;

/** Equally spaced nodes that serve some of the components. */
interface Mesh {
  readonly from: number;
  readonly to: number;
  readonly spacing: number;
  readonly components: readonly Component[];
}

/** A component, with the larger of its shares in the probability and in the second moment of the price. */
type Ranked = Component & { readonly importance: number };

const nodeCount = ({ from, to, spacing }: Mesh): number => Math.ceil((to - from) / spacing) + 1;

function rankedComponents(law: JumpDiffusion, years: number): Ranked[] {
  const logSecondMoment = cumulant(law, 2) * years;
  return mixture(law, years, 1e-300)
    .map(({ weight, mean, deviation }) => {
      const excess = Math.max(2 * mean + 2 * deviation ** 2 - logSecondMoment, 0);
      return { weight, mean, deviation, importance: Math.exp(Math.log(weight) + excess) };
    })
    .filter(({ importance }) => importance > NEGLIGIBLE);
}

/** `fineness` is the spacing, in standard deviations, that a component of importance 1 would get. */
function ownMesh(component: Ranked, fineness: number): Mesh {
  const { mean, deviation, importance } = component;
  const components = [component];
  if (deviation < POINT_DEVIATION) return { from: mean, to: mean, spacing: POINT_DEVIATION, components };
  const reach = deviation * Math.max(Math.sqrt(2 * Math.log(importance / NEGLIGIBLE)), 3);
  // The error at a kink goes as weight × spacing², so the cube root shares a budget of nodes best.
  const spacing = deviation * Math.min(fineness / Math.cbrt(importance), WIDEST_SPACING);
  // Weighing by the square of the price moves a normal law up by twice its variance.
  return { from: mean - reach, to: mean + 2 * deviation ** 2 + reach, spacing, components };
}

/** A mesh for each component, joined with its neighbour's wherever that saves nodes. */
function layMeshes(components: readonly Ranked[], fineness: number): Mesh[] {
  const meshes: Mesh[] = [];
  for (const component of components) {
    const own = ownMesh(component, fineness);
    const last = meshes.at(-1);
    const joined = last && {
      from: Math.min(last.from, own.from),
      to: Math.max(last.to, own.to),
      spacing: Math.min(last.spacing, own.spacing),
      components: [...last.components, component],
    };
    if (joined && nodeCount(joined) < nodeCount(last) + nodeCount(own)) meshes[meshes.length - 1] = joined;
    else meshes.push(own);
  }
  return meshes;
}

function meshesWithinBudget(components: readonly Ranked[]): Mesh[] {
  const highest = components.reduce((most, { importance }) => Math.max(most, importance), 0);
  for (let finest = FINEST_SPACING; ; finest *= 1.1) {
    const meshes = layMeshes(components, finest * Math.cbrt(highest));
    const nodes = meshes.reduce((sum, mesh) => sum + nodeCount(mesh), 0);
    if (nodes <= NODE_BUDGET || finest >= WIDEST_SPACING) return meshes;
  }
}

function nodesOf(mesh: Mesh): { logReturn: number; weight: number }[] {
  return Array.from({ length: nodeCount(mesh) }, (_, index) => {
    const logReturn = mesh.from + index * mesh.spacing;
    let sum = 0;
    for (const { weight, mean, deviation } of mesh.components) {
      if (deviation < POINT_DEVIATION) {
        if (index === Math.round((mean - mesh.from) / mesh.spacing)) sum += weight;
      } else {
        const density = Math.exp(-0.5 * ((logReturn - mean) / deviation) ** 2) / (deviation * Math.sqrt(2 * Math.PI));
        sum += weight * density * mesh.spacing;
      }
    }
    return { logReturn, weight: sum };
  });
}

/**
 * The trapezoid rule on the density of the log-return over `years`, in rising order. Each count of jumps gets a
 * spacing to suit its own width, so a narrow diffusion beside wide jumps is resolved. The budget of nodes is exceeded
 * only when the density has so many separate peaks that the widest spacing needs more.
 */
export function quadrature(law: JumpDiffusion, years: number): Quadrature {
  const nodes = meshesWithinBudget(rankedComponents(law, years))
    .flatMap(nodesOf)
    .sort((a, b) => a.logReturn - b.logReturn);
  const total = nodes.reduce((sum, { weight }) => sum + weight, 0);
  return {
    logReturns: Float64Array.from(nodes, ({ logReturn }) => logReturn),
    weights: Float64Array.from(nodes, ({ weight }) => weight / total),
  };
}
