import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { cpuQuota } from './cores.js';

const folder = mkdtempSync(join(tmpdir(), 'longhedge-cores-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** The quota on a machine with these mounts, these groups of the process, and these files under /sys/fs/cgroup. */
function quotaWith(mounts, groups, files) {
  const root = mkdtempSync(join(folder, 'root-'));
  const all = [
    ['proc/self/mountinfo', ['22 1 8:1 / / rw shared:1 - ext4 /dev/sda1 rw', ...mounts].join('\n')],
    ['proc/self/cgroup', groups.join('\n')],
    ...Object.entries(files).map(([path, text]) => [`sys/fs/cgroup/${path}`, text]),
  ];
  for (const [path, text] of all) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), `${text}\n`);
  }
  return cpuQuota(root);
}

const v2 = (top = '/', at = '') => `30 22 0:26 ${top} /sys/fs/cgroup${at} rw shared:4 - cgroup2 cgroup2 rw,nsdelegate`;
const v1 = (name, top = '/') => `31 22 0:27 ${top} /sys/fs/cgroup/${name} rw - cgroup cgroup rw,${name}`;
const cfs = (path, quota) => ({ [`${path}/cpu.cfs_quota_us`]: quota, [`${path}/cpu.cfs_period_us`]: 100_000 });

test.each([
  ['400000 100000', 4],
  ['100000 50000', 2],
  ['250000 100000', 2],
  ['20000 100000', 1],
  ['max 100000', Infinity],
  ['', Infinity],
])('a container on cgroup v2 with a cpu.max of "%s" has %d cores', (text, cores) => {
  expect(quotaWith([v2()], ['0::/'], { 'cpu.max': text })).toBe(cores);
});

test.each([
  ['300000', 'max', 3],
  ['300000', '800000', 3],
  ['800000', '200000', 2],
])('under a parent with %s and a group with %s, the tighter quota holds', (parent, own, cores) => {
  const files = { 'pods/cpu.max': `${parent} 100000`, 'pods/a:b/cpu.max': `${own} 100000`, 'other/cpu.max': '1 1' };
  expect(quotaWith([v2()], ['0::/pods/a:b'], files)).toBe(cores);
});

test('cgroup v1 is read from the cpu controller, beside a v2 hierarchy without one', () => {
  const mounts = [v2('/', '/unified'), v1('cpuset'), v1('cpu,cpuacct')];
  const groups = ['5:cpuset:/other', '4:cpu,cpuacct:/batch/job', '0::/'];
  const files = { ...cfs('cpu,cpuacct', -1), ...cfs('cpu,cpuacct/batch/job', -1), ...cfs('cpu,cpuacct/other', 1) };
  expect(quotaWith(mounts, groups, files)).toBe(Infinity);
  expect(quotaWith(mounts, groups, { ...files, ...cfs('cpu,cpuacct/batch', 600_000) })).toBe(6);
});

test('a container that mounts only its own group finds it, and the groups inside it', () => {
  const mounts = [v1('cpu', '/docker/a\\040b')];
  const files = { ...cfs('cpu', 400_000), ...cfs('cpu/inner', 200_000) };
  expect(quotaWith(mounts, ['1:cpu:/docker/a b'], files)).toBe(4);
  expect(quotaWith(mounts, ['1:cpu:/docker/a b/inner'], files)).toBe(2);
  expect(quotaWith(mounts, ['1:cpu:/elsewhere'], files)).toBe(Infinity);
});

test('a system without control groups has no quota', () => {
  expect(cpuQuota(folder)).toBe(Infinity);
});
