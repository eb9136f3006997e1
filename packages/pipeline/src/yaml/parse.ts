import type { KeyPath } from '@longhedge/core';
import type { ErrorCode, LineCounter as Lines, Pair, ParsedNode, Scalar, YAMLMap, YAMLSeq } from 'yaml';
import { yaml } from '../base/commonjs.js';
import type { Place } from '../base/mistakes.js';
import { counted } from '../base/text.js';
import type { Report } from './findings.js';
import { commaAdvice } from './numbers.js';
import { measure, MOST_DEPTH, MOST_VALUES, type ListNode, type Node } from './tree.js';

const { isAlias, isMap, isScalar, isSeq, Lexer, LineCounter, parseDocument, Parser } = yaml;

const MOST_TOKENS = 300_000;
const TOO_LONG = `this has more than the limit of ${counted(MOST_TOKENS, 'token')} of YAML (words, marks and gaps)`;
const TOO_DEEP = `values are nested more than ${MOST_DEPTH} deep, which is the limit`;
const TOO_MANY = `with its aliases written out, this has more than the limit of ${counted(MOST_VALUES, 'value')}`;
const NO_BREAK = 'this line has a no-break space, which YAML does not take for a space; type a plain one';

const PLAINER_MESSAGES: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: 'YAML does not allow tabs for indentation; use spaces',
  MULTIPLE_DOCS: 'a second YAML document starts here; a file holds one pipeline (use `matrix` for several runs)',
  BLOCK_AS_IMPLICIT_KEY: 'a key cannot start here; check the indentation, and quote text that holds ": "',
  MULTILINE_IMPLICIT_KEY:
    'this is not of the form `key: value`; check the indentation, the colon and the space after it',
  BAD_DQ_ESCAPE: 'in double quotes a backslash starts an escape; write a path in single quotes, or with /',
};

