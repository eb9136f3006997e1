import { InputError } from '@longhedge/core';
import type { Block, KeyPath, Kind, Loss, Plugin, Policy, Problem, Products, Schedule } from '@longhedge/core';
import type { Catalogue, EngineOptions, RunSpec } from '../api.js';
import { checkFeatures } from '../network/features.js';
import { startOf, warmStart } from '../network/warm-start.js';
import type { Spread } from '../plugins/training-markets.js';
import { Assembler, at } from '../plugins/assemble.js';
import { nameOf } from '../plugins/attribution.js';
import { shardCount } from '../plugins/shards.js';
import { checkInjections } from '../plugins/service-graph.js';
import { withoutRiskPremium } from '../plugins/risk-premium.js';
import { checkBaseline } from './baseline.js';
import { checkCapital } from './capital.js';
import { checkDay } from './day.js';
import { checkNeeds, checkTimeSteps, RECKONED_THREADS } from './limits.js';
import { needsOf } from './memory.js';
import { checkAnotherDay, checkStress, trainingProblems } from './stress.js';

/** Runs an action and keeps its mistake, so that one mistake does not hide the next. */
type Attempt = <T>(action: () => T) => T | undefined;

const NO_INSTRUMENTS =
  'is missing; list what the hedger trades, in blocks with a type; `longhedge plugins` lists the types';

interface Parts {
  readonly problem?: Problem;
  readonly policy?: Policy;
  readonly loss?: Loss;
  readonly tfjs: boolean;
}

/** Refuses a grid that is too long before any instrument is made for it. */
class GridCheckingAssembler extends Assembler {
  override create<K extends Kind>(
    kind: K,
    block: Block,
    key: KeyPath,
    context: { schedule?: Schedule } = {},
  ): Products[K] {
    if (context.schedule) checkTimeSteps(context.schedule);
    return super.create(kind, block, key, context);
  }
}

function checkSteps(spec: RunSpec, assembler: Assembler, parts: Parts, attempt: Attempt): void {
  const { problem, policy, loss, tfjs } = parts;
  let trained = false;
  for (const { key, block } of spec.steps) {
    const step = attempt(() => assembler.create('step', block, ['steps', key]));
    // A step that could not be created may be the one that trains.
    trained ||= !step || step.role === 'trains';
    if (step) {
      const plugin = assembler.catalogue.find('step', block.type) as Plugin<'step'>;
      attempt(() => at(['steps', key], () => checkInjections(plugin, assembler.catalogue)));
    }
    const stress = assembler.stressOf(block);
    const checkOverlays = step?.checkEarlierDay ? checkAnotherDay : checkStress;
    const scoring =
      problem && (stress.market || stress.claim)
        ? attempt(() => at(['steps', key], () => checkOverlays(assembler, stress, problem, policy)))
        : problem;
    attempt(() => {
      if (step?.role !== 'needs-policy' || policy?.kind !== 'network' || trained) return;
      const message = `this step needs a trained ${spec.policy.type}; put a train step before it`;
      throw new InputError(message, { key: ['steps', key] });
    });
    if (step && !step.worksUnhedged && spec.hedge.instruments.length === 0) {
      attempt(() => {
        throw new InputError(NO_INSTRUMENTS, { key: ['hedge', 'instruments'] });
      });
      continue;
    }
    if (!step || !problem || !policy || !loss) continue;
    attempt(() => {
      try {
        for (const { market } of [problem, scoring ?? problem])
          at(['steps', key], () => assembler.demandSupport('step', block.type, market));
        at([], () => step.check?.(problem, policy, loss), nameOf(step));
        if (step.checkEarlierDay && scoring) at([], () => step.checkEarlierDay?.(scoring, problem), nameOf(step));
        shardCount(step, problem);
        checkNeeds(needsOf({ spec, problem, policy }, step, { threads: RECKONED_THREADS, tfjs }, scoring));
      } catch (error) {
        // A step does not know its own key, so a mistake without a place belongs to the step.
        const { message, key: place = [] } = error as Partial<InputError> & Error;
        throw new InputError(message, { key: place.length > 0 ? place : ['steps', key] });
      }
    });
    if (step.role !== 'trains' && block.riskPremium === false && scoring)
      attempt(() => at(['steps', key], () => withoutRiskPremium(scoring)));
    if (step.role !== 'trains' || policy.kind !== 'network') continue;
    const stored = startOf(step.workload?.training);
    // Whether the baseline can serve shows only when it is solved.
    const corrects = policy.baseline !== undefined && stored?.kind === 'network' && stored.correction !== undefined;
    if (stored) attempt(() => at(['steps', key], () => warmStart({ spec, problem, policy }, stored, corrects)));
    const across = attempt(() =>
      at(['steps', key], () => trainingProblems(assembler, block as Spread, problem, policy)),
    );
    for (const each of [problem, ...(across ?? [])]) {
      const trained =
        block.riskPremium === false ? attempt(() => at(['steps', key], () => withoutRiskPremium(each))) : each;
      if (trained) attempt(() => at([], () => loss.check?.(trained), nameOf(loss)));
    }
  }
}

/** Every mistake that shows once the blocks of a run, which their schemas have passed, are put together. */
export function checkRun(spec: RunSpec, catalogue: Catalogue, { engine }: EngineOptions = {}): InputError[] {
  const mistakes: InputError[] = [];
  const attempt: Attempt = (action) => {
    try {
      return at([], action);
    } catch (error) {
      mistakes.push(error as InputError);
      return undefined;
    }
  };
  const assembler = new GridCheckingAssembler(spec, catalogue);
  const attempted = attempt(() => assembler.problem(undefined, mistakes));
  const problem = mistakes.length === 0 ? attempted : undefined;
  if (problem) attempt(() => checkDay(problem));
  const policy = attempt(() => assembler.create('policy', spec.policy, ['policy']));
  const loss = attempt(() => assembler.create('loss', spec.loss, ['loss']));
  if (problem && policy && problem.instruments.length > 0) {
    attempt(() => {
      // The engine does a network's discounting and picks its features, so any network serves any market.
      if (policy.kind === 'rule')
        at(['policy'], () => assembler.demandSupport('policy', spec.policy.type, problem.market));
      at([], () => policy.check?.(problem), nameOf(policy));
    });
    if (policy.kind === 'network') attempt(() => checkFeatures(problem, policy));
    if (policy.kind === 'network' && loss) attempt(() => checkBaseline(assembler, policy, loss));
    if (loss) attempt(() => checkCapital({ spec, catalogue, problem, policy, loss }));
  }
  checkSteps(spec, assembler, { problem, policy, loss, tfjs: engine === 'tfjs' }, attempt);
  return [...new Map(mistakes.map((mistake) => [JSON.stringify([mistake.key, mistake.message]), mistake])).values()];
}

/** The keys of the steps that change the policy, on which every later step depends. The run must be without mistakes. */
export function trainingSteps(spec: RunSpec, catalogue: Catalogue): string[] {
  const assembler = new Assembler(spec, catalogue);
  const trains = ({ key, block }: RunSpec['steps'][number]): boolean =>
    assembler.create('step', block, ['steps', key]).role === 'trains';
  return spec.steps.filter(trains).map(({ key }) => key);
}
