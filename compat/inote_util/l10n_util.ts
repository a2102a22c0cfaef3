import { basename } from "node:path";
// Without this directive, JSR would install @types/sprintf-js for every user.
// @ts-types="sprintf-js"
import sprintf from "sprintf-js";
import { readJson } from "../../fs/read_json.ts";
import { stripExtension } from "../../fs/strip_extension.ts";
import { readHeader } from "../../internal/header.ts";
import { readKey } from "../../internal/read_path.ts";
import { parseAcceptLanguage } from "../../l10n/parse_accept_language.ts";
import { asObject } from "./_as_object.ts";
import { callBack, splitCallback } from "./_callback.ts";
import { legacyClass } from "./_legacy_class.ts";
import { list } from "./_list.ts";
import type { ResultCallback } from "./callback_types.ts";
import type { LsOptions } from "./file_options.ts";

/** A language in lower case, and its region in upper case. */
export type LocalePair = [language: string, region: string | null];

/** A request of Express, Node or `fetch`. */
export interface LocaleRequest {
  /** Gives a header by name. */
  header?(name: string): string | null | undefined;
  /** Used where there is no `header` method. */
  headers?: object | undefined;
}

/** The messages of each locale, by its name in lower case. */
export type L10nCatalogs = Record<string, Record<string, unknown>>;

/** Which files `load_l10n_files` reads, and how. */
export interface L10nFilesOptions extends LsOptions {
  /** The encoding of the files, such as `"windows-1252"`. Default: UTF-8 or UTF-16, as detected. */
  encoding?: string | undefined;
}

/** Locales and localised messages. */
export interface L10nUtil {
  /** Splits a language tag, or gives `null` if it is none. Modern: `Intl.Locale`. */
  parse_locale(tag: string | null | undefined): LocalePair | null;
  /** Lists Accept-Language as written, or gives `null` for none. Modern: `parseAcceptLanguage`. */
  identify_locales(request: LocaleRequest | null | undefined): LocalePair[] | null;
  /** Adds each missing bare language after its regions. Modern: `matchLocale` does it itself. */
  expand_locales(locales: readonly Readonly<LocalePair>[] | null | undefined): LocalePair[] | null;
  /** Does `identify_locales`, then `expand_locales`. Modern: `matchLocale` takes the request. */
  identify_and_expand_locales(request: LocaleRequest | null | undefined): LocalePair[] | null;
  /** Gives the key in `available` of the first locale that it has exactly. Modern: `matchLocale`. */
  match_locale<Default = null>(
    accepted: readonly Readonly<LocalePair>[] | null | undefined,
    available: object | null | undefined,
    default_value?: Default,
  ): string | Default;
  /**
   * Reads the JSON files in a folder. A region inherits the messages of its language. Requires
   * `allow-read`. Modern: `readJsonDir`.
   */
  load_l10n_files(dir: string | URL, callback: ResultCallback<L10nCatalogs>): void;
  /** The same, with the options of `FileUtil.ls`. */
  load_l10n_files(
    dir: string | URL,
    options: L10nFilesOptions | null | undefined,
    callback: ResultCallback<L10nCatalogs>,
  ): void;
  /**
   * Fills in a `sprintf` template, or gives `null` if there is none. The arguments may come as one
   * array. From a map of templates, the first argument chooses by its exact value, or else:
   *
   * - 0: `none` or `zero`; 1: `one` or `singular`
   * - any other number, and 0 without those: `2`, `many` or `plural`
   * - nullish: `null`; anything else: `not-null`
   * - failing those, `true` or `false` by its truth, and at last `other`
   *
   * Modern: `createLocalizer`.
   */
  localize(data: object | null | undefined, key: string, ...args: unknown[]): string | null;
  /** Gives `localize` for one set of messages. Modern: `createLocalizer`. */
  make_localizer(
    data: object | null | undefined,
  ): (key: string, ...args: unknown[]) => string | null;
  /** The class of this object. Modern: the `l10n` topic, which needs no instance. */
  L10nUtil: new () => L10nUtil;
  /** Makes another object like this one. Modern: the `l10n` topic, which needs no instance. */
  init(): L10nUtil;
}

/**
 * Locales and localised messages. Modern: the `l10n` topic.
 *
 * @example
 * ```ts
 * import { L10nUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * const catalogs = { de: { mail: { singular: "Ein Brief", plural: "%d Briefe" } } };
 * const wanted = L10nUtil.identify_and_expand_locales({ headers: { "accept-language": "de-AT" } });
 * assert.equal(L10nUtil.match_locale(wanted, catalogs, "en"), "de");
 * assert.equal(L10nUtil.localize(catalogs.de, "mail", 4), "4 Briefe");
 * ```
 */
export const L10nUtil: L10nUtil = /* @__PURE__ */ createDefault();

