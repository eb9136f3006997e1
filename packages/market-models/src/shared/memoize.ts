/** Caches the results of `compute` by key. The cache is cleared when it reaches `limit` keys. */
export function memoize<Key extends number | string, Value>(
  compute: (key: Key) => Value,
  limit = 4096,
): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      if (known.size >= limit) known.clear();
      known.set(key, (value = compute(key)));
    }
    return value;
  };
}
