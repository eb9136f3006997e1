import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { progress, runProgram } from '../shared/command.js';
import { CACHE } from '../shared/folders.js';

/** The path of a Node for Linux, which is fetched from npm on first use. */
export function installNode(version: string, arch: string = process.arch): string {
  const name = `node-linux-${arch}`;
  const folder = join(CACHE, `${name}-${version}`);
  const binary = join(folder, 'node_modules', name, 'bin', 'node');
  if (existsSync(binary)) return binary;
  progress(`Installing Node ${version} for ${arch}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{}\n');
  // npm refuses a package for another CPU unless forced.
  const flags = ['--prefix', folder, '--force', '--ignore-scripts', '--no-bin-links', '--no-audit', '--no-fund'];
  runProgram(`install Node ${version}`, 'npm', ['install', ...flags, `${name}@${version}`]);
  return binary;
}
