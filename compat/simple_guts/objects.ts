import { checkObject, refuse } from "../../internal/check.ts";
import { readKey } from "../../internal/read_path.ts";
import { setOwn } from "../../internal/set_own.ts";
import type { MergedPair } from "../../object/deep_merge.ts";
import { drain } from "../../object/drain.ts";

/** An object to copy properties from, or nothing. */
export type GutsSource = object | null | undefined;

/** `Target` with the properties of each of `Sources` copied over it, one level further if `Deep`. */
export type GutsExtended<Target, Sources extends readonly unknown[], Deep = false> = Sources extends
  readonly [infer Source, ...infer Rest] ? GutsExtended<
    Source extends object ? [keyof Target & keyof Source] extends [never] ? Target & Source
      : string extends keyof Target ? Target & Source
      :
        & { [K in keyof Target as K extends keyof Source ? never : K]: Target[K] }
        & { [K in keyof Source as K extends keyof Target ? never : K]: Source[K] }
        & {
          [K in keyof Target & keyof Source]: Deep extends true ? MergedPair<Target[K], Source[K]>
            : Source extends Record<K, unknown> ? Source[K]
            : Target[K] | Required<Source>[K];
        }
      : Target,
    Rest,
    Deep
  >
  : Sources extends readonly [] ? Target
  : Target & Partial<NonNullable<Sources[number]>>;

/** The members of a namespace that work on objects. */
export interface GutsObjects {
  /**
   * Copies the own properties of `sources`, from left to right, to `target` or, without one, to a
   * new object. Modern counterpart: `Object.assign`.
   */
  extend<Target extends GutsSource, Sources extends GutsSource[]>(
    target: Target,
    ...sources: Sources
  ): GutsExtended<Target extends object ? Target : object, Sources>;
  /**
   * With `deep`, two objects under one key are merged too, for one level only. Arrays, dates and
   * the global object are never merged, and no source is changed. Modern counterpart: `deepMerge`
   * in `object`.
   */
  extend<Deep extends boolean, Target extends GutsSource, Sources extends GutsSource[]>(
    deep: Deep,
    target: Target,
    ...sources: Sources
  ): GutsExtended<Target extends object ? Target : object, Sources, Deep>;
  /** As `extend`, into a new object. Modern counterpart: `{ ...a, ...b }`. */
  descend<Sources extends GutsSource[]>(...sources: Sources): GutsExtended<object, Sources>;
  /** As `extend` with `deep`, into a new object. Modern counterpart: `deepMerge` in `object`. */
  descend<Deep extends boolean, Sources extends GutsSource[]>(
    deep: Deep,
    ...sources: Sources
  ): GutsExtended<object, Sources, Deep>;
  /** Deletes an object's own properties, and returns it. Modern counterpart: `drain` in `object`. */
  drain<T extends GutsSource>(object: T): Partial<T>;
  /**
   * Makes an object that inherits from `base`, with the own properties of `sources`. Modern
   * counterpart: `Object.create` and `Object.assign`.
   */
  object<Base extends object | null, Sources extends GutsSource[]>(
    base: Base,
    ...sources: Sources
  ): GutsExtended<Base extends object ? Base : object, Sources>;
}

export const objects: GutsObjects = {
  extend(...args: unknown[]): never {
    const deep = typeof args[0] === "boolean" && args.shift() === true;
    const target = args.shift() ?? {};
    if (!hasProperties(target)) refuse("extend", "target", "an object, null or undefined", target);
    return assign(target, args, deep) as never;
  },

  descend(...args: unknown[]): never {
    return assign({}, args, args[0] === true) as never;
  },

  drain(object) {
    if (typeof object === "function") {
      for (const key of Object.keys(object)) Reflect.deleteProperty(object, key);
    } else if (object) drain(object);
    return object;
  },

  object(base, ...sources) {
    if (base !== null && typeof base !== "function") checkObject("inherit", "base", base);
    // Defined and not assigned, so that a frozen base can be overridden.
    return Object.create(base, Object.getOwnPropertyDescriptors(assign({}, sources, false)));
  },
};

function assign(target: object, sources: readonly unknown[], deep: boolean): object {
  /** The keys whose values belong to a source, and so must be copied before a merge. */
  const borrowed = new Set<string>();
  for (const source of sources) {
    if (!hasProperties(source)) continue;
    for (const [key, value] of Object.entries(source)) {
      const present = deep ? readKey(target, key) : undefined;
      if (!isMergeable(present) || !isMergeable(value)) {
        setOwn(target, key, value);
        if (deep) borrowed.add(key);
      } else if (borrowed.delete(key) || !Object.hasOwn(target, key)) {
        setOwn(target, key, objects.object(Object.getPrototypeOf(present), present, value));
      } else {
        assign(present, [value], false);
      }
    }
  }
  return target;
}

function hasProperties(value: unknown): value is object {
  return Object(value) === value;
}

function isMergeable(value: unknown): value is object {
  return value !== globalThis && Object.prototype.toString.call(value) === "[object Object]";
}
