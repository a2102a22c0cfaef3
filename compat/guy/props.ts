import { defineLazy } from "../../object/define_lazy.ts";

/** The attributes of the property that `def_oneoff` defines. Each is `true` by default. */
export interface GuyOneoffCfg {
  /** Whether `Object.keys` lists it. */
  enumerable?: boolean | undefined;
  /** Whether it can be assigned to. */
  writable?: boolean | undefined;
  /** Whether it can be deleted or defined anew, once it is computed. */
  configurable?: boolean | undefined;
}

/** The type of {@linkcode props}. Each function returns the object that it changed. */
export interface GuyProps {
  /** Defines a property. Modern counterpart: `Object.defineProperty`, which this is. */
  def<T extends object>(target: T, name: PropertyKey, cfg: PropertyDescriptor & ThisType<T>): T;
  /**
   * Defines a property that is not enumerable; a new one is read-only too. Modern counterpart:
   * `defineHidden` in `object`.
   */
  hide<T extends object, K extends PropertyKey, V>(
    target: T,
    name: K,
    value: V,
  ): T & Readonly<Record<K, V>>;
  /**
   * Defines a property whose value `make` computes when it is first read. Modern counterpart:
   * `defineLazy` in `object`.
   */
  def_oneoff<T extends object, K extends PropertyKey, V>(
    target: T,
    name: K,
    cfg: GuyOneoffCfg | null | undefined,
    make: (this: T) => V,
  ): T & Record<K, V>;
}

/**
 * Defines properties. Modern counterpart: the `object` topic.
 *
 * @example
 * ```ts
 * import { props } from "@haversack/util/compat/guy";
 * import assert from "node:assert/strict";
 *
 * const account = props.hide({ name: "Ada" }, "pin", 1815);
 * assert.deepEqual([Object.keys(account), account.pin], [["name"], 1815]);
 *
 * let runs = 0;
 * const app = props.def_oneoff({}, "table", { enumerable: true }, () => ++runs);
 * assert.deepEqual([runs, app.table, app.table], [0, 1, 1]);
 * ```
 */
export const props: GuyProps = {
  def: Object.defineProperty,

  hide: (target, name, value) =>
    Object.defineProperty(target, name, { enumerable: false, value }) as never,

  def_oneoff(target, name, cfg, make) {
    const { enumerable, writable = true, configurable = true } = cfg ?? {};
    const lazy = defineLazy(target, name, make, { enumerable });
    const { get, set } = Object.getOwnPropertyDescriptor(lazy, name)!;
    return Object.defineProperty(lazy, name, {
      get() {
        const value = get!.call(this);
        Reflect.defineProperty(this, name, { writable, configurable });
        return value;
      },
      set: writable ? set : undefined,
    });
  },
};
