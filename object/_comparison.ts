import { bytesOf, FEW_KEYS, type Fields, isObject, kindOf, MAX_DEPTH } from "./_kind.ts";
import { PairMap } from "./_pair_map.ts";
import { RepeatDetector } from "./_repeat_detector.ts";
import { reveal } from "./_reveal.ts";

type Pair = [unknown, unknown];

/** Work put off: a pair that lies too deep, or two lists that must match in some order. */
type Debt = [a: Fields, b: Fields] | [a: unknown[], b: unknown[], unordered: true];

/** Yields the pairs that it wants tried, and is told whether each is equal. */
type Settlement = Generator<Pair, boolean, boolean>;

/** The caller's verdict on a pair, or `undefined` for the usual one. */
type Judge = (a: unknown, b: unknown) => boolean | undefined;

const { getPrototypeOf, is } = Object;
const { hasOwnProperty, propertyIsEnumerable } = Object.prototype;
const isIn = (holder: Fields, key: string): boolean => propertyIsEnumerable.call(holder, key);

/**
 * One run of `deepEqual`. The common case is plain recursion with no bookkeeping. What recursion
 * cannot do safely is taken as equal for now, and noted as a debt to settle afterwards.
 */
export class Comparison {
  #nullishEqual: boolean;
  #judge: Judge | undefined;
  #debts: Debt[] = [];
  #repeats = new RepeatDetector(16);
  /** Kept once the walk repeats itself. A pair counts as equal while it is being compared. */
  #verdicts: PairMap<boolean> | undefined;
  /** The pairs taken as equal, in order, so that a failed trial can take its own back. */
  #assumed: [Fields, Fields][] = [];

  constructor(nullishEqual: boolean, judge: Judge | undefined) {
    this.#judge = judge;
    this.#nullishEqual = nullishEqual;
  }

