import { toError } from "../errors/to_error.ts";
import { REDACTED, standInFor } from "../internal/redacted.ts";
import { quote } from "./_escape.ts";
import { type HttpSummary, summarizeHttp } from "./_http.ts";
import type { Key, Keys } from "./_keys.ts";
import { endsInAny, type Trail } from "./_redaction.ts";
import { framesOf } from "./_stack.ts";

/** Deep enough for real data, and far from the end of the stack. */
const MAX_DEPTH = 32;
const TRUNCATED = "[Truncated]";
const ERROR_KEYS = ["name", "message", "stack", "cause", "errors", "error", "suppressed"];

/** Properties by name, each as JSON. */
export type Fields = Map<string, string>;

/** Whether a value is an error, of this realm or another. It may throw for a proxy. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";
}

/** What stands for a value that threw when it was read. */
export function unreadable(thrown: unknown): string {
  try {
    return `[Unreadable: ${toError(thrown).message.slice(0, 200)}]`;
  } catch {
    return "[Unreadable]";
  }
}

/**
 * Writes values as JSON in one pass, and never throws. All of them share one budget of characters,
 * which also bounds the time spent on a graph that reaches the same objects by countless paths.
 */
export class Serializer {
  readonly #keys: Keys;
  readonly #ancestors: object[] = [];
  readonly #trail: Trail = [];
  #budget: number;

  constructor(keys: Keys, budget: number) {
    this.#keys = keys;
    this.#budget = budget;
  }

  /** Writes any value. */
  write(value: unknown): string {
    if (typeof value === "string") return quote(this.text(value));
    this.#budget -= 4;
    if (typeof value === "boolean" || Number.isFinite(value)) return `${value}`;
    if (value === undefined || value === null) return "null";
    try {
      if (typeof value === "object") return this.#writeObject(value);
      if (typeof value === "function") return this.#note(`[Function ${value.name || "anonymous"}]`);
      return this.#note(String(value));
    } catch (thrown) {
      return this.#note(unreadable(thrown));
    }
  }

  /** Writes a value that will stand under `name`, which is only the start of redacted paths. */
  writeUnder(name: string, value: unknown): string {
    this.#trail.push(name);
    const json = this.write(value);
    this.#trail.pop();
    return json;
  }

  /** As much of the text as the budget allows, without quotes. */
  text(text: string): string {
    // Even the smallest value takes up a few characters.
    this.#budget -= 4;
    return this.#cut(text);
  }

  /** Adds the properties of `source` to `fields`, leaving out those that are `undefined`. */
  addFields(source: object, fields: Fields): Fields {
    try {
      const shown = standInFor(source);
      if (typeof shown !== "object") return fields.set("…", this.write(shown));
      for (const name of Object.keys(shown!)) {
        if (this.#budget <= 0) return fields.set("…", quote(TRUNCATED));
        const key = this.#keys.get(this.#cut(name));
        const given = name === "stack" ? this.#readStack(shown!) : read(shown!, name);
        const json = this.#writeAt(key, given);
        if (json !== undefined) fields.set(key.name, json);
      }
    } catch (thrown) {
      fields.set("…", quote(unreadable(thrown)));
    }
    return fields;
  }

  #cut(text: string): string {
    const room = Math.max(this.#budget, TRUNCATED.length);
    const kept = text.length > room ? text.slice(0, room) + TRUNCATED : text;
    this.#budget -= kept.length;
    return kept;
  }

  #note(text: string): string {
    return quote(this.#cut(text));
  }

  /** Writes the value of a property, unless it is `undefined`. */
  #writeAt({ steps, paths }: Key, value: unknown): string | undefined {
    if (value === undefined) return undefined;
    if (paths.length === 0 && typeof value !== "object") return this.write(value);
    const trail = this.#trail;
    let isHidden = false;
    for (const step of steps) {
      trail.push(step);
      isHidden ||= paths.length > 0 && endsInAny(trail, paths);
    }
    const json = this.write(isHidden ? REDACTED : value);
    for (let left = steps.length; left > 0; left--) trail.pop();
    return json;
  }

