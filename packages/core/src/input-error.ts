/** The way from a block of a pipeline down to one of its values, such as `['instruments', 1, 'tenor']`. */
export type KeyPath = readonly (string | number)[];

/** A mistake in what the user declared. The runner shows it with its file, line and column, and exits with 2. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
  /** From `create`, the path starts at the plug-in's own block. From `check`, it starts at the top of the pipeline. */
  readonly key: KeyPath;

  constructor(message: string, options: { key?: string | KeyPath } = {}) {
    super(message);
    this.key = typeof options.key === 'string' ? [options.key] : (options.key ?? []);
  }

  /** Use this in place of `instanceof`: a plug-in may bring its own copy of this package. */
  static is(error: unknown): error is InputError {
    return (
      typeof error === 'object' && error !== null && 'key' in error && 'name' in error && error.name === 'InputError'
    );
  }
}
