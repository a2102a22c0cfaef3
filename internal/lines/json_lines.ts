import { ParseError } from "../../errors/parse_error.ts";

const STRICT = { comments: false };

/** What {@linkcode parseJsonLines} needs to know. */
interface JsonLinesPlan {
  /** `parseJsonc`, which is in a higher layer. */
  parse(text: string, options: { comments: boolean }): unknown;
  file: string | undefined;
  onError: ((error: ParseError) => unknown) | undefined;
}

/** Turns batches of lines into batches of JSON values, and skips blank lines. */
export async function* parseJsonLines(
  batches: AsyncIterable<(string | Uint8Array)[]>,
  { parse, file, onError }: JsonLinesPlan,
): AsyncGenerator<unknown[], void> {
  let line = 0;
  for await (const batch of batches) {
    let values: unknown[] = [];
    for (const text of batch as string[]) {
      line++;
      if (text.trim() === "") continue;
      try {
        values.push(parse(text, STRICT));
      } catch (error) {
        // The caller gets the values before the bad line first.
        yield values;
        values = [];
        if (!(error instanceof ParseError)) throw error;
        const fault = new ParseError(causeOf(error, text, file), {
          file,
          line,
          column: error.column,
        });
        if (onError === undefined) throw fault;
        await onError(fault);
      }
    }
    yield values;
  }
}

/** The message without its position, which counts from the start of the one line. */
function causeOf(error: ParseError, text: string, file: string | undefined): string {
  const cause = error.message.replace(/ \(line \d+, column \d+\)$/, "");
  if (!/^\s*[{[]\s*$/.test(text)) return cause;
  return `${cause}; each value must be on one line${file === undefined ? "" : ", or use readJson"}`;
}