  run(a: unknown, b: unknown): boolean {
    let equal = this.#values(a, b, 0);
    if (!equal || this.#debts.length === 0) return equal;

    // Trials nest as deep as sets do, so they run on a stack of their own.
    const stack = [this.#settle(0)];
    while (stack.length > 0) {
      const step: IteratorResult<Pair, boolean> = stack.at(-1)!.next(equal);
      if (step.done) {
        equal = step.value;
        stack.pop();
      } else {
        stack.push(this.#trial(...step.value as [Fields, Fields]));
      }
    }
    return equal;
  }

  /** Settles all debts but the first `keep`. */
  *#settle(keep: number): Settlement {
    while (this.#debts.length > keep) {
      const debt = this.#debts.pop()!;
      if (debt.length === 2) {
        if (!this.#values(...debt, 0)) return false;
        continue;
      }
      const [a, b] = debt;
      // From the end, so that lists in the same order match at once and shrink cheaply.
      while (a.length > 0) {
        const item = a.pop();
        let index = b.length - 1;
        while (index >= 0 && !(yield [item, b[index]])) index--;
        if (index < 0) return false;
        b.splice(index, 1);
      }
    }
    return true;
  }

  /** Compares a pair whose difference does not end the run. */
  *#trial(a: Fields, b: Fields): Settlement {
    const verdicts = this.#verdicts ??= new PairMap();
    const debts = this.#debts.length;
    const assumed = this.#assumed.length;
    const seemsEqual = this.#values(a, b, 0);
    if (seemsEqual && (yield* this.#settle(debts))) return true;
    this.#debts.length = debts;
    for (const pair of this.#assumed.splice(assumed)) verdicts.set(...pair, undefined);
    // Only a failure that took further trials is worth remembering: the rest are many and cheap.
    if (seemsEqual) verdicts.set(a, b, false);
    return false;
  }

  #values(a: unknown, b: unknown, depth: number): boolean {
    const verdict = this.#judge?.(a, b);
    if (verdict !== undefined) return !!verdict;
    if (a === b) return a !== 0 || is(a, b);
    if (isObject(a) && isObject(b)) return this.#objects(a, b, depth + 1);
    return is(a, b) || (this.#nullishEqual && (a ?? b ?? null) === null);
  }

  #objects(a: Fields, b: Fields, depth: number): boolean {
    if (depth > MAX_DEPTH) {
      this.#debts.push([a, b]);
      return true;
    }
    if (this.#verdicts || this.#repeats.sees(a)) {
      const verdict = (this.#verdicts ??= new PairMap()).get(a, b);
      if (verdict !== undefined) return verdict;
      this.#verdicts.set(a, b, true);
      this.#assumed.push([a, b]);
    }

    const prototype = getPrototypeOf(a);
    if (prototype === getPrototypeOf(b)) {
      if (prototype === Object.prototype) return this.#fields(a, b, depth);
      if (Array.isArray(a)) return Array.isArray(b) && this.#items(a, b, depth);
    } else if (!areAlikeAcrossRealms(a, b)) {
      return false;
    }
    return this.#contents(a, b, depth);
  }

  #items(a: readonly unknown[], b: readonly unknown[], depth: number): boolean {
    if (a.length !== b.length) return false;
    for (let index = 0; index < a.length; index++) {
      if (!this.#values(a[index], b[index], depth)) return false;
    }
    return true;
  }

  #fields(a: Fields, b: Fields, depth: number): boolean {
    const keys = Object.keys(b);
    if (this.#nullishEqual || keys.length > FEW_KEYS) return this.#anyFields(a, b, keys, depth);
    let count = 0;
    for (const key in a) {
      if (!hasOwnProperty.call(a, key)) continue;
      // Keys mostly come in the same order, which saves asking b for each.
      if (key !== keys[count++] && !isIn(b, key)) return false;
      if (!this.#values(a[key], b[key], depth)) return false;
    }
    return count === keys.length;
  }

  /** `keys` are those of `b`. */
  #anyFields(a: Fields, b: Fields, keys: string[], depth: number): boolean {
    const own = Object.keys(a);
    const loose = this.#nullishEqual;
    const hasEnough = loose
      ? keys.every((key) => isIn(a, key) || (b[key] ?? null) === null)
      : own.length === keys.length;
    return hasEnough && own.every((key, index) => {
      const isInB = key === keys[index] || isIn(b, key);
      return (isInB || loose) && this.#values(a[key], isInB ? b[key] : null, depth);
    });
  }

  #contents(a: Fields, b: Fields, depth: number): boolean {
    const kind = kindOf(a);
    if (kind !== kindOf(b)) return false;
    let same = true;
    switch (kind) {
      case "Array":
        return this.#items(a as never, b as never, depth);
      case "View":
      case "ArrayBuffer":
        return sameBytes(bytesOf(a as never), bytesOf(b as never));
      case "Plain":
        break;
      case "Instance":
      case "Opaque":
        if (Object.keys(a).length + Object.keys(b).length === 0) {
          const shown = reveal(a);
          // What is shown is made afresh each time, so a cycle through it could pass unnoticed.
          if (isObject(shown)) this.#verdicts ??= new PairMap();
          return (shown !== undefined || kind === "Instance") &&
            this.#values(shown, reveal(b), depth);
        }
        break;
      case "Map":
      case "Set":
        same = this.#members(a as never, b as never, kind === "Map", depth);
        break;
      case "Error":
        same = ["name", "message", "cause", "errors"].every((key) =>
          this.#values(a[key], b[key], depth)
        );
        break;
      case "RegExp":
      case "URL":
      case "URLSearchParams":
        same = `${a}` === `${b}`;
        break;
      default:
        same = is(a.valueOf(), b.valueOf());
    }
    return same && this.#fields(a, b, depth);
  }

  #members(a: Map<unknown, unknown>, b: typeof a, isMap: boolean, depth: number): boolean {
    if (a.size !== b.size) return false;
    const left: unknown[] = [];
    const right: unknown[] = [];
    // An object key may match another that is equal to it, even where b has the very same key.
    const needsSearch = (key: unknown, other: typeof a): boolean =>
      isObject(key) && (isMap || !other.has(key));
    for (const entry of a.entries()) {
      const [key, value] = entry;
      if (needsSearch(key, b)) left.push(isMap ? entry : key);
      else if (!b.has(key) || (isMap && !this.#values(value, b.get(key), depth))) return false;
    }
    if (left.length === 0) return true;
    for (const entry of b.entries()) {
      if (needsSearch(entry[0], a)) right.push(isMap ? entry : entry[0]);
    }
    this.#debts.push([left, right, true]);
    return left.length === right.length;
  }
}

/** Whether objects of different prototypes are both plain, or one built-in class in two realms. */
function areAlikeAcrossRealms(a: Fields, b: Fields): boolean {
  if (kindOf(a) === "Plain") return true;
  const source = `${getPrototypeOf(a).constructor}`;
  return source.includes("[native code]") && source === `${getPrototypeOf(b)?.constructor}`;
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  let index = a.length;
  if (index !== b.length) return false;
  while (index > 0 && a[index - 1] === b[index - 1]) index--;
  return index === 0;
}
