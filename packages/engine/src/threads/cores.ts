import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, posix } from 'node:path';

/** The text of a file, or nothing where the system does not have it or show it. */
function read(...path: string[]): string {
  try {
    return readFileSync(join(...path), 'utf8');
  } catch {
    return '';
  }
}

/** A group's own quota in cores. No limit is written `max` in cgroup v2 and -1 in v1. */
function quotaOf(folder: string, version: 1 | 2): number {
  const [quota, period] =
    version === 2
      ? read(folder, 'cpu.max').split(' ')
      : [read(folder, 'cpu.cfs_quota_us'), read(folder, 'cpu.cfs_period_us')];
  const cores = Number(quota) / Number(period);
  return cores > 0 ? cores : Infinity;
}

/** The group of this process. Each line is `id:controllers:path`, with no controllers for v2: see cgroups(7). */
function groupOf(root: string, version: 1 | 2): string | undefined {
  const line = version === 2 ? /^0::(.*)$/m : /^\d+:(?:[^:\n]*,)?cpu(?:,[^:\n]*)?:(.*)$/m;
  return line.exec(read(root, 'proc/self/cgroup'))?.[1];
}

/** The quotas of this process's group and its ancestors under one line of `mountinfo`: see proc(5). */
function quotasUnder(root: string, mount: string): number[] {
  const [place, filesystem = ''] = mount.split(' - ');
  const [type, , options = ''] = filesystem.split(' ');
  if (type !== 'cgroup2' && !(type === 'cgroup' && options.split(',').includes('cpu'))) return [];
  const version = type === 'cgroup2' ? 2 : 1;
  const group = groupOf(root, version);
  if (group === undefined) return [];
  // A container mounts only its own part of the hierarchy. Spaces and backslashes are written in octal.
  const [top, mountPoint] = place
    .split(' ')
    .slice(3, 5)
    .map((path) => path.replace(/\\([0-7]{3})/g, (_, code: string) => String.fromCharCode(parseInt(code, 8))));
  const names = posix.relative(top, group).split('/');
  if (names[0] === '..') return [];
  const ancestry = Array.from({ length: names.length + 1 }, (_, depth) => names.slice(0, depth));
  return ancestry.map((path) => quotaOf(join(root, mountPoint, ...path), version));
}

/** The tightest CPU quota of Linux's control groups on this process, in whole cores and at least 1. Else `Infinity`. */
export function cpuQuota(root = '/'): number {
  const mounts = read(root, 'proc/self/mountinfo').split('\n');
  return Math.max(1, Math.floor(Math.min(...mounts.flatMap((mount) => quotasUnder(root, mount)))));
}

/** The cores that this process can keep busy. Node 20's own count ignores CPU quotas, such as a container's. */
export function availableCores(): number {
  return Math.min(availableParallelism(), cpuQuota());
}
