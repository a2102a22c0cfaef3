/**
 * Makes the function that writes messages in one locale.
 *
 * @module
 */

import { checkFunction, checkObject, checkString, refuse } from "../internal/check.ts";
import { show } from "../internal/show.ts";
import { foldTag, intlTag, isTag, lineageOf } from "./_tag.ts";
import { fillTemplate, follow, toNumber } from "./_template.ts";

const ACTION = "create a localizer";

/**
 * The messages of one locale, by key. Each is a template, or a map of templates from which the
 * first argument chooses. `null` marks one that is not translated yet.
 */
export type MessageCatalog = Readonly<
  Record<string, string | Readonly<Record<string, string | null | undefined>> | null | undefined>
>;

/** Options for {@linkcode createLocalizer}. */
export interface LocalizerOptions {
  /** The locale, or locales in order, that supply the messages which the chosen one lacks. */
  fallback?: string | readonly string[] | undefined;
  /**
   * Gives the text for a key that no catalog has, or throws.
   *
   * @default {(key) => key}
   */
  onMissing?: ((key: string) => string) | undefined;
}

/**
 * Gives the message `key`, with `args` filled in. The result is plain text: escape it for HTML.
 *
 * It throws a `ParseError` for a template with a stray `%`, a `LimitError` for a width above 1,000
 * or more than 100 decimals, and a `TypeError` or `RangeError` for an argument that is missing, is
 * a function, or does not fit its placeholder.
 */
export type Localizer = (key: string, ...args: unknown[]) => string;

/** A catalog, and the locale whose plural rules apply to it. */
interface Source {
  catalog: MessageCatalog;
  locale: string;
  rules?: Intl.PluralRules;
}

/**
 * Makes the function that writes messages in one locale. That is cheap enough to do per request.
 *
 * A message is looked for in the locale, then its parents (`pt-BR` inherits from `pt`), then the
 * fallback. Case is ignored in locales, and `_` stands for `-`.
 *
 * Templates are those of `sprintf`: `%s`, `%d`, `%.2f`, `%2$s` for the second argument,
 * `%(user.name)s` for an own property of the first, and `%%` for a percent sign. Arguments are
 * never read as templates.
 *
 * From a map of templates, the first argument (or its `count`, if it is an object) chooses the one
 * under its exact value, or else under its `Intl.PluralRules` category, or else under `other`.
 *
 * @example
 * ```ts
 * import { createLocalizer } from "@haversack/util/l10n";
 * import assert from "node:assert/strict";
 *
 * const t = createLocalizer({
 *   en: { bye: "Goodbye, %(name)s" },
 *   pl: { files: { 0: "brak plików", one: "%d plik", few: "%d pliki", other: "%d plików" } },
 * }, "pl-PL", { fallback: "en" });
 *
 * assert.equal(t("files", 0), "brak plików");
 * assert.equal(t("files", 22), "22 pliki");
 * assert.equal(t("bye", { name: "Ola" }), "Goodbye, Ola");
 * ```
 *
 * @param catalogs The messages of each locale.
 * @param locale The language tag to write in, such as `matchLocale` gives.
 * @param options What to do about missing messages.
 * @returns The function `t(key, ...args)`.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function createLocalizer(
  catalogs: Readonly<Record<string, MessageCatalog>>,
  locale: string,
  options: LocalizerOptions = {},
): Localizer {
  checkObject(ACTION, "catalogs", catalogs);
  checkObject(ACTION, "options", options);
  const { fallback = [], onMissing = (key) => key } = options;
  checkFunction(ACTION, "onMissing", onMissing);
  const names = new Map(Object.keys(catalogs).map((name) => [foldTag(name), name]));

  const sourcesOf = (argument: string, tag: string): Source[] => {
    if (!isTag(tag)) refuse(ACTION, argument, 'a language tag such as "pt-BR"', tag, "string");
    const folded = foldTag(tag);
    return lineageOf(folded).flatMap((parent) => names.get(parent) ?? []).map((name) => {
      checkObject(ACTION, `catalogs.${name}`, catalogs[name]);
      return { catalog: catalogs[name]!, locale: folded };
    });
  };
  const sources = [
    ...sourcesOf("locale", locale),
    ...[fallback].flat().flatMap((tag) => sourcesOf("fallback", tag)),
  ];

  return (key, ...args) => {
    checkString("localize", "key", key);
    for (const source of sources) {
      const template = findTemplate(source, key, args[0]);
      if (template !== undefined) return fillTemplate(key, template, args);
    }
    return onMissing(key);
  };
}

function findTemplate(source: Source, key: string, first: unknown): string | undefined {
  let found = own(source.catalog, key);
  if (typeof found === "object" && !Array.isArray(found)) {
    const variants = found as object;
    const selector = typeof first === "object" && first ? follow(first, "count") : first;
    const isPrimitive = Object(selector) !== selector;
    found = (isPrimitive ? own(variants, String(selector)) : undefined) ??
      own(variants, pluralCategory(source, toNumber(selector))) ??
      own(variants, "other");
  }
  if (found === undefined || typeof found === "string") return found;
  return refuse(`localize ${show(key)}`, "message", "a template or a map of templates", found);
}

function own(object: object, key: string): unknown {
  if (!Object.hasOwn(object, key)) return undefined;
  return (object as Record<string, unknown>)[key] ?? undefined;
}

function pluralCategory(source: Source, count: number): string {
  if (Number.isNaN(count)) return "other";
  // For a language that Intl does not know, it would otherwise use the machine's own.
  source.rules ??= new Intl.PluralRules([intlTag(source.locale), "en"]);
  return source.rules.select(count);
}
