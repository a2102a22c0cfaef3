/** Why a flag, a variable or a value in a file cannot be used. Its source is added where it is caught. */
export class Mismatch extends Error {
  readonly path: readonly string[];
  /** The value at fault. It is not in the message, since it may be a secret. */
  readonly given: unknown;

  constructor(path: readonly string[], message: string, given?: unknown) {
    super(message);
    this.path = path;
    this.given = given;
  }
}