/** What a line picks up when it is copied from a web page, and is the likely cause when that line has a fault. */
const PASTING_FAULTS: readonly (readonly [RegExp, string])[] = [
  [/[\u00a0\u2007\u202f]/, NO_BREAK],
  [/^```/, 'this Markdown fence is no part of a pipeline; remove the line'],
];

/** The same, where YAML takes it for a part of an unquoted value or key. */
const PASTED_TEXTS: readonly (readonly [RegExp, string])[] = [
  [/(^|:|^-)[\u00a0\u2007\u202f]|[\u00a0\u2007\u202f]($|#)/, NO_BREAK],
  [/^[\u200b\u2060\ufeff]|[\u200b\u2060\ufeff]$/, 'this line has an invisible character; type it afresh'],
  [/^[“”„‘’‚][^“”„]*[“”‘’]$/, 'YAML does not take curly quotes for quotes; type straight ones, or leave them out'],
];

type ParsedPair = Pair<ParsedNode | null, ParsedNode | null>;

/** Turns YAML's syntax tree into ours, following aliases and merge keys. */
class Converter {
  /** Set when the tree lacks part of what was written, so that checking it would mislead. */
  incomplete = false;
  private values = 0;
  private readonly anchors = new Map<string, Node>();

  constructor(
    private readonly text: string,
    private readonly placeAt: (offset: number) => Place,
    private readonly report: Report,
  ) {}

  convert(source: ParsedNode | null, path: KeyPath, offset: number): Node {
    const place = this.placeAt(source?.range[0] ?? offset);
    if (path.length > MOST_DEPTH) return this.giveUp(place, [], TOO_DEEP);
    if (this.values > MOST_VALUES) return this.giveUp(place, [], TOO_MANY);
    if (isAlias(source)) return this.follow(source.source, place, path);
    let node: Node;
    if (isMap(source)) node = { kind: 'map', entries: this.entries(source, path), place };
    else if (isSeq(source)) node = { kind: 'list', ...this.items(source, path), place };
    else node = { kind: 'scalar', value: source?.value ?? null, text: this.textOf(source, path), place };
    this.values += node.kind === 'scalar' ? measure(node).values : 1;
    if (source?.anchor) this.anchors.set(source.anchor, node);
    return node;
  }

  private giveUp(place: Place, path: KeyPath, message: string): Node {
    if (!this.incomplete) this.report(place, path, message);
    this.incomplete = true;
    return { kind: 'scalar', value: null, place };
  }

  private follow(name: string, place: Place, path: KeyPath): Node {
    const anchor = this.anchors.get(name);
    if (!anchor) return this.giveUp(place, path, `the alias *${name} needs a finished value marked &${name} before it`);
    const { values, depth } = measure(anchor);
    this.values += values;
    if (this.values > MOST_VALUES) return this.giveUp(place, path, TOO_MANY);
    return path.length + depth > MOST_DEPTH ? this.giveUp(place, [], TOO_DEEP) : anchor;
  }

  private textOf(scalar: Scalar.Parsed | null, path: KeyPath): string {
    if (scalar?.source.includes('\ufffd')) {
      this.report(this.placeAt(scalar.range[0]), path, 'this text is not valid UTF-8; save the file as UTF-8');
    }
    const pasted = scalar?.type === 'PLAIN' && PASTED_TEXTS.find(([pattern]) => pattern.test(scalar.source));
    if (pasted) this.giveUp(this.placeAt(scalar.range[0]), [], pasted[1]);
    return scalar?.source ?? '';
  }

  /** Whether `right` is the rest of the number `left`, cut off by a comma that YAML took for a separator. */
  private continues(left: ParsedNode | null, right: ParsedNode | null, digits: RegExp): right is Scalar.Parsed {
    if (!isScalar(left) || !isScalar(right) || typeof left.value !== 'number') return false;
    return this.text.slice(left.range[1], right.range[0]) === ',' && digits.test(right.source);
  }

  private items({ items }: YAMLSeq.Parsed, path: KeyPath): Pick<ListNode, 'items' | 'joined'> {
    let joined: string | undefined;
    const nodes = items.map((item, index) => {
      const node = this.convert(item, [...path, index], 0);
      if (index === 0 || !this.continues(items[index - 1], item, /^\d+%?$/)) return node;
      const start = items[index - 1].range[0];
      const written = this.text.slice(start, item.range[1]);
      // No item starts with a zero. Any other pair may be two items, until a schema refuses them.
      if (/^0\d/.test(item.source)) this.report(this.placeAt(start), path, commaAdvice(written));
      else if (!written.includes('.')) joined ??= written;
      return node;
    });
    return { items: nodes, joined };
  }

  private entries(map: YAMLMap.Parsed, path: KeyPath): Map<string, Node> {
    const pairs: readonly ParsedPair[] = map.items;
    const entries = new Map<string, Node>();
    const written = new Map<string, Place>();
    for (let index = 0; index < pairs.length; index++) {
      const { key, value } = pairs[index];
      const offset = key?.range[0] ?? map.range[0];
      const keyPlace = this.placeAt(offset);
      const keyNode = this.convert(key, path, offset);
      if (keyNode.kind !== 'scalar') {
        this.report(keyPlace, path, 'a key must be a plain name, not a list or a mapping');
        continue;
      }
      const name = keyNode.text ?? '';
      if (name === '<<' && isScalar(key) && key.type === 'PLAIN') {
        this.merge(this.convert(value, path, offset), entries, keyPlace, path);
        continue;
      }
      let node = this.convert(value, [...path, name], offset);
      // In `{ rate: 0,03 }` YAML sees a rate of 0 and a key 03. Put the text together again, to be refused as a whole.
      for (let last = value; pairs[index + 1]?.value === null; index++) {
        const rest = pairs[index + 1].key;
        if (!value || !this.continues(last, rest, /^\d[\d.e+-]*%?$/i)) break;
        node = { kind: 'scalar', value: this.text.slice(value.range[0], rest.range[1]), place: node.place };
        last = rest;
      }
      const first = written.get(name);
      if (first)
        this.report(keyPlace, [...path, name], `duplicate key${first.line ? `, first on line ${first.line}` : ''}`);
      else written.set(name, keyPlace);
      entries.set(name, { ...node, keyPlace });
    }
    return entries;
  }

  private merge(source: Node, entries: Map<string, Node>, place: Place, path: KeyPath): void {
    for (const map of source.kind === 'list' ? source.items : [source]) {
      if (map.kind !== 'map') this.giveUp(place, path, 'the merge key << takes a mapping, or a list of mappings');
      else for (const [key, node] of map.entries) if (!entries.has(key)) entries.set(key, node);
    }
  }
}

/** The parser makes an error of every fault, and their stack traces would take most of its time and memory. */
function withoutStackTraces<T>(action: () => T): T {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return action();
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** The first limit that shows before the text is composed. Composing deep nesting can abort Node.js. */
function findExcess(text: string, lineCounter: Lines): { offset: number; message: string } | undefined {
  const parser = new Parser(lineCounter.addNewLine);
  lineCounter.addNewLine(0);
  let tokens = 0;
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    if (parser.stack.length > 2 * MOST_DEPTH) return { offset: parser.offset, message: TOO_DEEP };
    if (++tokens > MOST_TOKENS) return { offset: parser.offset, message: TOO_LONG };
  }
  return undefined;
}

/** The tree of a YAML text that stands in a file or a flag, at `path`. Undefined when it is not well-formed. */
export function parseYaml(text: string, origin: Place, report: Report, path: KeyPath = []): Node | undefined {
  const lineCounter = new LineCounter();
  const placeAt = (offset: number): Place => {
    const { line, col } = lineCounter.linePos(offset);
    return origin.file === undefined ? { ...origin } : { ...origin, line, column: col };
  };
  const excess = findExcess(text, lineCounter);
  if (excess) {
    report(placeAt(excess.offset), [], excess.message);
    return undefined;
  }
  const document = withoutStackTraces(() =>
    parseDocument(text, { schema: 'core', resolveKnownTags: false, uniqueKeys: false, prettyErrors: false }),
  );
  const faults = [...document.errors, ...document.warnings];
  // A tab throws the parser off for the lines that follow, and so does the first fault on any line.
  const tabs = faults.filter(({ code }) => code === 'TAB_AS_INDENT');
  const lines = new Set<number | undefined>();
  for (const { code, message, pos } of tabs.length > 0 ? tabs : faults) {
    const place = placeAt(pos[0]);
    if (lines.has(place.line)) continue;
    const line = text.slice(pos[0] - lineCounter.linePos(pos[0]).col + 1).split('\n', 1)[0];
    const cause = PASTING_FAULTS.find(([pattern]) => pattern.test(line))?.[1] ?? PLAINER_MESSAGES[code];
    report(place, path, cause ?? `not valid YAML: ${message}`);
    lines.add(place.line);
  }
  if (faults.length > 0) return undefined;
  const converter = new Converter(text, placeAt, report);
  const tree = converter.convert(document.contents, path, 0);
  return converter.incomplete ? undefined : tree;
}
