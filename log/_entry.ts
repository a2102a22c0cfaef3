import { isPlainObject } from "../object/is_plain_object.ts";
import { type Data, type DataObject, isError, Snapshot, unreadable } from "./_snapshot.ts";

/** What one call logs, apart from what the logger adds. */
export interface Entry {
  message: string;
  errors: Data[];
  fields: DataObject;
}

/** Sorts the arguments of a call into errors, fields and the words of the message. */
export function toEntry(values: readonly unknown[], inherited: DataObject, budget: number): Entry {
  const snapshot = new Snapshot(budget);
  const words: string[] = [];
  const errors: Data[] = [];
  const sources: object[] = [];
  for (const value of values) {
    try {
      if (isError(value)) errors.push(snapshot.copy(value));
      else if (isPlainObject(value) && typeof value.toJSON !== "function") sources.push(value);
      else words.push(value === undefined ? "undefined" : toText(snapshot.copy(value)));
    } catch (thrown) {
      words.push(unreadable(thrown));
    }
  }

  // Fields come last, so that a huge one cannot crowd out the message or an error.
  const fields = Object.assign(Object.create(null), inherited);
  for (const source of sources) addFields(snapshot, source, fields);
  const message = words.length ? words.join(" ") : toText(propertyOf(errors[0], "message") ?? "");
  return { message, errors, fields };
}

/** Copies the properties of `source` into `fields`, and never throws. */
export function addFields(snapshot: Snapshot, source: object, fields: DataObject): DataObject {
  try {
    snapshot.copyFields(source, Object.keys(source), fields);
  } catch (thrown) {
    fields["…"] = unreadable(thrown);
  }
  return fields;
}

/** A string as it is, and other data as JSON. */
export function toText(data: Data): string {
  return typeof data === "string" ? data : JSON.stringify(data);
}

/** A property of data that may not be an object. */
export function propertyOf(data: Data | undefined, key: string): Data | undefined {
  return typeof data === "object" && data && !Array.isArray(data) ? data[key] : undefined;
}
