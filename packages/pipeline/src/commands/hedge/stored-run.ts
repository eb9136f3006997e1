import { readFile, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError, type Block } from '@longhedge/core';
import { createEngine, type Catalogue, type RunSpec, type Session, type StoredPolicy } from '@longhedge/engine';
import { digestOf, type FileSource } from '../../inputs/files.js';
import { readDocument } from '../../language/document.js';
import { Findings } from '../../yaml/findings.js';
import { createPlan, type Plan } from '../../plan/plan.js';
import { DEFAULTS } from '../../language/settings.js';
import { childOf, childrenOf, toValue } from '../../yaml/tree.js';
import { PipelineError } from '../../base/mistakes.js';
import { refuse } from '../../store/disk.js';
import { settingsDigest, type Origin } from '../../store/policy-file.js';
import { parseStored, unseal } from '../../store/stored.js';
import { catalogueOf } from '../../registry/catalogue.js';
import { catalogueSource } from '../../registry/container.js';
import { isRecord, messageOf } from '../../base/text.js';
import { locateRun } from './locate-run.js';
import { hasOwnAmount } from './notional.js';
import { betWarning, staleness, whyNoPolicy } from './run-status.js';
import { storedInputs } from './stored-inputs.js';

const MOST_POLICY_BYTES = 500e6;

async function readPolicy(file: string): Promise<StoredPolicy & Origin> {
  let text: string;
  try {
    const stats = await stat(file);
    if (!stats.isFile() || stats.size > MOST_POLICY_BYTES) throw new Error('this is not a stored policy');
    text = await readFile(file, 'utf8');
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    return refuse(file, missing ? await whyNoPolicy(dirname(file)) : messageOf(error));
  }
  const stored = parseStored(file, text, 'upgrade longhedge');
  if (unseal(stored) && isRecord(stored?.inputs)) return stored as unknown as StoredPolicy & Origin;
  return refuse(file, 'this policy is damaged or was edited; running its pipeline again restores it');
}

const withoutStart = (step: object): object =>
  Object.fromEntries(Object.entries(step).filter(([key]) => key !== 'from'));

/** The run's pipeline with its training alone among the steps: the files of the others may be long gone. */
async function planOf(
  file: string,
  { inputs }: Origin,
  asTrained: boolean,
): Promise<Plan & Pick<Origin, 'settings'> & Pick<StoredRun, 'steps'> & { source: FileSource }> {
  const findings = new Findings();
  const document = readDocument(file, [], findings.report);
  if (!document || !findings.isEmpty) throw findings.toError();
  const own = childOf(document.root, 'steps');
  const written = (own ? childrenOf(own) : []).map(([, step]) => toValue(step) as Block);
  const trainings = (own ? childrenOf(own) : []).filter(
    ([, step]) => childOf(step, 'ranges') ?? childOf(step, 'markets'),
  );
  // The first of the default steps is the one that trains.
  const [training] = Object.keys(DEFAULTS.steps);
  const steps = Object.fromEntries([
    [training, { type: `built-in/${training}` }],
    ...trainings.map(([key, step]) => [key, withoutStart(toValue(step) as object)]),
  ]);
  try {
    const settings = toValue(document.root) as object;
    const files = storedInputs(dirname(file), document.directory, inputs, asTrained);
    const plan = await createPlan({ ...settings, directory: document.directory, steps }, {}, { files });
    return { ...plan, settings: settingsDigest(settings), source: files, steps: written };
  } catch (error) {
    throw error instanceof PipelineError ? new PipelineError(error.mistakes.map((each) => ({ ...each, file }))) : error;
  }
}

export interface StoredRun {
  readonly folder: string;
  readonly spec: RunSpec;
  readonly catalogue: Catalogue;
  /** All the steps of its pipeline, of which `spec` has only the training. */
  readonly steps: readonly Block[];
  /** The files that its pipeline names. */
  readonly files: FileSource;
  /** Equal for equal policies. */
  digest(): string;
  readonly hasOwnAmount: boolean;
}

/**
 * Opens the run that `folder` holds, with its stored policy, for as long as `use` runs. With `asTrained`, a file that has
 * changed since is read from the run's copy.
 */
export async function withStoredRun<T>(
  folder: string,
  warn: (message: string) => void,
  use: (session: Session, run: StoredRun) => Promise<T>,
  { threads = 1, asTrained = false } = {},
): Promise<T> {
  const path = await locateRun(folder);
  const file = join(path, 'policy.json');
  const policy = await readPolicy(file);
  const pipeline = join(path, 'pipeline.yaml');
  const { runs, sources, settings, source, steps } = await planOf(pipeline, policy, asTrained);
  const { kept, correction } = policy.kind === 'network' ? policy : {};
  const fallback = kept === 'baseline' ? correction?.type : kept && 'no hedge';
  const replaced = fallback && `training did not improve on ${fallback}, so these are the positions of ${fallback}`;
  for (const doubt of [await staleness(path), await betWarning(path), replaced]) if (doubt) warn(doubt);
  if (settings !== policy.settings) {
    warn(`the market, claim or hedge in ${pipeline} was edited after the policy was trained; run the pipeline again`);
  }
  const [{ spec, files }] = runs;
  for (const { name, digest } of files) {
    if (policy.inputs[name] !== digest)
      warn(`${name} has changed since the policy was trained; run the pipeline again`);
  }
  const catalogue = catalogueOf(sources);
  const engine = createEngine({
    catalogue,
    source: catalogueSource(sources),
    options: { threads },
  });
  try {
    const session = await engine.open(spec, {
      emit: (event) => event.type === 'warning' && warn(event.message),
      writeTable: () => Promise.reject(new Error('a stored run writes nothing')),
    });
    try {
      session.adopt(policy);
    } catch (error) {
      throw InputError.is(error) ? new PipelineError([{ file, message: error.message }]) : error;
    }
    return await use(session, {
      folder: path,
      spec,
      catalogue,
      steps,
      files: source,
      digest: () => digestOf(JSON.stringify(policy)),
      hasOwnAmount: hasOwnAmount(session.problem, spec, catalogue),
    });
  } finally {
    await engine.close();
  }
}
