import { checkObject, refuse } from "../internal/check.ts";

/** Checks the object, or function, and the key of a property that is about to be defined. */
export function checkProperty(object: object, key: PropertyKey): void {
  if (typeof object !== "function") checkObject("define a property", "object", object);
  if (!["string", "number", "symbol"].includes(typeof key)) {
    refuse("define a property", "key", "a string, number or symbol", key);
  }
}
