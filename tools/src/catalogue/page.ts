import { TOKENS, type Kind, type Schema } from '@longhedge/core';
import { format, resolveConfig } from 'prettier';
import type { BuiltIn } from './built-in.js';

type Keywords = Readonly<Record<string, unknown>>;

const HEADINGS: Readonly<Record<Kind, string>> = {
  market: 'Markets',
  rates: 'Rates',
  claim: 'Claims',
  instrument: 'Instruments',
  policy: 'Policies',
  loss: 'Losses',
  step: 'Steps',
  service: 'Services',
};

const BOUNDS = { minimum: '≥', exclusiveMinimum: '>', maximum: '≤', exclusiveMaximum: '<' };

const INTRODUCTION = `# Catalogue

Every built-in plug-in, with its parameters. \`longhedge plugins TYPE\` prints the same for one of them. See
[Pipelines](pipelines.md) for where each block goes, and [Plug-ins](plugins.md) to add your own.

\`npm run docs:catalogue\` writes this page from the plug-ins' schemas, so change those and not the page.`;

/** Keeps a description from being read as HTML, outside its code spans. */
const prose = (text: string): string =>
  text.replace(/\s+/g, ' ').replace(/`[^`]*`|</g, (match) => (match === '<' ? '\\<' : match));

const code = (value: unknown): string => `\`${typeof value === 'string' ? value : JSON.stringify(value)}\``;

const number = (value: unknown): string =>
  Math.abs(Number(value)) >= 1e6 ? Number(value).toExponential().replace('+', '') : String(value);

function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [head, head.map(() => '-'), ...rows].map(line).join('\n');
}

function lengthOf({ minItems, maxItems }: Keywords): string {
  if (maxItems === undefined) return minItems === undefined ? '' : ` of ${minItems} or more`;
  return minItems === maxItems ? ` of ${maxItems}` : ` of ${minItems ?? 0} to ${maxItems}`;
}

/** What a schema admits, such as `list of 1 to 8, each: integer ≥ 1, ≤ 512`. */
function valuesOf(schema: Keywords): string {
  const { kind, each } = (schema.block ?? {}) as Keywords;
  if (kind) return each ? `${kind} blocks by name` : `${kind} block`;
  const forms = schema.anyOf ?? schema.oneOf;
  if (Array.isArray(forms)) return forms.map(valuesOf).join('; or ');
  if (Array.isArray(schema.enum)) return schema.enum.map(code).join(', ');
  if (schema.items) return `list${lengthOf(schema)}, each: ${valuesOf(schema.items as Keywords)}`;
  const bounds = Object.entries(BOUNDS).flatMap(([key, sign]) =>
    key in schema ? `${sign} ${number(schema[key])}` : [],
  );
  return `${[schema.type ?? 'any'].flat().join(' or ').replace('object', 'mapping')} ${bounds.join(', ')}`.trim();
}

function parameterRows({ properties = {}, required = [] }: Partial<Schema>, prefix = ''): string[][] {
  return Object.entries(properties).flatMap(([key, property]) => {
    const need = required.includes(key) ? 'required' : 'optional';
    const fallback = property.default === undefined ? need : code(property.default);
    return [
      [code(prefix + key), valuesOf(property), fallback, prose(property.description)],
      ...parameterRows(property as Partial<Schema>, `${prefix}${key}.`),
      ...parameterRows(property.items ?? {}, `${prefix}${key}[].`),
      ...parameterRows({ properties: property.block?.extra }, `${prefix}${key}.${property.block?.each ? 'NAME.' : ''}`),
    ];
  });
}

function section({ plugin: { type, description, schema }, source }: BuiltIn): string[] {
  const rows = parameterRows(schema);
  const parameters = rows.length > 0 ? table(['Parameter', 'Values', 'Default', 'Meaning'], rows) : 'No parameters.';
  return [`### ${type}`, `${prose(description)} From ${code(source)}.`, parameters];
}

/** The catalogue, as Prettier would leave it at `file`. */
export async function renderCatalogue(plugins: readonly BuiltIn[], file: string): Promise<string> {
  const groups = (Object.keys(TOKENS) as Kind[])
    .map((kind) => ({
      heading: HEADINGS[kind],
      members: plugins.filter(({ plugin }) => plugin.kind === kind),
    }))
    .filter(({ members }) => members.length > 0);
  const contents = groups.map(({ heading, members }) => [
    heading,
    members.map(({ plugin: { type } }) => `[${code(type)}](#${type})`).join(', '),
  ]);
  const sections = groups.flatMap(({ heading, members }) => [`## ${heading}`, ...members.flatMap(section)]);
  const page = [INTRODUCTION, table(['Kind', 'Types'], contents), ...sections].join('\n\n');
  return format(page, { ...(await resolveConfig(file)), parser: 'markdown' });
}
