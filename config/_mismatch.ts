/** Why a flag, a variable or a value in a file cannot be used. Its source is added where it is caught. */
export class Mismatch extends Error {
  readonly path: readonly string[];

  constructor(path: readonly string[], message: string) {
    super(message);
    this.path = path;
  }
}