function createDefault(): L10nUtil {
  const Class: L10nUtil["L10nUtil"] = legacyClass({
    name: "L10nUtil",
    methods: [
      "parse_locale",
      "identify_locales",
      "expand_locales",
      "identify_and_expand_locales",
      "match_locale",
      "load_l10n_files",
      "localize",
      "make_localizer",
    ],
    create(self: L10nUtil) {
      self.L10nUtil = Class;
      // Not an arrow function, so that `new L10nUtil.init()` works too.
      self.init = function () {
        return new Class();
      };
      return {
        parse_locale: parseLocale,
        identify_locales: identifyLocales,
        expand_locales: expandLocales,
        identify_and_expand_locales: (request: LocaleRequest) =>
          self.expand_locales(self.identify_locales(request)),
        match_locale: matchLocale,
        load_l10n_files(dir: string | URL, ...rest: unknown[]) {
          const [[options], callback] = splitCallback(rest);
          callBack(callback, () => loadCatalogs(dir, options as L10nFilesOptions | undefined));
        },
        localize,
        make_localizer: (data: object) => (key: string, ...args: unknown[]) =>
          self.localize(data, key, ...args),
      };
    },
  });
  return new Class();
}

function parseLocale(text: string | null | undefined): LocalePair | null {
  const [tag] = parseAcceptLanguage(text, { maxHeaderLength: Infinity });
  if (tag === undefined) return null;
  const [, language, region] = /^(\w+)(?:-\w{4})?(?:-([A-Z]{2}|\d{3})\b)?/.exec(tag)!;
  return [language!, region ?? null];
}

function identifyLocales(request: LocaleRequest | null | undefined): LocalePair[] | null {
  const header = typeof request?.header === "function"
    ? request.header("accept-language")
    : readHeader("identify locales", request?.headers ?? {}, "accept-language");
  // One entry at a time, since a whole header would come back sorted by quality.
  const locales = (header ?? "").split(",").map(parseLocale).filter((pair) => pair !== null);
  return locales.length > 0 ? locales : null;
}

function expandLocales(locales: readonly LocalePair[] | null | undefined): LocalePair[] | null {
  if (!locales) return null;
  const bare = new Set(locales.filter(([, region]) => !region).map(([language]) => language));
  return locales.flatMap((pair, index): LocalePair[] => {
    const [language] = pair;
    if (bare.has(language) || locales[index + 1]?.[0] === language) return [pair];
    bare.add(language);
    return [pair, [language, null]];
  });
}

function matchLocale(
  accepted: readonly LocalePair[] | null | undefined,
  available: object | null | undefined,
  fallback: unknown = null,
): unknown {
  const fold = (tag: string): string => tag.toLowerCase().replaceAll("_", "-");
  const keys = new Map<string, string>();
  for (const [key, value] of Object.entries(available ?? {})) {
    if (value !== undefined && value !== null) keys.set(fold(key), key);
  }
  for (const [language, region] of accepted ?? []) {
    const key = keys.get(fold(region ? `${language}-${region}` : language));
    if (key !== undefined) return key;
  }
  return fallback;
}

async function loadCatalogs(dir: string | URL, options?: L10nFilesOptions): Promise<L10nCatalogs> {
  const pattern = options?.pattern ?? /.\.json$/;
  const files = await list(dir, { ...options, pattern, types: "file" });
  const own = new Map<string, object>();
  for (const file of files) {
    const document = await readJson(file, { encoding: options?.encoding });
    const name = stripExtension(basename(file)).toLowerCase();
    own.set(name, asObject("load messages", file, document));
  }
  return Object.fromEntries([...own].map(([name, messages]) => {
    const language = name.split(/[-_]/, 1)[0]!;
    return [name, { ...own.get(language), ...messages }];
  }));
}

function localize(data: object | null | undefined, key: string, ...rest: unknown[]): string | null {
  const args: unknown[] = rest.length === 1 && Array.isArray(rest[0]) ? rest[0] : rest;
  const entry = readKey(data, key);
  const template = typeof entry === "object"
    ? variantNames(args[0]).map((name) => readKey(entry, name) ?? null).find((t) => t !== null)
    : entry;
  if (template === undefined) return null;
  // Not the typed localizer, which throws for a missing argument where old programs printed on.
  if (args.length === 0) return String(template).replaceAll("%%", "%");
  // sprintf-js throws for a bigint, but takes its digits as a number.
  const values = args.map((arg) => typeof arg === "bigint" ? String(arg) : arg);
  return sprintf.vsprintf(String(template), values);
}

/** The keys under which a map of templates may hold the one for `value`, best first. */
function variantNames(value: unknown): string[] {
  if (value === undefined || value === null) return ["null", "false", "none", "other"];
  const exact = typeof value === "object" ? [] : [String(value)];
  const count = typeof value === "boolean" || value === "" ? NaN : Number(exact[0]);
  const byCount = Number.isNaN(count)
    ? []
    : count === 1
    ? ["one", "singular"]
    : [...count === 0 ? ["none", "zero"] : [], "2", "many", "plural"];
  return [...exact, ...byCount, "not-null", String(Boolean(value)), "other"];
}
