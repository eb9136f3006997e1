import { InputError } from '@longhedge/core';

/** For a file that is shown to break the rules of its format. */
export const damaged = (name: string, cause: string): InputError =>
  new InputError(`${name} is a damaged workbook or archive: ${cause}; download it again, or save it as CSV`);

/** For a file that may well be valid. */
export const unsupported = (name: string, cause: string): InputError =>
  new InputError(`${name} may be valid, but longhedge cannot read it: ${cause}; save the sheet as CSV`);

export const tooLarge = (name: string): InputError =>
  new InputError(`${name} unpacks to more than can be read; save the sheet as CSV`);
