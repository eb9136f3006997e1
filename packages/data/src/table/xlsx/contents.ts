import { InputError } from '@longhedge/core';
import { posix } from 'node:path';
import type { Archive } from './archive.js';
import { damaged } from './errors.js';
import { attributeOf, visitXml } from './xml.js';

/** One tab of a workbook. */
export interface Tab {
  readonly name: string;
  readonly hidden: boolean;
  /** The part with its cells. A chart, a dialog or a macro sheet has none. */
  readonly path?: string;
}

/** What a workbook holds, and where in its archive. */
export interface Contents {
  readonly tabs: readonly Tab[];
  readonly from1904: boolean;
  readonly stringsPath?: string;
  readonly stylesPath?: string;
}

interface Relationship {
  /** The last word of its URI, which strict and transitional OOXML share. */
  readonly type: string;
  readonly path: string;
}

/** The parts that a part refers to, by id. The part `''` is the archive as a whole. */
async function relationshipsOf(archive: Archive, part: string): Promise<Map<string, Relationship>> {
  const folder = posix.dirname(part);
  const found = new Map<string, Relationship>();
  await visitXml(archive, posix.join(folder, '_rels', `${posix.basename(part)}.rels`), {
    open(name, attributes) {
      if (name !== 'Relationship') return;
      const [id, type, target] = ['Id', 'Type', 'Target'].map((key) => attributeOf(attributes(), key));
      found.set(id, { type: posix.basename(type), path: posix.resolve('/', folder, target.replaceAll('\\', '/')) });
    },
  });
  return found;
}

const pathOf = (relationships: Map<string, Relationship>, wanted: string): string | undefined =>
  [...relationships.values()].find(({ type }) => type === wanted)?.path;

async function workbookPath(archive: Archive): Promise<string> {
  if (archive.has('xl/workbook.xml')) return 'xl/workbook.xml';
  const main = archive.has('_rels/.rels') ? pathOf(await relationshipsOf(archive, ''), 'officeDocument') : undefined;
  if (main?.endsWith('.xml') && !/^\/(?:word|ppt)\//.test(main)) return main;
  const advice = archive.paths.some((path) => /^(?:content\.xml|xl\/|index\/)/.test(path))
    ? 'a spreadsheet in another format than xlsx; save it as xlsx or CSV'
    : main
      ? 'a document, not a workbook; copy its table into a spreadsheet'
      : 'a zip archive; unpack it and give the file inside';
  throw new InputError(`${archive.name} is ${advice}`);
}

export async function readContents(archive: Archive): Promise<Contents> {
  const path = await workbookPath(archive);
  const listed: { name: string; id: string; state: string }[] = [];
  let from1904 = false;
  await visitXml(archive, path, {
    open(element, attributes) {
      if (element === 'workbookPr') from1904 ||= /^(?:1|true|on)$/i.test(attributeOf(attributes(), 'date1904').trim());
      if (element !== 'sheet') return;
      const [name, id, state] = ['name', 'id', 'state'].map((key) => attributeOf(attributes(), key));
      listed.push({ name, id, state });
    },
  });
  const parts = await relationshipsOf(archive, path);
  const tabs = listed.map(({ name, id, state }) => {
    const part = parts.get(id);
    // A sheet of macros has an empty id.
    if (!part && id !== '') throw damaged(archive.name, 'one of its sheets is missing');
    return { name, hidden: /hidden/i.test(state), path: part?.type === 'worksheet' ? part.path : undefined };
  });
  return { tabs, from1904, stringsPath: pathOf(parts, 'sharedStrings'), stylesPath: pathOf(parts, 'styles') };
}
