// HTML templates in which every value is escaped, unless it is itself a template.

import { escapeHtml } from "../../string/escape_html.ts";

/** HTML that is safe to send. */
export class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

/** A value in a template. `false` and `undefined` give nothing. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

/** The template tag. An attribute's value must be in double quotes. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.reduce((source, part, i) => source + toSource(values[i - 1]) + part));
}

function toSource(value: Content): string {
  if (value instanceof Markup) return value.source;
  if (typeof value === "object") return value.map(toSource).join("");
  return value === false || value === undefined ? "" : escapeHtml(String(value));
}
