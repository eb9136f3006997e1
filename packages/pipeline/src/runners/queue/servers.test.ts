// The queue on servers with restricted users, little memory, several databases, or a change of role or password.
import { setTimeout } from 'node:timers/promises';
import { BASE, study } from '../../pipeline.fixture.js';
import { gatedStudy, longhedge, outcome, runHere, undisturbed, until } from '../../study/studies.fixture.js';
import { freePort, startGatedWorker, startRedis, startWorker, submit, testWithRedis } from './queue.fixture.js';

const BASELINE = `${BASE}policy: { type: none }\nsteps: { evaluate: { paths: 2000 } }\n`;

/** Submits a small study from this process. */
function submitHere(queue, text = BASELINE) {
  const { file, out } = study(text);
  const notices = [];
  const onEvent = (event) => event.type === 'notice' && notices.push(event.message);
  const run = runHere(file, { out, queue, onEvent }).then(({ results }) => results.runs[0]);
  return { run, says: (text) => until(() => notices.join('\n').includes(text)) };
}

async function scriptsRun({ client }) {
  const counts = (await client.info('commandstats')).matchAll(/cmdstat_eval\w*:calls=(\d+)/g);
  return [...counts].reduce((sum, [, calls]) => sum + Number(calls), 0);
}

/** A worker that backs off runs a few scripts in this time, and one that spins runs thousands. */
async function expectBackoff(redis) {
  const before = await scriptsRun(redis);
  await setTimeout(500);
  expect((await scriptsRun(redis)) - before).toBeLessThan(50);
}

testWithRedis('a user without INFO and CLIENT LIST runs a study, and is told while no worker takes it', async () => {
  const redis = await startRedis();
  await redis.client.call('ACL', 'SETUSER', 'quant', 'on', '>sesame', '~*', '+@all', '-@dangerous');
  const url = redis.url.replace('//', '//quant:sesame@');
  const { run, says } = submitHere(url);
  await says('no worker is connected');
  const worker = startWorker(url);
  expect(await run).toMatchObject({ status: 'done' });
  const { status, output } = await worker.kill('SIGTERM');
  expect([status, output]).toEqual([0, expect.not.stringMatching(/NOPERM|INFO/)]);
});

testWithRedis('a user who may run no scripts, and a replica, are refused at the start', async () => {
  const redis = await startRedis();
  await redis.client.call('ACL', 'SETUSER', 'quant', 'on', '>sesame', '~*', '+@all', '-@scripting');
  await expect(submitHere(redis.url.replace('//', '//quant:sesame@')).run).rejects.toThrow(/NOPERM.*'eval'/);
  await redis.client.replicaof('127.0.0.1', await freePort());
  await expect(submitHere(redis.url).run).rejects.toThrow('it is a read-only replica');
  expect(await startWorker(redis.url).ended).toEqual({ status: 1, output: expect.stringContaining('replica') });
});

testWithRedis('while the primary is a replica, as in a failover, a study waits and then goes on', async () => {
  const [redis, { folder, out }] = [await startRedis(), gatedStudy()];
  const worker = startGatedWorker(redis.url);
  const command = submit(folder, redis.url);
  await worker.held();
  await redis.client.replicaof('127.0.0.1', await freePort());
  worker.open();
  await worker.says('it is a read-only replica');
  await expectBackoff(redis);
  await redis.client.replicaof('NO', 'ONE');
  expect(await command.ended).toMatchObject({ status: 0 });
  expect(worker.output()).toContain('is back');
  expect(outcome(out)).toEqual(await undisturbed());
});

testWithRedis('an idle worker whose Redis becomes a replica names that, backs off and can be stopped', async () => {
  const redis = await startRedis();
  const worker = startWorker(redis.url);
  await until(async () => (await redis.client.info('clients')).includes('blocked_clients:1'));
  await redis.client.replicaof('127.0.0.1', await freePort());
  await worker.says('it is a read-only replica');
  await expectBackoff(redis);
  expect(await worker.kill('SIGTERM')).toEqual({ status: 0, output: expect.not.stringContaining('UNBLOCKED') });
});

