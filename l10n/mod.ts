/**
 * Choosing a user's language, and writing messages in it.
 *
 * ```ts
 * import { createLocalizer, matchLocale } from "@haversack/util/l10n";
 * import assert from "node:assert/strict";
 *
 * const catalogs = { en: { hello: "Hello, %s" }, pt: { hello: "Olá, %s" } };
 * const locale = matchLocale("pt-BR,en;q=0.5", Object.keys(catalogs), "en");
 * const t = createLocalizer(catalogs, locale, { fallback: "en" });
 * assert.equal(t("hello", "Ana"), "Olá, Ana");
 * ```
 *
 * @module
 */

export * from "./create_localizer.ts";
export * from "./match_locale.ts";
export * from "./parse_accept_language.ts";
