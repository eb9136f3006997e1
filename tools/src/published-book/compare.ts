import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ValueResult } from '@longhedge/core';
import { runPipeline } from '@longhedge/pipeline';
import { ToolError } from '../shared/command.js';
import { ROOT } from '../shared/folders.js';
import { bridge, CURVE, TABLES } from './bridge.js';
import { CONVENTIONS } from './conventions.js';
import { inForceFile, type Policy } from './policies.js';

const PUBLISHED_PATHS = 1000;

/** Sums over the policies of one product, or of all. */
export interface Comparison {
  readonly product: string;
  readonly published: number;
  readonly ours: number;
  /** What switching each of `CONVENTIONS` to ours adds. */
  readonly effects: readonly number[];
  /** Ours less the published value and the effects, and the standard error of that. */
  readonly rest: number;
  readonly standardError: number;
}

/** `pipelines/in-force.yaml` with the published curve and tables, settled monthly. */
async function valueOurs(data: string, policies: readonly Policy[], paths: number): Promise<ValueResult> {
  const folder = mkdtempSync(join(tmpdir(), 'longhedge-published-'));
  try {
    writeFileSync(join(folder, 'book.csv'), inForceFile(policies));
    const curve = { kind: 'forward', unit: 'decimal', compounding: 'continuous', tenorUnit: 'months' };
    const values = {
      'claim.file': join(folder, 'book.csv'),
      'claim.settlementsPerYear': 12,
      'claim.mortalityByClass.M': { type: 'table', file: join(data, TABLES.M) },
      'claim.mortalityByClass.F': { type: 'table', file: join(data, TABLES.F) },
      'market.curve': { file: join(data, CURVE), ...curve },
      'steps.value.paths': paths,
      drop: ['steps.train', 'steps.evaluate', 'market.curve.zeroRates'],
    };
    const set = Object.entries(values).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
    const { runs } = await runPipeline(join(ROOT, 'pipelines/in-force.yaml'), { set, out: join(folder, 'out') });
    if (runs[0].error) throw new ToolError(runs[0].error);
    return runs[0].steps.value as unknown as ValueResult;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const meanOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value) / values.length;
const varianceOf = (values: Float64Array): number => meanOf(values.map((value) => value ** 2)) - meanOf(values) ** 2;

/** `value` takes `paths` paths, and the plain projection that measures the conventions takes `bridgePaths`. */
export async function compare(
  data: string,
  policies: readonly Policy[],
  paths: number,
  bridgePaths: number,
): Promise<Comparison[]> {
  const [result, bridged] = [await valueOurs(data, policies, paths), bridge(data, policies, bridgePaths)];
  const all = [...bridged.values()].reduce((a, b) =>
    a.map((sums, stage) => sums.map((sum, path) => sum + b[stage][path])),
  );
  return [...result.products, { ...result, product: 'All' }].map(({ product, value: ours, standardError }) => {
    const stages = bridged.get(product) ?? all;
    const own = policies.filter(({ code }) => stages === all || code === product);
    const published = own.reduce((sum, { value }) => sum + value, 0);
    const effects = CONVENTIONS.map((_, k) => meanOf(stages[k + 1]) - meanOf(stages[k]));
    const whole = stages[CONVENTIONS.length].map((value, path) => value - stages[0][path]);
    const variance = varianceOf(stages[0]) / PUBLISHED_PATHS + standardError ** 2 + varianceOf(whole) / bridgePaths;
    return {
      product,
      published,
      ours,
      effects,
      rest: ours - published - meanOf(whole),
      standardError: Math.sqrt(variance),
    };
  });
}
