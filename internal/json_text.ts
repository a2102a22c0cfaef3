import { show } from "./show.ts";

/** Well below the depth at which `JSON.stringify` overflows the stack, which varies by runtime. */
const MAX_DEPTH = 1000;

/** What JSON cannot carry, and the keys that lead to it, innermost first. */
interface Fault {
  found: string;
  keys: (string | number)[];
}

/**
 * Serialises a value that `JSON.parse` gives back unchanged, and refuses any other with a
 * `TypeError`: `Cannot <action>: "<name>.items[2]" must be a JSON value, got NaN`.
 *
 * A property that is `undefined` is left out, `-0` becomes `0`, and an array is its items alone.
 * `undefined` itself is refused.
 */
export function toJsonText(action: string, name: string, value: unknown): string {
  // A walk and a plain `stringify` cost less than a replacer, which also sees a Date too late.
  const fault = findFault(value, []);
  if (fault === undefined) return JSON.stringify(value);
  const path = name + fault.keys.reduceRight<string>((text, key) => text + formatKey(key), "");
  const shown = path.length > 200 ? `${path.slice(0, 200)}…` : path;
  throw new TypeError(`Cannot ${action}: "${shown}" must be a JSON value, got ${fault.found}`);
}

function findFault(value: unknown, parents: object[]): Fault | undefined {
  if (typeof value === "string" || typeof value === "boolean" || value === null) return undefined;
  if (typeof value !== "object") return Number.isFinite(value) ? undefined : fault(show(value));
  if (parents.includes(value)) return fault("a circular reference");
  if (parents.length === MAX_DEPTH) return fault(`more than ${MAX_DEPTH} levels of nesting`);
  if (!isPlain(value)) return fault(`an instance of ${value.constructor?.name || "a class"}`);
  if (typeof (value as { toJSON?: unknown }).toJSON === "function") {
    return fault("an object with a toJSON method");
  }
  parents.push(value);
  const found = Array.isArray(value) ? findInArray(value, parents) : findInObject(value, parents);
  parents.pop();
  return found;
}

function findInArray(items: unknown[], parents: object[]): Fault | undefined {
  for (let index = 0; index < items.length; index++) {
    const found = findFault(items[index], parents);
    if (found === undefined) continue;
    found.keys.push(index);
    return found;
  }
  return undefined;
}

function findInObject(object: object, parents: object[]): Fault | undefined {
  for (const key of Object.keys(object)) {
    const value = (object as Record<string, unknown>)[key];
    const found = value === undefined ? undefined : findFault(value, parents);
    if (found === undefined) continue;
    found.keys.push(key);
    return found;
  }
  for (const key of Object.getOwnPropertySymbols(object)) {
    if (Object.prototype.propertyIsEnumerable.call(object, key)) {
      return fault(`an object with the key ${show(key)}`);
    }
  }
  return undefined;
}

/** Whether an object or array, from any realm, is of no other class. */
function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  if (Array.isArray(value)) return Array.isArray(prototype);
  return prototype === Object.prototype || prototype === null ||
    (Object.getPrototypeOf(prototype) === null && Object.keys(prototype).length === 0);
}

function fault(found: string): Fault {
  return { found, keys: [] };
}

function formatKey(key: string | number): string {
  return typeof key === "string" && /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${show(key)}]`;
}
