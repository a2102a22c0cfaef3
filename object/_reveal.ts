import { type Fields, isObject } from "./_kind.ts";

/**
 * What an instance shows of the state that it keeps out of its properties: the result of its
 * `toJSON`, or else of a `valueOf` or `toString` of its class. `undefined` if it shows nothing.
 */
export function reveal(instance: Fields): unknown {
  for (const name of ["toJSON", "valueOf", "toString"]) {
    try {
      const shown = (instance[name] as (() => unknown) | undefined)?.();
      // The methods of `Object` give the instance itself, and its tag.
      const isNews = isObject(shown)
        ? Object.getPrototypeOf(shown) !== Object.getPrototypeOf(instance)
        : shown !== undefined && shown !== {}.toString.call(instance);
      if (isNews) return shown;
    } catch {
      // Some classes forbid `valueOf`, to keep `<` from being used on them.
    }
  }
}
