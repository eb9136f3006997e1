import { TOKENS, type Plugin, type Schema } from '@longhedge/core';
import { keysOf } from '../plan/editor-definitions.js';
import { editorSchema } from '../plan/editor-schema.js';
import { advise } from '../yaml/suggest.js';
import { PipelineError, type Mistake } from '../base/mistakes.js';
import { catalogueOf } from '../registry/catalogue.js';
import { loadPlugins, type PluginSource } from '../registry/load.js';
import { precedenceNotes, settleNames } from '../registry/precedence.js';
import { isRecord, messageOf, printable } from '../base/text.js';
import { table } from './format.js';

const BOUNDS = { minimum: 'at least', exclusiveMinimum: 'above', maximum: 'at most', exclusiveMaximum: 'below' };

const oneLine = (text: unknown): string => printable(messageOf(text ?? ''));

type Note = (message: string) => void;

async function load(names: readonly string[], note?: Note): Promise<PluginSource[]> {
  const mistakes: Mistake[] = [];
  const sources = await loadPlugins(names, process.cwd(), (index, message) => {
    mistakes.push({ flag: `--plugin ${names[index]}`, message });
  });
  if (mistakes.length > 0) throw new PipelineError(mistakes);
  for (const message of precedenceNotes(sources)) note?.(message);
  return sources;
}

/** What a schema admits, such as `list of integer, at least 1`. */
function formOf(schema: Readonly<Record<string, unknown>>): string {
  if (isRecord(schema.block)) {
    const { kind, each } = schema.block;
    if (each) return `${kind} blocks by name, each with a type of its own`;
    return `a ${kind === 'market' ? kind : `${kind} block`}, with a type of its own`;
  }
  if (Array.isArray(schema.enum)) return schema.enum.join(' | ');
  if (isRecord(schema.items)) return `list of ${formOf({ usual: schema.usual, ...schema.items })}`;
  const bounds = Object.entries(BOUNDS).flatMap(([key, words]) => (key in schema ? [`${words} ${schema[key]}`] : []));
  const usual = Array.isArray(schema.usual) ? [`usually ${schema.usual.join(' to ')}`] : [];
  return [[schema.type ?? 'value'].flat().join(' or '), ...bounds, ...usual].join(', ');
}

function parameterRows({ properties, required = [] }: Schema, prefix: string): string[][] {
  return Object.entries(properties).flatMap(([key, property]) => {
    const need = required.includes(key) ? 'required' : 'optional';
    const fallback = property.default === undefined ? need : `default ${JSON.stringify(property.default)}`;
    const [inner, mark] = isRecord(property.items) ? [property.items, '[]'] : [property, ''];
    const { extra = {}, each } = property.block ?? {};
    return [
      [prefix + key, `${formOf(property)}; ${fallback}`],
      ['', oneLine(property.description)],
      ...(isRecord(inner.properties) ? parameterRows(inner as unknown as Schema, `${prefix}${key}${mark}.`) : []),
      ...parameterRows({ properties: extra }, `${prefix}${key}.${each ? 'NAME.' : ''}`),
    ];
  });
}

const summaryOf = ({ kind, description, fit, calibration }: Plugin): string =>
  oneLine(description) +
  (kind === 'market' && fit ? ' It can be fitted.' : '') +
  (kind === 'market' && calibration ? ' It can be calibrated.' : '');

function describeOne(plugin: Plugin, source: string): string {
  const { kind, type, schema } = plugin;
  const rows = parameterRows({ ...schema, properties: keysOf(plugin) }, '  ');
  const parameters = rows.length > 0 ? table(rows, 1, 'left') : 'It has no parameters.\n';
  return `${type}: ${kind}, from ${printable(source)}\n${table([[summaryOf(plugin)]], 0, 'left')}\n${parameters}`;
}

/** `longhedge plugins`: every plug-in, those of one kind, or the parameters of those of one type. */
export async function describePlugins(
  name: string | undefined,
  extra: readonly string[],
  note?: Note,
): Promise<string> {
  const sources = settleNames(await load(extra, note));
  const named = sources.flatMap((source) =>
    source.plugins.filter(({ type }) => type === name).map((plugin) => describeOne(plugin, source.name)),
  );
  if (named.length > 0) return named.join('\n');

  const plugins = sources.flatMap((source) => source.plugins);
  const kinds = Object.keys(TOKENS).filter((kind) => name === undefined || kind === name);
  if (kinds.length === 0) {
    const types = plugins.map(({ type }) => type);
    throw new PipelineError([{ message: `no plug-in has the type "${name}"; ${advise(name ?? '', types)}` }]);
  }
  const installed = kinds.filter((kind) => kind === name || plugins.some((plugin) => plugin.kind === kind));
  const rows = installed.flatMap((kind) => [
    [kind, ''],
    ...plugins.filter((plugin) => plugin.kind === kind).map((plugin) => [`  ${plugin.type}`, summaryOf(plugin)]),
  ]);
  return `${table(rows, 1, 'left')}\n\`longhedge plugins TYPE\` shows the parameters of one.\n`;
}

/** `longhedge schema`. */
export async function describeSchema(extra: readonly string[], note?: Note): Promise<string> {
  return `${JSON.stringify(editorSchema(catalogueOf(await load(extra, note))), undefined, 2)}\n`;
}
