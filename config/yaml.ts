/**
 * YAML files for `loadConfig`.
 *
 * @module
 */

import { type ErrorCode, parseDocument, type YAMLError } from "yaml";
import { checkString } from "../internal/check.ts";
import { parseErrorAt } from "../internal/parse_error_at.ts";
import { noteBlank } from "./_files/blanks.ts";
import { noBreakSpaceHint } from "./_files/no_break_space.ts";
import { BLANK, expandNodes } from "./_files/yaml_nodes.ts";
import type { ConfigFormat } from "./types.ts";

const QUOTE_IT = "put the text in quotes";

/** The parser's own words for these quote the file, or speak of its programming interface. */
const CAUSES: Partial<Record<ErrorCode, string>> = {
  BAD_COLLECTION_TYPE: "this tag does not fit its value",
  BAD_DIRECTIVE: "this directive is not supported",
  BAD_DQ_ESCAPE: "this backslash starts no valid escape; write \\\\, or use single quotes",
  BAD_SCALAR_START: `a value cannot start with this character; ${QUOTE_IT}`,
  BLOCK_AS_IMPLICIT_KEY:
    `a key cannot be here; check the indentation, or if ": " is text, ${QUOTE_IT}`,
  MULTIPLE_DOCS: "a second document starts here, and a file may hold only one",
  NON_STRING_KEY: "a key must be text",
  RESOURCE_EXHAUSTION: "this is nested too deeply",
  TAB_AS_INDENT: "a tab cannot indent; use spaces",
  TAG_RESOLVE_FAILED: `this tag is unknown or does not fit its value; if "!" is text, ${QUOTE_IT}`,
};

/** For these, they are fixed sentences. */
const PLAIN: readonly ErrorCode[] = ["BAD_INDENT", "MISSING_CHAR", "MULTILINE_IMPLICIT_KEY"];

/**
 * Lets `loadConfig` read `.yaml` and `.yml` files.
 *
 * They are YAML 1.2, so `no`, `on` and `2024-02-29` are text. Anchors and the merge key `<<` work,
 * and aliases may stand for 100,000 values in all; more is a `LimitError`. An integer that a number
 * cannot hold is a bigint. A file or a section with nothing but comments changes no settings. A
 * repeated key, an unknown tag and a second document are a `ParseError`.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { loadConfig } from "@haversack/util/config";
 * import { yamlFormat } from "@haversack/util/config/yaml";
 * import assert from "node:assert/strict";
 *
 * // Reads config/config.yaml, if there is one.
 * const { value } = loadConfig({ defaults: { country: "SE" }, formats: [yamlFormat], args: [] });
 * assert.equal(value.country, "SE");
 * assert.deepEqual(yamlFormat.parse("country: NO"), { country: "NO" });
 * ```
 */
export const yamlFormat: ConfigFormat = { extensions: [".yaml", ".yml"], parse };

function parse(text: string): unknown {
  checkString("parse YAML", "text", text);
  // The parser does not take a lone CR for a line break, as the standard does.
  text = text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  const document = withoutEnvironment(() =>
    parseDocument(text, {
      // Named, so that it also holds under `%YAML 1.1`.
      schema: "core",
      merge: true,
      intAsBigInt: true,
      stringKeys: true,
      prettyErrors: false,
      // The parser's check takes quadratic time.
      uniqueKeys: false,
    })
  );
  // An unknown tag is only a warning, which would make `password: !abc` an empty string.
  const fault = document.errors[0] ??
    document.warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
  if (fault) {
    const [at] = fault.pos;
    const hint = noBreakSpaceHint(text, text.slice(0, at).split("\n").length);
    throw parseErrorAt(`Cannot parse YAML: ${causeOf(fault)}${hint}`, text, at);
  }
  expandNodes(document.contents, text);
  return document.toJS({ reviver: reviveBlank }) ?? {};
}

/**
 * The parser reads the variables `LOG_TOKENS` and `LOG_STREAM`. On Deno that needs a permission, and
 * if either is set, it prints the whole file, secrets included. So it is shown an empty environment.
 * No other code can see that, since parsing is synchronous and calls nothing of the user's.
 */
function withoutEnvironment<T>(run: () => T): T {
  const { process = {} } = globalThis as { process?: { env?: object } };
  const { env } = process;
  Reflect.set(process, "env", {});
  try {
    return run();
  } finally {
    Reflect.set(process, "env", env);
  }
}

function reviveBlank(this: object, key: unknown, value: unknown): unknown {
  if (value !== BLANK) return value;
  noteBlank(this, String(key));
  return null;
}

function causeOf({ code, message }: YAMLError): string {
  if (PLAIN.includes(code)) return message[0]!.toLowerCase() + message.slice(1);
  return CAUSES[code] ?? `this is not expected here; check the indentation, or ${QUOTE_IT}`;
}
