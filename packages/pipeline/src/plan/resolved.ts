import { yaml } from '../base/commonjs.js';
import { withoutData } from '../inputs/loader.js';
import type { Plan, PlannedRun } from './plan.js';
import { VERSION } from '../language/settings.js';

/** One run as a pipeline of its own, with every default filled in. */
export function settingsOf({ name, plugins }: Plan, { spec }: PlannedRun): Record<string, unknown> {
  const { seed, market, claim, hedge, policy, loss } = spec;
  const { instruments, ...unhedged } = hedge;
  const steps = Object.fromEntries(spec.steps.map(({ key, block }) => [key, block]));
  return withoutData({
    version: VERSION,
    name,
    seed,
    ...(plugins.length > 0 && { plugins }),
    market,
    claim,
    hedge: instruments.length > 0 ? hedge : unhedged,
    policy,
    loss,
    steps,
  });
}

/** The same as YAML, for a file from whose folder `directory` leads to that of the original pipeline. */
export function resolvedYaml(plan: Plan, run: PlannedRun, directory: string): string {
  const { version, name, ...settings } = settingsOf(plan, run);
  const document = new yaml.Document(
    {
      version,
      // Under the study's own name, running one of its runs again would overwrite the results of them all.
      name: Object.keys(run.labels).length > 0 ? `${name}.${run.id}` : name,
      directory,
      ...settings,
      steps: new Map(run.spec.steps.map(({ key, block }) => [key, withoutData(block)])),
    },
    { aliasDuplicateObjects: false },
  );
  yaml.visit(document, {
    Seq(_key, list) {
      list.flow = list.items.every(yaml.isScalar);
    },
    Scalar(_key, scalar) {
      if (scalar.value === '<<') scalar.type = 'QUOTE_DOUBLE';
    },
  });
  return document.toString({ flowCollectionPadding: false, lineWidth: 0 });
}
