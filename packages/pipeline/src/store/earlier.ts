import { constants } from 'node:fs';
import { copyFile, mkdir, readdir, readFile, rename, rm } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, posix } from 'node:path';
import { yaml } from '../base/commonjs.js';
import { inspect, temporaryIn, writeWhole, writing } from './disk.js';
import { EARLIER, RUN_FILES } from '../base/file-names.js';

/** The copy of a resolved pipeline lies two folders deeper, and must still find its files and plug-ins. */
async function redirect(copy: string, run: string): Promise<void> {
  const document = yaml.parseDocument(await readFile(copy, 'utf8'));
  const directory = document.errors.length === 0 && yaml.isMap(document.contents) && document.get('directory');
  if (typeof directory !== 'string' || isAbsolute(directory)) return;
  document.set('directory', posix.join('../../..', run, directory));
  await writeWhole(copy, [document.toString({ flowCollectionPadding: false, lineWidth: 0 })]);
}

/** Copies files, named from `folder`, into a new `earlier/<n>`, which appears whole or not at all. Gives its path. */
export async function keepEarlier(folder: string, files: readonly string[]): Promise<string> {
  const [earlier, temporary] = [join(folder, EARLIER), temporaryIn(folder)];
  const taken = (await inspect(earlier, 'folder')) ? await readdir(earlier) : [];
  let number = taken.reduce((last, name) => (/^\d{1,9}$/.test(name) ? Math.max(last, Number(name)) : last), 0) + 1;
  while (taken.includes(String(number))) number++;
  const target = join(earlier, String(number));
  await writing(target, async () => {
    try {
      for (const file of files) {
        const copy = join(temporary, file);
        await mkdir(dirname(copy), { recursive: true });
        await copyFile(join(folder, file), copy, constants.COPYFILE_FICLONE);
        if (basename(file) === RUN_FILES.pipeline) await redirect(copy, dirname(file));
      }
      await mkdir(earlier, { recursive: true });
      await rename(temporary, target);
    } finally {
      await rm(temporary, { recursive: true, force: true });
    }
  });
  return target;
}
