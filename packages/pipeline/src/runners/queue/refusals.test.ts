import { appendFileSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { BASE, study } from '../../pipeline.fixture.js';
import { contents, gatedStudy, longhedge, read, runHere, until } from '../../study/studies.fixture.js';
import { FIELDS } from './job-store.js';
import type { Job } from '../job.js';
import { freePort, machine, startRedis, startWorker, submit, testWithRedis } from './queue.fixture.js';

type Redis = Awaited<ReturnType<typeof startRedis>>;

const BASELINE = `${BASE}policy: { type: none }\nsteps: { evaluate: { paths: 2000, exportErrors: true } }\n`;
const PASSWORD = 'open/sesame#1';

/** The job that a command has put into a queue without workers. */
async function waitingJob({ queue }: Redis) {
  await until(() => queue.getWaitingCount());
  return (await queue.getWaiting())[0];
}

testWithRedis('a worker refuses a run whose plug-in it lacks or has otherwise, and takes the next', async () => {
  const [redis, { folder, file, out }] = [await startRedis(), gatedStudy()];
  const errorOfRun = async () => (await runHere(file, { out, only: ['a'], queue: redis.url })).results.runs[0].error;
  // The plug-in lies in its folder, and the job names it.
  const bare = longhedge(machine().folder, `worker --queue ${redis.url} --threads 1`);
  expect(await submit(folder, redis.url).ended).toEqual({
    status: 1,
    output: expect.stringMatching(/b failed: the worker on .* was not started with the plug-in \.\/gated\.mjs\n/),
  });
  const plain = study(BASELINE);
  expect((await runHere(plain.file, { out: plain.out, queue: redis.url })).results.runs[0].status).toBe('done');
  await bare.kill('SIGTERM');

  const place = machine();
  appendFileSync(join(place.folder, 'gated.mjs'), '// Edited.');
  startWorker(redis.url, '', place);
  expect(await errorOfRun()).toContain('has the plug-in ./gated.mjs with other content');
  expect(await redis.leftovers()).toEqual([]);
});

testWithRedis(
  'a job that is malformed or of other versions fails, writes no file, and leaves the worker at work',
  async () => {
    const [redis, { file, out }] = [await startRedis(), study(BASELINE)];
    const running = runHere(file, { out, queue: redis.url });
    const job: Job = (await waitingJob(redis)).data;
    const { software, settings, steps } = job;
    const cases: [data: unknown, cause: string][] = [
      [{}, 'the job is malformed'],
      ['text', 'the job is malformed'],
      [{ ...job, steps: [null] }, 'the job is malformed'],
      [{ ...job, files: [{ name: 'a', digest: '../a' }] }, 'the job is malformed'],
      [{ ...job, version: 2 }, 'the job has version 2, and the worker reads version 1'],
      [
        { ...job, software: { ...software, packages: { ...software.packages, '@longhedge/engine': '0.0.1' } } },
        'and the run was made by version 0.0.1',
      ],
      [{ ...job, settings: { ...settings, seed: 'x' } }, 'seed'],
      [{ ...job, settings: { ...settings, seed: 2 } }, "do not give the job's keys"],
      [{ ...job, steps: [{ ...steps[0], name: '../../escaped' }] }, "do not give the job's keys"],
      [{ ...job, steps: [...steps, steps[0]] }, "do not give the job's keys"],
      [{ ...job, settings: { ...settings, plugins: ['./other.mjs'], market: { type: 'other' } } }, 'other'],
      [
        { ...job, settings: { ...settings, market: { type: 'bootstrap', rate: 0.03, file } } },
        'did not come with the job',
      ],
    ];
    for (const [index, [data]] of cases.entries()) {
      await redis.client.hset(`longhedge:case-${index}`, 'version', 1);
      await redis.queue.add('run', data, { jobId: `case-${index}` });
    }
    for (const text of ['{ no JSON', 'null']) {
      const { id } = await redis.queue.add('run', {});
      await redis.client.hset(redis.queue.toKey(id as string), 'data', text);
    }
    const place = machine();
    appendFileSync(join(place.folder, 'other.mjs'), "console.error('other.mjs was loaded');");
    const worker = startWorker(redis.url, '', place);
    expect((await running).results.runs[0].status).toBe('done');
    await until(async () => (await redis.queue.getFailedCount()) === cases.length + 2);
    for (const [index, [, cause]] of cases.entries()) {
      expect(await redis.client.hget(`longhedge:case-${index}`, FIELDS.failure)).toContain(cause);
    }
    const { status, output } = await worker.kill('SIGTERM');
    expect([status, output]).toEqual([0, expect.not.stringMatching(/was loaded|\n\s+at /)]);
    expect(readdirSync(place.folder).sort()).toEqual(['gated.mjs', 'other.mjs']);
  },
);

testWithRedis('no name in a result leads outside the output folder', async () => {
  const [redis, local] = [await startRedis(), study(BASELINE)];
  await runHere(local.file, { out: local.out });
  const { steps, policies } = JSON.parse(read(local.out, 'run', 'steps.json'));
  const [step] = steps;
  const changes = [
    {},
    { tables: ['../../../escaped'] },
    { name: '../../escaped' },
    { result: { ...step.result, files: { errors: '../../escaped.csv' } } },
    { tables: ['errors', 'absent'] },
    { policy: '../../escaped' },
  ];
  const errors = [];
  for (const change of changes) {
    const { folder, file, out } = study(BASELINE);
    const running = runHere(file, { out, queue: redis.url });
    const job = await waitingJob(redis);
    await redis.client.hset(`longhedge:${job.id}`, {
      [FIELDS.step(step.key)]: JSON.stringify({ ...step, stem: '../../escaped', ...change }),
      [FIELDS.policy(step.policy)]: JSON.stringify(policies[step.policy]),
      ...Object.fromEntries(
        ['errors', '../../../escaped'].flatMap((table) => [
          [FIELDS.table(step.key, table), 1],
          [FIELDS.table(step.key, table, 0), 'error\n'],
        ]),
      ),
    });
    errors.push((await running).results.runs[0].error);
    expect(Object.keys(contents(folder)).filter((name) => name.includes('escaped'))).toEqual([]);
    await job.remove();
  }
  const malformed = 'step evaluate: the result that came through the queue is malformed';
  expect(errors).toEqual([undefined, ...changes.slice(1).map(() => malformed)]);
});

testWithRedis('a password is neither printed nor stored, be it right, wrong or in the wrong place', async () => {
  const [redis, { folder, out }] = [await startRedis(PASSWORD), study(BASELINE)];
  const worker = longhedge(folder, 'worker --queue --threads 1', { LONGHEDGE_QUEUE: redis.url });
  const host = redis.url.split('@')[1];
  const attempts: [args: string, status: number, text: string][] = [
    [`run study.yaml --out out --queue ${redis.url}`, 0, 'run done'],
    [`run study.yaml --out wrong --queue redis://:sesame@${host}`, 1, 'the password is wrong or missing'],
    [`worker --queue redis://${host}`, 1, 'the password is wrong or missing'],
    [`worker --queue ${redis.url}/99`, 1, 'DB index is out of range'],
    [`worker --queue redis://:${PASSWORD}@${host}`, 2, 'write / ? # % as'],
    [`run ${redis.url}`, 2, 'belongs after --queue'],
    [`validate ${redis.url}`, 2, 'belongs after --queue'],
    [`run study.yaml --qeue=${redis.url}`, 2, 'unknown option'],
    [`--queue=${redis.url} worker`, 2, 'unknown option'],
    [`validate study.yaml --queue=${redis.url}`, 2, 'unknown option'],
  ];
  const printed = [];
  for (const [args, status, text] of attempts) {
    const ended = await longhedge(folder, args).ended;
    expect({ args, ...ended }).toEqual({ args, status, output: expect.stringContaining(text) });
    printed.push(ended.output);
  }
  printed.push((await worker.kill('SIGINT')).output);
  expect(printed.filter((text) => text.includes('sesame'))).toEqual([]);
  // The append-only file has every write that Redis ever took.
  const [results, database] = [contents(out), contents(redis.folder)].map((files) => JSON.stringify(files));
  expect(database).toContain('black-scholes');
  expect([results.includes('sesame'), database.includes('sesame')]).toEqual([false, false]);
});

test('a Redis that cannot be reached is an error at the first try', async () => {
  const [{ folder, out }, port] = [study(BASELINE), await freePort()];
  for (const command of ['worker', 'run study.yaml --out out']) {
    expect(await longhedge(folder, `${command} --queue redis://:sesame@127.0.0.1:${port}`).ended).toEqual({
      status: 1,
      output: `longhedge: cannot use the Redis at 127.0.0.1:${port}: connect ECONNREFUSED 127.0.0.1:${port}\n`,
    });
  }
  expect(existsSync(out) ? readdirSync(out) : []).toEqual([]);
});
