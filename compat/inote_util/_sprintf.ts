// Old programs rely on how loosely the original filled templates: a missing argument is printed, a
// function is called for its value, names reach inherited properties, and "12" is a number.

import {
  formatNumber,
  formatValue,
  kindOf,
  type Placeholder,
  replacePlaceholders,
  splitPath,
} from "../../internal/printf.ts";
import { show } from "../../internal/show.ts";

const PATH = /^[a-z_]\w*(?:\.[a-z_]\w*|\[\d+\])*$/i;

/** Fills in a template, with the results of the `sprintf-js` package. */
export function vsprintf(template: string, args: readonly unknown[]): string {
  const fault = (cause: string): string => `Cannot fill in ${show(template)}: ${cause}`;
  let usesNames: boolean | undefined;
  let next = 0;
  return replacePlaceholders(template, (placeholder) => {
    const { text, type, path, position } = placeholder;
    if (!type || path && !PATH.test(path)) {
      throw new SyntaxError(fault(`the "%" at index ${placeholder.index} starts no placeholder`));
    }
    if ((usesNames ??= Boolean(path)) !== Boolean(path)) {
      throw new Error(fault("either all placeholders have names, or none"));
    }
    let value = args[path ? 0 : position ? position - 1 : next++];
    for (const name of path ? splitPath(path) : []) {
      if (value === undefined || value === null) {
        throw new Error(fault(`"${text}" reads "${name}" of ${value}`));
      }
      value = (value as Record<string, unknown>)[name];
    }
    if (typeof value === "function" && type !== "T" && type !== "v") value = value();
    if (kindOf(type) === "value") return formatValue(placeholder, value);
    if (type !== "o" && typeof value !== "number" && Number.isNaN(Number(value))) {
      throw new TypeError(fault(`"${text}" must be given a number, got ${show(value)}`));
    }
    return formatLoosely(placeholder, value);
  });
}

function formatLoosely(placeholder: Placeholder, value: unknown): string {
  const isWhole = kindOf(placeholder.type!) === "integer";
  const number = isWhole ? parseInt(String(value), 10) : parseFloat(String(value));
  // The sign is that of the value as it came, so -0.5 gives "-0", and NaN "-NaN".
  return formatNumber(placeholder, number, !(Number(value) >= 0));
}
