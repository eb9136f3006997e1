import type { Archive } from './archive.js';
import { attributeOf, visitXml } from './xml.js';

/** What a cell's number format makes of its number. */
export type FormatKind = 'date' | 'percent' | 'number';

/** The ranges of format ids that ECMA-376, part 1, 18.8.30 predefines, with the East Asian and Thai ones. */
// prettier-ignore
const BUILT_IN = [
  ['percent', 9, 10], ['date', 14, 22], ['date', 27, 36], ['date', 45, 47],
  ['date', 50, 58], ['percent', 67, 68], ['date', 71, 81],
] as const;

function kindOfCode(code: string): FormatKind {
  // Quoted and escaped text is shown as it stands, so 0.0"%" does not scale its number. Brackets hold colours and locales.
  const [symbols] = code
    .slice(0, 255)
    .replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard/gi, '')
    .split(';');
  if (symbols.includes('%')) return 'percent';
  return /[dmyhs]/i.test(symbols) && !/[0#?]/.test(symbols.replace(/s[.,]0+/i, '')) ? 'date' : 'number';
}

/** The kind of each cell style, by the index that cells give in their `s` attribute. */
export async function readFormats(archive: Archive, path: string): Promise<FormatKind[]> {
  const custom = new Map<number, FormatKind>();
  const ids: number[] = [];
  let list = '';
  await visitXml(archive, path, {
    open(name, attributes) {
      if (['numFmts', 'cellStyleXfs', 'cellXfs', 'dxfs'].includes(name)) list = name;
      else if (list === 'cellXfs' && name === 'xf') ids.push(Number(attributes().numFmtId));
      else if (list === 'numFmts' && name === 'numFmt') {
        custom.set(Number(attributes().numFmtId), kindOfCode(attributeOf(attributes(), 'formatCode')));
      }
    },
  });
  return ids.map(
    (id) => custom.get(id) ?? BUILT_IN.find(([, first, last]) => id >= first && id <= last)?.[0] ?? 'number',
  );
}
