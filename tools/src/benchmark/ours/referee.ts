// The process behind time to quality: it prepares the peer's lesson, and scores every hedge on the same test paths.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Block, EvaluateResult, Results } from '@longhedge/core';
import type { RunSpec, StoredPolicy } from '@longhedge/engine';
import { evaluateStrategy, restorePolicy, ThreadedEngine } from '@longhedge/engine/internals';
import type { NetworkStrategy, RunContext } from '@longhedge/engine/internals';
import type { Reply, Request } from '../protocol.js';
import { HOOKS } from './bench.js';
import loadCatalogue, { SOURCE, withDefaults } from './catalogue.js';
import { LessonWriter } from './lesson.js';
import { serve } from './serve.js';

const engine = new ThreadedEngine({
  catalogue: await loadCatalogue(),
  source: SOURCE,
  options: { engine: 'native', threads: 2 },
});

type Hedge = Parameters<typeof evaluateStrategy>[3];

const read = <T>(...path: string[]): T => JSON.parse(readFileSync(join(...path), 'utf8')) as T;

class Referee {
  readonly start: Hedge & { strategy: NetworkStrategy };
  readonly writer: LessonWriter;

  private constructor(
    private readonly context: RunContext,
    out: string,
    private readonly paths: number,
  ) {
    const { strategy, capital } = this.storedIn(out);
    // An untrained network may have lost to its baseline.
    this.start = { strategy: { ...(strategy as NetworkStrategy), kept: undefined }, capital };
    this.writer = new LessonWriter(context, this.start.strategy);
  }

  static async open(out: string, paths: number): Promise<Referee> {
    const { settings } = read<Results>(out, 'results.json').runs[0];
    return new Referee(await engine.contextFor({ ...settings, steps: [] } as unknown as RunSpec, HOOKS), out, paths);
  }

  storedIn(out: string): Hedge {
    return restorePolicy(this.context.run, read<StoredPolicy>(out, 'run/policy.json'));
  }

  async score(hedge: Hedge): Promise<{ rmse: number }> {
    const request = { paths: this.paths, levels: [0.95] };
    return { rmse: (await evaluateStrategy(this.context, 'evaluate', request, hedge, HOOKS)).result.rmse };
  }

  /** Runs the case with another policy or budget. The engine keeps the solution of the baseline. */
  async rehearse(policy: Block | undefined, train: object): Promise<Reply<'rehearse'>> {
    const { spec } = this.context.run;
    const blocks = [
      { type: 'train', ...train },
      { type: 'evaluate', paths: this.paths },
    ];
    const steps = blocks.map((block) => ({ key: block.type, block: withDefaults('step', block) }));
    const session = await engine.open({ ...spec, policy: withDefaults('policy', policy ?? spec.policy), steps }, HOOKS);
    const start = performance.now();
    await session.runStep('train');
    const seconds = (performance.now() - start) / 1000;
    return { seconds, rmse: ((await session.runStep('evaluate')) as unknown as EvaluateResult).rmse };
  }
}

let referee: Referee | undefined;

async function answer(request: Request): Promise<Reply> {
  if (request.op === 'prepare') {
    referee = await Referee.open(request.out, request.testPaths);
    return referee.writer.write(request.file, request.peerPaths);
  }
  if (!referee) throw new Error(`${request.op} must follow prepare`);
  if (request.op === 'probe') return referee.writer.probe(request.weights, request.batch);
  if (request.op === 'rehearse') return referee.rehearse(request.policy, request.train);
  if (request.op !== 'judge') throw new Error(`the referee has no operation ${request.op}`);
  if ('out' in request) return referee.score(referee.storedIn(request.out));
  const { strategy, capital } = referee.start;
  return referee.score({
    strategy: { ...strategy, parameters: referee.writer.parametersWith(request.weights) },
    capital,
  });
}

await serve(answer);
await engine.close();
