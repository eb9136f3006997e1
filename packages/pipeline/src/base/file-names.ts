/** Well inside the 255 bytes that file systems allow, which leaves room for a number and a temporary suffix. */
const MOST_BYTES = 120;

export const RESULT_FILES = {
  json: 'results.json',
  csv: 'results.csv',
  comparisons: 'comparisons.csv',
  report: 'report.html',
} as const;

export const RUN_FILES = {
  pipeline: 'pipeline.yaml',
  policy: 'policy.json',
  steps: 'steps.json',
  checkpoint: 'checkpoint.json',
} as const;

/** The folder that keeps superseded results. */
export const EARLIER = 'earlier';

/** Short enough, and none that is hidden or that Windows refuses. */
function fitted(text: string, edges = /^\.+|\.+$/g): string {
  const letters = [...text].slice(0, MOST_BYTES);
  while (Buffer.byteLength(letters.join('')) > MOST_BYTES) letters.pop();
  const name = letters
    .join('')
    .replace(/\.{2,}/g, '.')
    .replace(edges, '');
  const isWindowsDevice = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name);
  return name === '' || isWindowsDevice ? `_${name}` : name;
}

/** Any text as the name of one file or folder, on every system: letters, digits, `_`, and inside it `-` and `.`. */
export function slug(text: string): string {
  return fitted(text.normalize('NFC').replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, '-'), /^[.-]+|[.-]+$/g);
}

/** Marks that bear meaning, but that a file's name cannot hold or a shell would act on, with what is put for each. */
const SPELLED: readonly (readonly [RegExp, string])[] = [
  [/<=/g, ' le '],
  [/>=/g, ' ge '],
  [/!=/g, ' ne '],
  [/</g, ' lt '],
  [/>/g, ' gt '],
  [/~(?=\s*[+-]?\.?\p{N})/gu, ' about '],
  [/(?<=\p{N}\s?)\/(?=\s?\p{N})/gu, ' over '],
  [/(?<=\p{N})\.{2,}(?=[+-]?\p{N})/gu, ' to '],
  [/(?<=\p{N})\^(?=[+-]?\p{N})/gu, ' pow '],
  [/(?<=\p{N})\*|\*(?=\p{N})/gu, 'x'],
  [/(?<![\p{L}\p{N}.])\.(?=\p{N})/gu, '0.'],
];

/** What a name can hold beyond a slug: signs, percent marks and separators of any script, and symbols beyond ASCII. */
const MARK = String.raw`[+=%‰‱％﹪٪]|(?<=\p{N})[,，．٫٬·](?=\p{N})|(?!\p{ASCII})[\p{Sm}\p{Sc}\p{So}]|(?!-)\p{Pd}(?=\p{N})`;
const KEPT = new RegExp(String.raw`[\p{L}\p{M}\p{N}_.-]|${MARK}`, 'gu');
/** A minus sign that a slug would lose or blur: before a number, or after a rating such as `AA-`. */
const BEARS_MEANING = new RegExp(String.raw`${MARK}|(?:^|[^\p{L}\p{M}\p{N}_.-])-\p{N}|^-\p{L}|[\p{L}\p{N}]-$`, 'u');

/**
 * A label as the name of a folder, with its meaning intact. One with a sign or a symbol keeps it, and has `_` for gaps,
 * where `-` would read as a minus. Any other is its slug.
 */
export function labelSlug(label: string): string {
  const text = label.normalize('NFC').trim();
  const spelled = SPELLED.reduce((result, [mark, word]) => result.replace(mark, word), text);
  if (spelled === text && !BEARS_MEANING.test(text)) return slug(label);
  let [name, end] = ['', 0];
  for (const { 0: kept, index } of spelled.matchAll(KEPT)) {
    name += (index > end && name !== '' ? '_' : '') + kept;
    end = index + kept.length;
  }
  return fitted(name);
}

/** Hands out the names within one folder. No two differ by letter case alone. */
export class FileNames {
  private readonly taken = new Set<string>();

  static besideResults(): FileNames {
    const names = new FileNames();
    for (const name of [...Object.values(RESULT_FILES), EARLIER]) names.claim(name);
    return names;
  }

  claim(text: string, extension = ''): string {
    return this.claimAsIs(slug(text), extension);
  }

  /** For a text that has no character which a name cannot hold. */
  claimAsIs(text: string, extension = ''): string {
    const stem = fitted(text);
    for (let copy = 1; ; copy++) {
      const name = `${stem}${copy > 1 ? `-${copy}` : ''}${extension}`;
      if (this.take(name)) return name;
    }
  }

  /** Whether the name was free. */
  take(name: string): boolean {
    const folded = name.toUpperCase().toLowerCase();
    return !this.taken.has(folded) && Boolean(this.taken.add(folded));
  }
}
