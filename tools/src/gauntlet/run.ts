import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { EvaluateResult, TrainResult } from '@longhedge/core';
import { PipelineError, runPipeline } from '@longhedge/pipeline';
import { stringify } from 'yaml';
import { stemOf, type Setting } from './settings.js';
import { OPTIMUM, scoreOf, type Outcome } from './verdict.js';

/** What the steps may spend on a setting of this many periods. */
export type Budget = (periods: number) => { readonly train: object; readonly evaluate: object };

const perPeriod = (total: number, periods: number, least: number, most: number): number =>
  Math.min(Math.max(Math.round(total / periods), least), most);

export const BUDGETS = {
  short: {
    rule:
      '30,000 / periods updates (from 250 to 1,500) of 512 paths, 10,000 validation paths, ' +
      'and 1,000,000 / periods test paths (from 10,000 to 100,000)',
    steps: (periods) => ({
      train: { updates: perPeriod(30_000, periods, 250, 1500), batch: 512, validationPaths: 10_000 },
      evaluate: { paths: perPeriod(1e6, periods, 10_000, 100_000) },
    }),
  },
  full: { rule: 'the defaults of train and evaluate', steps: () => ({ train: {}, evaluate: {} }) },
} satisfies Record<string, { rule: string; steps: Budget }>;

/** Writes a setting's pipeline and its files into `folder`, and returns the pipeline's path. */
export function writePipeline(setting: Setting, budget: Budget, folder: string): string {
  const { train, evaluate } = budget(setting.periods);
  // A network is held to the loss that it was given, which without the premium is one under the pricing measure.
  const measure = !setting.riskPremium && { riskPremium: false };
  const steps = {
    train: { ...train, ...measure },
    // As baselines they share the network's paths and capital. One that cannot serve is left out.
    evaluate: {
      ...evaluate,
      ...measure,
      baselines: ['greeks', 'delta', 'none', ...(setting.hasOptimum ? [OPTIMUM] : [])],
    },
  };
  const file = join(folder, `${stemOf(setting.number)}.yaml`);
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(setting.files)) writeFileSync(join(folder, name), text);
  writeFileSync(file, stringify({ ...setting.run, steps }, { aliasDuplicateObjects: false }));
  return file;
}

/** Runs a setting, going on from what `folder` holds of it. A setting that fails has an `error`. */
export async function runSetting(setting: Setting, budget: Budget, folder: string, threads?: number): Promise<Outcome> {
  const { number, description, hasOptimum } = setting;
  const pipeline = writePipeline(setting, budget, folder);
  const known = { number, ...description, hasOptimum, pipeline };
  try {
    const { runs } = await runPipeline(pipeline, { out: join(folder, stemOf(number)), threads });
    const [{ status, error, steps, warnings = [] }] = runs;
    if (status !== 'done') return { ...known, error };
    const { train, evaluate } = steps as unknown as { train: TrainResult; evaluate: EvaluateResult };
    return { ...known, warnings, score: scoreOf(train, evaluate) };
  } catch (error) {
    if (error instanceof PipelineError) return { ...known, error: error.message };
    throw error;
  }
}
