import { ParseError } from "../../errors/parse_error.ts";
import { show } from "../../internal/show.ts";
import { isPlainObject } from "../../object/is_plain_object.ts";

/** Gives the document that was read from `file`, or throws if it is not an object. */
export function asObject(action: string, file: string, document: unknown): object {
  if (isPlainObject(document)) return document;
  const message = `Cannot ${action}: the file must hold an object, got ${show(document)}`;
  throw new ParseError(message, { file, line: 1, column: 1 });
}
