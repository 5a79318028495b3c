/** Input that a user can mend. The message names the file, the place and the cause; the exit status is 2. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(file: string, place: string | undefined, cause: string) {
    super([file, place, cause].filter(Boolean).join(': '));
  }
}

export interface Conflict {
  path: (string | number)[];
  message: string;
}
