import { readdirSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { gatedStudy, outcome, runHere, savedUpdate, undisturbed, until } from '../../study/studies.fixture.js';
import { startGatedWorker, startRedis, startWorker, submit, testWithRedis } from './queue.fixture.js';

const LOST_AFTER = 4;

testWithRedis('a run that never turns its event loop stays with its worker, until that is killed', async () => {
  const [redis, { folder, out }] = [await startRedis(), gatedStudy()];
  const first = startGatedWorker(redis.url, `--lost-after ${LOST_AFTER}`);
  const command = submit(folder, redis.url);
  await first.held();
  const second = startWorker(redis.url, `--lost-after ${LOST_AFTER}`);
  const [lock] = await redis.client.keys('bull:*:lock');
  const token = await redis.client.get(lock);
  // Without renewal, the lock would have run out by then.
  await Promise.all([second.says('b: done'), setTimeout(1250 * LOST_AFTER)]);
  expect(await redis.client.get(lock)).toBe(token);
  expect(second.output()).not.toContain('a: started');

  await first.kill();
  expect(await command.ended).toMatchObject({ status: 0 });
  expect(second.output()).toContain('a: 2 goes on from its checkpoint');
  expect(outcome(out)).toEqual(await undisturbed());
  expect(await redis.leftovers()).toEqual([]);
});

testWithRedis('two workers go on when Redis is killed and restarts from its append-only file', async () => {
  const [redis, { folder, out }] = [await startRedis(), gatedStudy()];
  const workers = [startGatedWorker(redis.url), startGatedWorker(redis.url)];
  const command = submit(folder, redis.url);
  for (const worker of workers) await worker.held();
  await redis.kill();
  for (const each of [command, ...workers]) await each.says('lost the Redis');
  // One reaches its next checkpoint while Redis is away.
  workers[0].open();
  await redis.restart();
  expect(await redis.client.keys('longhedge:file:*')).not.toEqual([]);
  workers[1].open();
  expect(await command.ended).toEqual({ status: 0, output: expect.stringContaining('is back') });
  expect(outcome(out)).toEqual(await undisturbed());
  // Inputs and exports went through the queue alone.
  for (const worker of workers) {
    expect(readdirSync(worker.folder).filter((name) => !name.startsWith('held-'))).toEqual(['gated.mjs']);
  }
});

testWithRedis(
  'a command that is killed and run again fetches what was done meanwhile, and waits for the rest',
  async () => {
    const [redis, { folder, out }] = [await startRedis(), gatedStudy()];
    const workers = [startGatedWorker(redis.url), startGatedWorker(redis.url)];
    const killed = submit(folder, redis.url);
    for (const worker of workers) await worker.held();
    await killed.kill();
    workers[0].open();
    await workers[0].says(': done');
    const command = submit(folder, redis.url);
    await command.says(' done: ');
    workers[1].open();
    expect(await command.ended).toMatchObject({ status: 0 });
    expect(outcome(out)).toEqual(await undisturbed());
    expect(workers.map((worker) => worker.output().match(/started/g)?.length)).toEqual([1, 1]);
    expect(await redis.leftovers()).toEqual([]);
  },
);

testWithRedis('Ctrl-C on a worker saves its run and hands it back', async () => {
  const [redis, { folder, out }] = [await startRedis(), gatedStudy()];
  // Neither a timely checkpoint nor a lock that runs out can stand in.
  const first = startGatedWorker(redis.url, '--lost-after 3600');
  const command = submit(folder, redis.url, '--checkpoint-every 9999');
  for (const pid of [first.pid, ...(await first.held())]) process.kill(pid, 'SIGINT');
  await first.says('stopping');
  first.open();
  expect(await first.ended).toEqual({ status: 0, output: expect.stringContaining('a: handed back') });
  await command.says('no worker is connected');
  const second = startWorker(redis.url, '--jobs 2');
  expect(await command.ended).toMatchObject({ status: 0 });
  expect(second.output()).toContain('a: 2 goes on from its checkpoint');
  expect(outcome(out)).toEqual(await undisturbed());
});

testWithRedis('while Redis is away, Ctrl-C ends a command and workers, and the folder goes on without it', async () => {
  const [redis, { folder, file, out }] = [await startRedis(), gatedStudy()];
  const busy = startGatedWorker(redis.url);
  const command = submit(folder, redis.url, '--checkpoint-every 0 --only a');
  await busy.held();
  const idle = startWorker(redis.url);
  await idle.says('waiting for runs');
  await until(() => savedUpdate(out, 'a') > 0);
  await redis.kill();
  busy.open();
  for (const each of [command, busy, idle]) await each.says('lost the Redis');
  expect(await Promise.all([command, busy, idle].map((each) => each.kill('SIGINT')))).toMatchObject([
    { status: 1, output: expect.stringContaining('same command again') },
    { status: 0 },
    { status: 0 },
  ]);
  const { events } = await runHere(file, { out });
  expect(events).toContainEqual({ type: 'step-start', run: 'a', step: '2', resumed: true });
  expect(outcome(out)).toEqual(await undisturbed());
});

testWithRedis('a Redis that has lost its data is given the runs, their files and their checkpoints again', async () => {
  const [redis, { folder, out }] = [await startRedis(), gatedStudy()];
  const worker = startGatedWorker(redis.url);
  const command = submit(folder, redis.url);
  await worker.held();
  await until(() => savedUpdate(out, 'a') > 0);
  await command.kill();
  // As after a week: the jobs are left, without their files.
  await redis.client.del(await redis.leftovers());
  const again = submit(folder, redis.url);
  await until(async () => (await redis.client.keys('longhedge:run-*:readers')).length === 2);
  const [file] = (await redis.client.keys('longhedge:file:*')).sort();
  await until(() => redis.client.hexists(file, 'bytes'));
  await redis.client.flushall();
  await until(async () => (await redis.queue.getWaitingCount()) === 2);
  worker.open();
  expect(await again.ended).toMatchObject({ status: 0 });
  expect(worker.output()).toContain('a: 2 goes on from its checkpoint');
  expect(outcome(out)).toEqual(await undisturbed());
});