testWithRedis('on a full Redis a worker backs off and a run fails, with the cause, until there is room', async () => {
  const redis = await startRedis();
  const waiting = submitHere(redis.url);
  await until(() => redis.queue.getWaitingCount());
  await redis.client.config('SET', 'maxmemory', 1);
  const worker = startWorker(redis.url);
  await worker.says('it is out of memory');
  await expectBackoff(redis);
  const refused = await submitHere(redis.url, `${BASELINE}seed: 7\n`).run;
  expect(refused).toMatchObject({ status: 'failed', error: expect.stringContaining('raise its maxmemory') });
  await redis.client.config('SET', 'maxmemory', '100mb');
  expect(await waiting.run).toMatchObject({ status: 'done' });
  expect(worker.output().match(/out of memory/g)).toHaveLength(1);
  expect(await redis.leftovers()).toEqual([]);
});

const EXPORTING = `${BASE}policy: { type: none }\nsteps: { evaluate: { paths: 400000, exportErrors: true } }\n`;

testWithRedis('results that do not fit fail the run and name the memory, whether or not Redis evicts', async () => {
  const redis = await startRedis('', { maxmemory: '4mb', appendonly: 'no' });
  const worker = startWorker(redis.url);
  expect((await submitHere(redis.url, EXPORTING).run).error).toMatch(/its worker cannot use .* out of memory/);
  await redis.client.config('SET', 'maxmemory-policy', 'volatile-lru');
  const { run, says } = submitHere(redis.url, EXPORTING);
  await says('evicts keys when its memory is full (volatile-lru)');
  expect((await run).error).toContain('has evicted keys for lack of memory');
  await worker.says('has evicted keys for lack of memory');
  expect(worker.output()).not.toContain('nobody waits');
});

testWithRedis('a worker on another database does not count', async () => {
  const redis = await startRedis();
  await startWorker(`${redis.url}/8`).says('waiting for runs');
  await until(() => redis.queue.getWorkersCount());
  const { run, says } = submitHere(`${redis.url}/9`);
  await says(`no worker is connected to 127.0.0.1:${redis.port} on database 9, only on 8`);
  startWorker(`${redis.url}/9`);
  expect(await run).toMatchObject({ status: 'done' });
});

testWithRedis('a job whose data is not JSON fails its run, and one whose options are not is repaired', async () => {
  const redis = await startRedis();
  const runs = [];
  for (const [index, field] of ['data', 'opts'].entries()) {
    runs.push(submitHere(redis.url, `${BASELINE}seed: ${index}\n`).run);
    await until(async () => (await redis.queue.getWaitingCount()) > index);
    const [newest] = await redis.client.lrange(redis.queue.toKey('wait'), 0, 0);
    await redis.client.hset(redis.queue.toKey(newest), field, '{ no JSON');
  }
  startWorker(redis.url, '--lost-after 1');
  expect(await Promise.all(runs)).toMatchObject([
    { status: 'failed', error: expect.stringContaining('the job is malformed') },
    { status: 'done' },
  ]);
  await until(async () => (await redis.client.keys('bull:*:run-*')).length === 0);
});

testWithRedis('after a restart with another password a command ends, and a worker waits, naming it', async () => {
  const [redis, { folder }] = [await startRedis('sesame'), study(BASELINE)];
  const command = submit(folder, redis.url);
  const worker = longhedge(folder, `worker --queue ${redis.url}/1`);
  await Promise.all([command.says('no worker is connected'), worker.says('waiting for runs')]);
  await redis.kill();
  await redis.restart({ requirepass: 'barley' });
  const cause = 'the password is wrong or missing';
  expect(await command.ended).toEqual({ status: 1, output: expect.stringContaining(cause) });
  await worker.says(cause);
  await redis.kill();
  await redis.restart();
  expect(await submitHere(`${redis.url}/1`).run).toMatchObject({ status: 'done' });
  await worker.says('is back');
  expect(await worker.kill('SIGTERM')).toEqual({ status: 0, output: expect.not.stringContaining('sesame') });
});
