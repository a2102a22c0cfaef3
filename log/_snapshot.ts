import { toError } from "../errors/to_error.ts";

/** Deep enough for real data, and far from the end of the stack. */
const MAX_DEPTH = 32;
const TRUNCATED = "[Truncated]";

/** Data that `JSON.stringify` writes without running user code. */
export type Data = string | number | boolean | null | Data[] | DataObject;

/** An object of {@linkcode Data}. It has no prototype, so any key is an ordinary one. */
export interface DataObject {
  [key: string]: Data;
}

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
 * Copies values into plain data, and never throws. All copies share one budget of characters,
 * which also bounds the time spent on a graph that reaches the same objects by countless paths.
 */
export class Snapshot {
  readonly #ancestors: object[] = [];
  #budget: number;

  constructor(budget: number) {
    this.#budget = budget;
  }

  /** Copies any value. */
  copy(value: unknown): Data {
    // Even the smallest value takes up a few characters.
    this.#budget -= 4;
    try {
      if (typeof value === "object" && value !== null) return this.#copyObject(value);
      if (value === undefined || value === null) return null;
      if (typeof value === "boolean" || Number.isFinite(value)) return value as boolean | number;
      if (typeof value === "function") return this.#cut(`[Function ${value.name || "anonymous"}]`);
      return this.#cut(String(value));
    } catch (thrown) {
      return this.#cut(unreadable(thrown));
    }
  }

  /** Copies properties into `target`, leaving out those that are `undefined`. It may throw. */
  copyFields(source: object, keys: readonly string[], target: DataObject): DataObject {
    for (const key of keys) {
      if (this.#budget <= 0) {
        target["…"] = TRUNCATED;
        break;
      }
      let value: unknown;
      try {
        value = (source as Record<string, unknown>)[key];
      } catch (thrown) {
        value = unreadable(thrown);
      }
      const name = this.#cut(key);
      if (value !== undefined) target[name] = this.copy(value);
    }
    return target;
  }

  #cut(text: string): string {
    const room = Math.max(this.#budget, TRUNCATED.length);
    const kept = text.length > room ? text.slice(0, room) + TRUNCATED : text;
    this.#budget -= kept.length;
    return kept;
  }

  #copyObject(value: object): Data {
    if (this.#ancestors.includes(value)) return this.#cut("[Circular]");
    if (this.#ancestors.length >= MAX_DEPTH) return this.#cut(TRUNCATED);
    this.#ancestors.push(value);
    try {
      return this.#copyContent(value);
    } finally {
      this.#ancestors.pop();
    }
  }

  #copyContent(value: object): Data {
    if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) {
      const type = Object.prototype.toString.call(value).slice("[object ".length, -1);
      return this.#cut(`[${type} of ${value.byteLength} bytes]`);
    }
    // A toJSON method often exists to keep secrets out, so it is honoured for errors too.
    const { toJSON } = value as { toJSON?: unknown };
    const shown: unknown = typeof toJSON === "function" ? toJSON.call(value) : value;
    if (isError(value)) return this.#copyError(value, shown);
    if (shown !== value) return this.copy(shown);
    if (value instanceof RegExp) return this.#cut(String(value));
    if (Array.isArray(value) || isCollection(value)) return this.#copyItems(value);
    return this.copyFields(value, Object.keys(value), Object.create(null));
  }

  #copyError(error: Error, shown: unknown): DataObject {
    const standard = ["name", "message", "stack", "cause", "errors", "error", "suppressed"];
    const copy = this.copyFields(error, standard, Object.create(null));
    if (typeof shown !== "object" || shown === null) return copy;
    const others = Object.keys(shown).filter((key) => !standard.includes(key));
    return this.copyFields(shown, others, copy);
  }

  #copyItems(items: Iterable<unknown>): Data[] {
    const copy: Data[] = [];
    for (const item of items) {
      if (this.#budget <= 0) {
        copy.push(TRUNCATED);
        break;
      }
      copy.push(this.copy(item));
    }
    return copy;
  }
}

/** Other iterables are left alone, since reading one may use it up. */
function isCollection(value: object): value is Iterable<unknown> {
  const tag = (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  return tag === "Map" || tag === "Set" || tag === "Headers" || tag === "URLSearchParams";
}
