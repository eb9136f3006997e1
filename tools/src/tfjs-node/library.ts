import { existsSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { findPython, progress, runProgram, ToolError } from '../shared/command.js';
import { CACHE } from '../shared/folders.js';

/**
 * This wheel's libtensorflow_cc exports the whole C API and needs no symbol of Python's. The wheel of 2.9, the version
 * that tfjs-node itself downloads, has no such library.
 */
const WHEEL = { version: '2.15.1', python: '3.11' };

/** What the compiler needs of TensorFlow, as absolute paths. */
export interface Library {
  readonly headers: string;
  readonly folder: string;
  readonly files: readonly string[];
}

/** Finds the C API in a wheel's `tensorflow` folder, in the folder above that, or in an unpacked libtensorflow. */
export function findLibrary(directory: string): Library {
  const top = [resolve(directory), resolve(directory, 'tensorflow')].find((folder) =>
    existsSync(join(folder, 'include/tensorflow/c/eager/c_api.h')),
  );
  if (top === undefined) throw new ToolError(`${directory} has no include/tensorflow/c/eager/c_api.h`, 2);
  for (const folder of [top, join(top, 'lib')]) {
    for (const name of ['libtensorflow_cc.so.2', 'libtensorflow.so.2']) {
      const files = [join(folder, name), join(folder, 'libtensorflow_framework.so.2')];
      if (files.every((file) => existsSync(file))) return { headers: join(top, 'include'), folder, files };
    }
  }
  throw new ToolError(
    `${top} needs libtensorflow_framework.so.2 beside libtensorflow_cc.so.2 or libtensorflow.so.2; ` +
      `the tensorflow-cpu ${WHEEL.version} wheel has them`,
    2,
  );
}

/** Unpacks the pinned wheel into the cache, once, and returns its folder. */
export function installWheel(): string {
  const folder = join(CACHE, `tensorflow-cpu-${WHEEL.version}`);
  if (existsSync(folder)) return folder;
  if (process.arch !== 'x64') {
    throw new ToolError(`the tensorflow-cpu wheel is for x64, not ${process.arch}; name a library with --tensorflow`);
  }
  const python = findPython();
  const partial = `${folder}.partial`;
  rmSync(partial, { recursive: true, force: true });
  progress(`Installing the tensorflow-cpu ${WHEEL.version} wheel into ${folder}`);
  // None of the wheel's Python is run, so any interpreter may fetch the build for one fixed version.
  runProgram('install the tensorflow-cpu wheel', python, [
    ...['-m', 'pip', 'install', '--quiet', '--no-deps', '--no-compile', '--only-binary', ':all:'],
    ...['--python-version', WHEEL.python, '--target', partial, `tensorflow-cpu==${WHEEL.version}`],
  ]);
  renameSync(partial, folder);
  return folder;
}
