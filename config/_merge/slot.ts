import { readKey } from "../../internal/read_path.ts";
import { isPlainObject } from "../../object/is_plain_object.ts";
import { Mismatch } from "./mismatch.ts";
import { type Kind, kindOf, KINDS, type Shape, shapesOf } from "./shape.ts";

/** The most parts that a key may have. */
export const MAX_DEPTH = 100;

/** Whether a key can be an array index. */
export function isIndex(key: string): boolean {
  return /^(?:0|[1-9]\d*)$/.test(key);
}

/** The form in which `LOG_LEVEL`, `log-level` and `logLevel` are equal. */
export function fold(name: string): string {
  return name.replace(/(?<=[^_-])[_-]+/g, "").toLowerCase();
}

/** The names in `db.port` or `db:port`. */
export function splitKey(key: string): string[] {
  return key.split(/[.:]/);
}

/** A place in the settings, with what the lower layers and the schema say about it. */
export class Slot {
  readonly path: readonly string[];
  /** The places from the root down to this one. */
  readonly lineage: readonly Slot[];
  /** What the lower layers hold here, highest first. A `null` says nothing about the type. */
  readonly #samples: readonly unknown[];
  readonly shapes: readonly Shape[];

  constructor(samples: readonly unknown[], shapes: readonly Shape[], parent?: Slot, key = "") {
    this.path = parent ? [...parent.path, key] : [];
    this.lineage = [...parent?.lineage ?? [], this];
    this.#samples = samples.filter((sample) => sample !== undefined && sample !== null);
    this.shapes = shapes;
  }

  /** The types that a value may have here, the likeliest first; none if nothing is known. */
  get kinds(): Kind[] {
    const current = this.#samples.slice(0, 1).map(kindOf);
    const allowed = KINDS.filter((kind) => this.shapes.some((shape) => shape.kind === kind));
    if (allowed.every((kind) => kind === "null")) return current;
    return [...new Set([...allowed.filter((kind) => kind === current[0]), ...allowed])];
  }

  /** Whether the schema may take a value here that has none of these types. */
  get isOpen(): boolean {
    return this.shapes.some(({ kind }) => kind === "other");
  }

  /** The known keys below this place. */
  get keys(): string[] {
    const holders = [...this.#samples.filter(isPlainObject), ...this.shapes.map((s) => s.keys)];
    return [...new Set(holders.flatMap((holder) => Object.keys(holder ?? {})))];
  }

  /** Whether the keys here are the user's own words, such as header names, and not settings. */
  get isDictionary(): boolean {
    return this.path.length > 0 && this.kinds.includes("object") && this.keys.length === 0;
  }

  /** The known key that `name` stands for, in any case and with any word separators. */
  find(name: string): string | undefined {
    return this.findEach(name)[0];
  }

  /** Every known key that `name` may stand for. */
  findEach(name: string): string[] {
    if (isIndex(name) && this.kinds.includes("array")) return [name];
    const { keys } = this;
    const folded = fold(name);
    return keys.includes(name) ? [name] : keys.filter((key) => fold(key) === folded);
  }

  /** The place under `key`, whether or not anything is known about it. */
  child(key: string): Slot {
    const samples = this.#samples.flatMap((sample) => {
      // A new item is taken to be like the first.
      if (Array.isArray(sample)) return isIndex(key) ? [sample[Number(key)], sample[0]] : [];
      return isPlainObject(sample) ? [readKey(sample, key)] : [];
    });
    const shapes = this.shapes.flatMap(({ kind, keys, rest = [], document }) => {
      if (kind === "other") return shapesOf(true);
      const listed = readKey(keys, key);
      return (listed === undefined ? rest : [listed]).flatMap((each) => shapesOf(each, document));
    });
    return new Slot(samples, shapes, this, key);
  }

  /** The known place that a list of names stands for. */
  findAll(names: readonly string[]): Slot | undefined {
    return names.reduce<Slot | undefined>((slot, name) => {
      const key = slot?.find(name);
      return key === undefined ? undefined : slot?.child(key);
    }, this);
  }

  /** The place that a list of names stands for, with `toKey` spelling those that are not known. */
  reach(names: readonly string[], toKey: (name: string, parent: Slot) => string): Slot {
    if (names.length > MAX_DEPTH) throw new Mismatch([], `a key has over ${MAX_DEPTH} parts`);
    return names.reduce<Slot>(
      (slot, name) => slot.child(slot.find(name) ?? toKey(name, slot)),
      this,
    );
  }
}
