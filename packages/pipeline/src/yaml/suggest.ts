import { distance } from 'fastest-levenshtein';

const LONGEST_NAME = 100;

const simplify = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** The one of `names` that `word` is most likely a misspelling or a shortening of. */
export function nearest(word: string, names: readonly string[]): string | undefined {
  const simple = simplify(word.slice(0, LONGEST_NAME));
  const [best] = names
    .map((name) => ({ name, edits: distance(simple, simplify(name)) }))
    .sort((a, b) => a.edits - b.edits);
  // Two letters that changed places are two edits.
  const allowed = simple.length < 3 ? 1 : Math.max(2, Math.floor(simple.length / 3));
  if (best && best.edits <= allowed && best.edits < simple.length) return best.name;
  return simple.length < 3 ? undefined : names.find((name) => simplify(name).startsWith(simple));
}

/** The end of a message about a wrong name: the nearest right one, or else all of them. */
export function advise(word: string, names: readonly string[]): string {
  const name = nearest(word, names);
  if (name !== undefined) return `did you mean "${name}"?`;
  return names.length > 0 ? `choose from ${names.join(', ')}` : 'there are none';
}
