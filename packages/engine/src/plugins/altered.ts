/**
 * `product` with some members replaced. Every other member is read from the original, so none is lost: not a method
 * of a class, nor one that a later contract adds.
 */
export function altered<Product extends object>(product: Product, changes: Partial<Product>): Product {
  const member = (name: string | symbol): unknown => {
    if (Object.hasOwn(changes, name)) return Reflect.get(changes, name);
    const value: unknown = Reflect.get(product, name);
    return typeof value === 'function' ? value.bind(product) : value;
  };
  // The target is empty because a proxy may not contradict a frozen one.
  return new Proxy({} as Product, {
    get: (_, name) => member(name),
    has: (_, name) => name in changes || name in product,
    ownKeys: () => [...new Set([...Object.keys(product), ...Object.keys(changes)])],
    getOwnPropertyDescriptor: (_, name) => ({ value: member(name), enumerable: true, configurable: true }),
  });
}
