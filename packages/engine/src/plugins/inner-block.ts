import type { Block, KeyPath, Schema } from '@longhedge/core';

export type Values = Readonly<Record<string, unknown>>;

/**
 * A block within `outer` as its own plug-in must get it, and the keys that lead to it. It loses the `extra` parameters
 * of its place, and gains those that are `supplied` or inherited, where its schema has them and it leaves them out.
 */
export function innerBlock(
  outer: Block,
  { properties }: Schema,
  inner: Block,
  supplied: Values,
  schemaOf: (block: Block) => Schema,
): [Block, KeyPath] {
  const places = Object.entries(properties).flatMap(([name, { block: rule }]) => {
    const members = rule?.each ? Object.entries((outer[name] ?? {}) as Values) : [];
    return [
      { key: [name], value: outer[name], rule },
      ...members.map(([member, value]) => ({ key: [name, member], value, rule })),
    ];
  });
  const { key = [], rule } = places.find(({ value }) => value === inner) ?? {};
  const inherited = Object.entries(rule?.inherits ?? {}).map(([name, source]) => [name, outer[source]] as const);
  const known = schemaOf(inner).properties;
  const added = [...inherited, ...Object.entries(supplied)].filter(
    ([name, value]) => name in known && value !== undefined,
  );
  const own = Object.entries(inner).filter(([name]) => !Object.hasOwn(rule?.extra ?? {}, name));
  return [Object.fromEntries([...added, ...own]) as Block, key];
}
