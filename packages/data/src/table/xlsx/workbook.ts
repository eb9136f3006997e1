import { InputError, type InputFile } from '@longhedge/core';
import { isNumeric } from '../numbers.js';
import { printable, quoted, type Row, setting, someOf, type Spelling } from '../table.js';
import { Archive } from './archive.js';
import { readRows, readStrings, type SheetContext } from './cells.js';
import { readContents, type Tab } from './contents.js';
import { unsupported } from './errors.js';
import { readFormats } from './formats.js';

const MOST_CELLS = 50e6;

interface Sheet {
  readonly sheet: string;
  readonly rows: Row[];
  readonly from1904: boolean;
}

type SheetOptions = Spelling & { readonly sheet?: string | number };

/** A sheet of notes may hold a number or two, but not row after row of them. */
function holdsTable({ rows }: Sheet): boolean {
  let count = 0;
  return rows.some(({ cells }) => cells.some(isNumeric) && ++count > 2);
}

function namedTab(file: string, tabs: readonly Tab[], sheet: string | number): Tab {
  const wanted = String(sheet).trim().toLowerCase();
  const tab = tabs.find(({ name }) => name.trim().toLowerCase() === wanted) ?? tabs[Number(wanted) - 1];
  if (tab?.path) return tab;
  const names = someOf(tabs.filter(({ path }) => path).map(({ name }) => quoted(name)));
  const fault = tab
    ? `has no cells on the sheet ${quoted(tab.name)}; it has cells on`
    : `has no sheet ${quoted(sheet)}; it has`;
  throw new InputError(`${file} ${fault} ${names}`, { key: 'sheet' });
}

async function chooseSheet(archive: Archive, options: SheetOptions): Promise<Sheet> {
  const { tabs, from1904, stringsPath, stylesPath } = await readContents(archive);
  const context: SheetContext = {
    archive,
    // A writer of inline strings may list the shared ones and leave them out.
    strings: stringsPath && archive.has(stringsPath) ? await readStrings(archive, stringsPath) : [],
    formats: stylesPath ? await readFormats(archive, stylesPath) : [],
    from1904,
    cellsLeft: MOST_CELLS,
  };
  const read = async ({ name, path }: Tab): Promise<Sheet> => ({
    sheet: name,
    rows: path ? await readRows(path, context) : [],
    from1904,
  });
  if (options.sheet !== undefined) return read(namedTab(archive.name, tabs, options.sheet));

  const sheets: Sheet[] = [];
  for (const tab of tabs) sheets.push(await read(tab));
  const tables = sheets.some(holdsTable) ? sheets.filter(holdsTable) : sheets.filter(({ rows }) => rows.length > 0);
  if (tables.length === 0) throw new InputError(`${archive.name} is empty`);
  if (tables.length === 1) return tables[0];
  const hidden = new Set(sheets.filter((_, i) => tabs[i].hidden));
  const names = someOf(tables.map((table) => quoted(table.sheet) + (hidden.has(table) ? ' (hidden)' : '')));
  throw new InputError(
    `${archive.name} has tables on the sheets ${names}; name one with ${setting(options, 'sheet')}`,
    {
      key: 'sheet',
    },
  );
}

/** The sheet that is named, by name in any case or by number from 1, or else the only one with a table. */
export async function readSheet(file: InputFile, options: SheetOptions): Promise<Sheet> {
  try {
    return await chooseSheet(await Archive.open(file), options);
  } catch (error) {
    throw InputError.is(error) ? error : unsupported(file.name, printable(String(error)));
  }
}
