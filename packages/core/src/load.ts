/** A user's file. `name` is its path as they wrote it, for messages. */
export interface InputFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What a plug-in's `load` may do. Files that are read in any other way are not noticed when they change. */
export interface LoadContext {
  /** `path` is relative to the pipeline. Rejects with an `InputError`. */
  read(path: string): Promise<InputFile>;
  /**
   * The content of the `policy.json` that `path` names: the file, a run's folder, or a study's folder, where it takes
   * the run of the same id or the only one. Rejects with an `InputError`.
   */
  readPolicy?(path: string): Promise<Readonly<Record<string, unknown>>>;
  /** Tells the user how a file was understood. */
  note(message: string): void;
  warn(message: string): void;
}
