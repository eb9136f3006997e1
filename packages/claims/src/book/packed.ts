/**
 * A list of plain objects in a form that takes little memory and that threads share without a copy. Objects that differ
 * only in their numbers have one template, and the numbers stand in `pages`.
 */
export interface Packed<Item> {
  readonly templates: readonly Item[];
  /** For each item: its template, its page, and where its numbers start there. */
  readonly places: Uint32Array;
  readonly pages: readonly Float64Array[];
}

/** The same for texts: their UTF-8 bytes, one after another, and where each ends. */
export interface PackedTexts {
  readonly bytes: Uint8Array;
  readonly ends: Uint32Array;
}

const PAGE = 1 << 16;

type Tree = Record<string, unknown>;

export function sharedIndices(values: ArrayLike<number>): Uint32Array {
  const copy = new Uint32Array(new SharedArrayBuffer(4 * values.length));
  copy.set(values);
  return copy;
}

/** Appends an object's numbers to `into`, and gives all the rest of it as text. */
function flatten(tree: Tree, into: number[]): string {
  let form = '';
  for (const key in tree) {
    const value = tree[key];
    if (value === undefined) continue;
    if (typeof value === 'number') into.push(value);
    const inner = typeof value === 'object' ? `{${flatten(value as Tree, into)}}` : '';
    form += typeof value === 'number' || inner ? `${key}${inner},` : `${key}=${JSON.stringify(value)},`;
  }
  return form;
}

export class Packer<Item extends object> {
  private readonly forms = new Map<string, number>();
  private readonly templates: Item[] = [];
  private readonly places: number[] = [];
  private readonly pages: Float64Array[] = [];
  private used = PAGE;

  add(item: Item): void {
    const numbers: number[] = [];
    const form = flatten(item as Tree, numbers);
    const template = this.forms.get(form) ?? this.templates.push(item) - 1;
    this.forms.set(form, template);
    if (this.used + numbers.length > PAGE) {
      this.pages.push(new Float64Array(new SharedArrayBuffer(8 * PAGE)));
      this.used = 0;
    }
    this.pages[this.pages.length - 1].set(numbers, this.used);
    this.places.push(template, this.pages.length - 1, this.used);
    this.used += numbers.length;
  }

  finish(): Packed<Item> {
    return { templates: this.templates, places: sharedIndices(this.places), pages: this.pages };
  }
}

export const lengthOf = ({ places }: Packed<unknown>): number => places.length / 3;

/** An item with another's numbers, which is quicker to get where only its texts matter. */
export const templateAt = <Item>({ templates, places }: Packed<Item>, index: number): Item =>
  templates[places[3 * index]];

export function unpack<Item>({ templates, places, pages }: Packed<Item>, index: number): Item {
  const page = pages[places[3 * index + 1]];
  let at = places[3 * index + 2];
  const fill = (template: Tree): Tree => {
    const copy = (Array.isArray(template) ? [...template] : { ...template }) as Tree;
    for (const key in copy) {
      const value = copy[key];
      if (typeof value === 'number') copy[key] = page[at++];
      else if (typeof value === 'object') copy[key] = fill(value as Tree);
    }
    return copy;
  };
  return fill(templates[places[3 * index]] as Tree) as Item;
}

export function packTexts(texts: readonly string[]): PackedTexts {
  let length = 0;
  const ends = sharedIndices(texts.map((text) => (length += Buffer.byteLength(text))));
  const bytes = new Uint8Array(new SharedArrayBuffer(length));
  const buffer = Buffer.from(bytes.buffer);
  texts.forEach((text, index) => buffer.write(text, ends[index - 1] ?? 0));
  return { bytes, ends };
}

export const textAt = ({ bytes, ends }: PackedTexts, index: number): string =>
  Buffer.from(bytes.subarray(ends[index - 1] ?? 0, ends[index])).toString();
