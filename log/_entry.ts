import { isPlainObject } from "../object/is_plain_object.ts";
import { type Fields, isError, type Serializer, unreadable } from "./_serializer.ts";

/** What one call logs, apart from what the logger adds. */
export interface Entry {
  message: string;
  /** Each as JSON. */
  errors: string[];
  fields: Fields;
}

/** Sorts the arguments of a call into errors, the words of the message, and more `fields`. */
export function toEntry(values: readonly unknown[], fields: Fields, serializer: Serializer): Entry {
  let message: string | undefined;
  const errors: string[] = [];
  const sources: object[] = [];
  for (const value of values) {
    let word: string | undefined;
    try {
      if (typeof value === "string") word = serializer.text(value);
      else if (isPlainObject(value) && typeof value.toJSON !== "function") sources.push(value);
      else if (isError(value)) errors.push(serializer.writeUnder("error", value));
      else word = value === undefined ? "undefined" : toText(JSON.parse(serializer.write(value)));
    } catch (thrown) {
      word = unreadable(thrown);
    }
    if (word !== undefined) message = message === undefined ? word : `${message} ${word}`;
  }

  // Fields come last, so that a huge one cannot crowd out the message or an error.
  for (const source of sources) serializer.addFields(source, fields);
  message ??= toText(JSON.parse(errors[0] ?? "{}").message ?? "");
  return { message, errors, fields };
}

/** A string as it is, and other data as JSON. */
export function toText(data: unknown): string {
  return typeof data === "string" ? data : JSON.stringify(data);
}
