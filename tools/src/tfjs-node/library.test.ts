import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { findLibrary } from './library.js';

const HEADER = 'include/tensorflow/c/eager/c_api.h';
const scratch = mkdtempSync(join(tmpdir(), 'longhedge-library-'));
afterAll(() => rmSync(scratch, { recursive: true }));

function folderWith(...files: string[]) {
  const top = mkdtempSync(join(scratch, 'case-'));
  for (const file of files) {
    mkdirSync(dirname(join(top, file)), { recursive: true });
    writeFileSync(join(top, file), '');
  }
  return top;
}

test('finds a wheel from its own folder and from the one above', () => {
  const files = [HEADER, 'libtensorflow_cc.so.2', 'libtensorflow_framework.so.2'];
  const top = folderWith(...files.map((file) => `tensorflow/${file}`));
  expect(findLibrary(top).folder).toBe(join(top, 'tensorflow'));
  expect(findLibrary(join(top, 'tensorflow'))).toEqual(findLibrary(top));
});

test('finds an unpacked libtensorflow', () => {
  const top = folderWith(HEADER, 'lib/libtensorflow.so.2', 'lib/libtensorflow_framework.so.2');
  expect(findLibrary(top)).toMatchObject({ headers: join(top, 'include'), folder: join(top, 'lib') });
});

test('says what a folder lacks', () => {
  expect(() => findLibrary(folderWith())).toThrow(`has no ${HEADER}`);
  expect(() => findLibrary(folderWith(HEADER, 'libtensorflow_framework.so.2'))).toThrow('libtensorflow_cc.so.2');
});