  /** Whether a property of this name would be redacted, in the object that is being written. */
  #hides(name: string): boolean {
    const { steps, paths } = this.#keys.get(name);
    return paths.length > 0 &&
      steps.some((_, index) => endsInAny([...this.#trail, ...steps.slice(0, index + 1)], paths));
  }

  /** A stack starts with the error's message, so it keeps only its frames if that is redacted. */
  #readStack(error: object): unknown {
    const stack = read(error, "stack");
    if (typeof stack !== "string" || !this.#hides("message")) return stack;
    const message = read(error, "message");
    if (typeof message !== "string") return stack;
    return [REDACTED, ...framesOf(stack, message)].join("\n");
  }

  #writeHttp(summary: HttpSummary): string {
    if (typeof summary.url === "string") {
      summary.url = summary.url.replace(
        /(?<=[?&])([^?&=#]+)=[^&#]*/g,
        (parameter, name) => this.#hides(name) ? `${name}=${REDACTED}` : parameter,
      );
    }
    return `{${this.#writeProperties(summary, Object.keys(summary), "")}}`;
  }

  #writeObject(value: object): string {
    if (this.#ancestors.includes(value)) return this.#note("[Circular]");
    if (this.#ancestors.length >= MAX_DEPTH) return this.#note(TRUNCATED);
    const standIn = standInFor(value);
    if (standIn !== value) return this.write(standIn);
    this.#ancestors.push(value);
    try {
      return this.#writeContent(value);
    } finally {
      this.#ancestors.pop();
    }
  }

  #writeContent(value: object): string {
    const { toJSON } = value as { toJSON?: unknown };
    // The commonest objects skip the tests for all the other kinds.
    if (toJSON === undefined && Object.getPrototypeOf(value) === Object.prototype) {
      return `{${this.#writeProperties(value, Object.keys(value), "")}}`;
    }
    if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) {
      const type = Object.prototype.toString.call(value).slice("[object ".length, -1);
      return this.#note(`[${type} of ${value.byteLength} bytes]`);
    }
    // A toJSON method often exists to keep secrets out, so it is honoured for errors too.
    const shown: unknown = typeof toJSON === "function" ? toJSON.call(value) : value;
    if (shown === value && Array.isArray(value)) return this.#writeItems(value, false);
    if (isError(value)) return this.#writeError(value, shown);
    if (shown !== value) return this.write(shown);
    if (value instanceof RegExp) return this.#note(String(value));
    // Other iterables are left alone, since reading one may use it up.
    const tag = (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
    const hasEntries = tag === "Map" || tag === "Headers" || tag === "URLSearchParams";
    if (hasEntries || tag === "Set") return this.#writeItems(value, hasEntries);
    const summary = summarizeHttp(value);
    if (summary) return this.#writeHttp(summary);
    return `{${this.#writeProperties(value, Object.keys(value), "")}}`;
  }

  #writeError(error: Error, shown: unknown): string {
    const standard = this.#writeProperties(error, ERROR_KEYS, "");
    if (typeof shown !== "object" || shown === null) return `{${standard}}`;
    const others = Object.keys(shown).filter((key) => !ERROR_KEYS.includes(key));
    return `{${this.#writeProperties(shown, others, standard)}}`;
  }

  /** Appends properties to `json`, which has no braces. */
  #writeProperties(source: object, names: readonly string[], json: string): string {
    for (const name of names) {
      if (this.#budget <= 0) {
        const mark = `"…":"${TRUNCATED}"`;
        return json.endsWith(mark) ? json : json ? `${json},${mark}` : mark;
      }
      const key = this.#keys.get(this.#cut(name));
      const given = name === "stack" ? this.#readStack(source) : read(source, name);
      const value = this.#writeAt(key, given);
      if (value !== undefined) json += (json === "" ? key.label : key.nextLabel) + value;
    }
    return json;
  }

  #writeItems(items: object, areEntries: boolean): string {
    let json = "";
    let index = 0;
    for (const item of items as Iterable<unknown>) {
      if (index > 0) json += ",";
      if (this.#budget <= 0) return `[${json}"${TRUNCATED}"]`;
      this.#trail.push(index++);
      const isHidden = endsInAny(this.#trail, this.#keys.itemPaths);
      if (isHidden) json += this.write(REDACTED);
      else json += areEntries ? this.#writeEntry(item) : this.write(item);
      this.#trail.pop();
    }
    return `[${json}]`;
  }

  #writeEntry(entry: unknown): string {
    try {
      const [name, value] = entry as [unknown, unknown];
      if (typeof name !== "string") return this.write(entry);
      this.#budget -= 4;
      return `[${this.write(name)},${this.#writeAt(this.#keys.get(name), value) ?? "null"}]`;
    } catch (thrown) {
      // It only claims to be a map.
      return this.#note(unreadable(thrown));
    }
  }
}

function read(source: object, name: string): unknown {
  try {
    return (source as Record<string, unknown>)[name];
  } catch (thrown) {
    return unreadable(thrown);
  }
}
