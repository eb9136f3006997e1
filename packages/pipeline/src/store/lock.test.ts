import { cpSync, existsSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { study } from '../pipeline.fixture.js';
import { launch, until } from '../study/studies.fixture.js';
import { Lock } from './lock.js';
import { birthOf, machine } from './processes.js';

const claims = (folder: string) => readdirSync(folder).filter((name) => name.startsWith('.lock'));

function claimed(host: string, pid: number, birth: string) {
  const { folder } = study('');
  const claim = join(folder, `.lock-0-${host}-${statSync(folder, { bigint: true }).ino}-${pid}-${birth}-0`);
  writeFileSync(claim, '1');
  return { folder, claim };
}

test('of many that race for a dead claim, whose process id has been used again, one gets the lock', async () => {
  const { folder } = claimed(machine(), process.pid, 'another');
  const tries = await Promise.allSettled(Array.from({ length: 8 }, () => Lock.take(folder)));
  const held = tries.flatMap((each) => (each.status === 'fulfilled' ? [each.value] : []));
  expect([held.length, claims(folder).length]).toEqual([1, 1]);
  await held[0].release();
  expect(claims(folder)).toEqual([]);
});

test('a live process holds its claim however old that is, and a zombie does not', async () => {
  // The shell turns into a program that never collects its child.
  const parent = launch(['sh', '-c', 'sleep 100 & echo $!; exec sleep 100'], '.');
  await parent.says('\n');
  const pid = Number(parent.output());
  const { folder, claim } = claimed(machine(), pid, birthOf(pid));
  utimesSync(claim, 0, 0);
  const refusal = await Lock.take(folder).catch((error) => error.message);
  process.kill(pid, 'SIGKILL');
  expect(refusal).toContain(`process ${pid}`);
  await until(() => birthOf(pid) === 'ended');
  await (await Lock.take(folder)).release();
  expect(existsSync(claim)).toBe(false);
});

test("another host's claim holds until it falls silent", async () => {
  const { folder, claim } = claimed('abc', 1, 'any');
  await expect(Lock.take(folder)).rejects.toThrow('on another host');
  utimesSync(claim, 0, 0);
  await (await Lock.take(folder)).release();
  expect(claims(folder)).toEqual([]);
});

test('the holder keeps its claim fresh while its main thread is busy, and notices when it is taken away', async () => {
  const { folder } = study('');
  const lock = await Lock.take(folder);
  const claim = join(folder, claims(folder)[0]);
  utimesSync(claim, 0, 0);
  const cell = new Int32Array(new SharedArrayBuffer(4));
  for (let i = 0; i < 2000 && statSync(claim).mtimeMs === 0; i++) Atomics.wait(cell, 0, 0, 50);
  expect(statSync(claim).mtimeMs).toBeGreaterThan(0);

  const { out: copy } = study('');
  cpSync(folder, copy, { recursive: true });
  await (await Lock.take(copy)).release();
  await lock.assertHeld();
  rmSync(claim);
  await expect(lock.assertHeld()).rejects.toThrow('taken it over');
  await lock.release();
});
