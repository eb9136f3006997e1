import type { Kind } from '@longhedge/core';

const names = new WeakMap<object, string>();

/** An error that already says whose it is. */
export class Attributed extends Error {}

export function remember<Product extends object>(product: Product, kind: Kind, type: string): Product {
  names.set(product, `the ${kind} ${type}`);
  return product;
}

/** Gives `product` the name of the one that it was made from. */
export function renamed<Product extends object>(product: Product, source: object): Product {
  names.set(product, nameOf(source));
  return product;
}

/** Such as `the market merton`. */
export function nameOf(product: object): string {
  return names.get(product) ?? 'a plug-in';
}

export function messageOf(error: unknown): string {
  return String((error as Error | undefined)?.message ?? error);
}

/** `market` is named too where the product calls on it, since the fault may be either's. */
export function attribute(error: unknown, product: object, market?: object): Attributed {
  if (error instanceof Attributed) return error;
  const where = market ? ` in ${nameOf(market)}` : '';
  return new Attributed(`${nameOf(product)} failed${where}: ${messageOf(error)}`, { cause: error });
}

/** Runs a plug-in's code, and names the plug-in if it throws. */
export function guard<T>(product: object, action: () => T, market?: object): T {
  try {
    return action();
  } catch (error) {
    throw attribute(error, product, market);
  }
}
