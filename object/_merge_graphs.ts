import { refuse } from "../internal/check.ts";
import { setOwn } from "../internal/set_own.ts";
import type { Fields } from "./_kind.ts";
import { isPlainObject } from "./is_plain_object.ts";

type Combine = (earlier: unknown, later: unknown, key: string) => unknown;

/** Checks the objects of a merge, and leaves out the nullish ones. */
export function toLayers(objects: readonly (object | null | undefined)[]): readonly Fields[] {
  let hasGaps = false;
  for (let index = 0; index < objects.length; index++) {
    const layer = objects[index];
    if (layer === null || layer === undefined) hasGaps = true;
    else if (!isPlainObject(layer) && Object.prototype.toString.call(layer) !== "[object Object]") {
      refuse("merge", `objects[${index}]`, "an object with keys, null or undefined", layer);
    }
  }
  return (hasGaps ? objects.filter(Boolean) : objects) as readonly Fields[];
}

/**
 * Merges any input, without recursion: each pair of objects is merged once, and its result reused.
 * Where two values meet, what `combine` gives replaces both, unless that is `undefined`.
 */
export function mergeGraphs(
  layers: readonly Fields[],
  combine?: Combine,
): Fields {
  let merged: Fields | undefined;
  for (const layer of layers) {
    const base = merged && Object.keys(merged).length > 0 ? merged : undefined;
    merged = new LayerMerge(combine).run(base, layer);
  }
  return merged ?? {};
}

/** The result of laying `over` on `base`, or without a `base`, the copy of `over`. */
interface Step {
  readonly base: Fields | undefined;
  readonly over: Fields;
  readonly result: Fields;
  /** The results of the same `over` on other bases. Few objects are met in two places. */
  others: Map<Fields | undefined, Fields> | undefined;
}

/** Lays one object over another, and makes one result for each pair of objects that meet. */
class LayerMerge {
  readonly #combine: Combine | undefined;
  readonly #firstSteps = new Map<Fields, Step>();
  readonly #unfilled: Step[] = [];

  constructor(combine: Combine | undefined) {
    this.#combine = combine;
  }

  run(base: Fields | undefined, over: Fields): Fields {
    const merged = this.#resultOf(base, over);
    for (const step of this.#unfilled) this.#fill(step);
    return merged;
  }

  #resultOf(base: Fields | undefined, over: Fields): Fields {
    const first = this.#firstSteps.get(over);
    const known = first && (first.base === base ? first.result : first.others?.get(base));
    if (known) return known;
    const result = (Array.isArray(over) ? new Array(over.length) : { ...base }) as Fields;
    const step = { base, over, result, others: undefined };
    if (first) (first.others ??= new Map()).set(base, result);
    else this.#firstSteps.set(over, step);
    this.#unfilled.push(step);
    return result;
  }

  #fill({ base, over, result }: Step): void {
    if (Array.isArray(over)) {
      over.forEach((item, index) => result[index] = this.#copyOf(item));
      return;
    }
    for (const key of Object.keys(over)) {
      const current = base && Object.hasOwn(base, key) ? base[key] : undefined;
      setOwn(result, key, this.#mergeValues(current, over[key], key));
    }
  }

  #mergeValues(current: unknown, value: unknown, key: string): unknown {
    if (value === undefined) return current;
    if (current === undefined) return this.#copyOf(value);
    const combined = this.#combine?.(current, value, key);
    if (combined !== undefined) return this.#copyOf(combined);
    return isPlainObject(current) && isPlainObject(value)
      ? this.#resultOf(current, value)
      : this.#copyOf(value);
  }

  #copyOf(value: unknown): unknown {
    const isCopied = Array.isArray(value) || isPlainObject(value);
    return isCopied ? this.#resultOf(undefined, value as Fields) : value;
  }
}
