import process from "node:process";
import { omit } from "../../object/omit.ts";
import { pick } from "../../object/pick.ts";
import { satisfiesVersion } from "../../semver/satisfies_version.ts";
import { ArrayUtil } from "./array_util.ts";
import { AsyncUtil } from "./async_util.ts";
import { Base64 } from "./base64.ts";
import { ColorUtil } from "./color_util.ts";
import { ComparatorUtil } from "./comparator_util.ts";
import { DateUtil } from "./date_util.ts";
import { ErrorUtil } from "./error_util.ts";
import { FileUtil } from "./file_util.ts";
import { IdUtil } from "./id_util.ts";
import { NumberUtil } from "./number_util.ts";
import { ObjectUtil } from "./object_util.ts";
import { PasswordUtil } from "./password_util.ts";
import { RandomUtil } from "./random_util.ts";
import { StringUtil } from "./string_util.ts";
import { WebUtil } from "./web_util.ts";

/** The members of {@linkcode Util}. */
export interface Util
  extends
    ArrayUtil,
    ColorUtil,
    ComparatorUtil,
    DateUtil,
    ErrorUtil,
    IdUtil,
    NumberUtil,
    ObjectUtil,
    PasswordUtil,
    StringUtil,
    Omit<RandomUtil, "rng">,
    Pick<
      typeof AsyncUtil,
      "for_async" | "for_each_async" | "fork" | "throttled_fork" | "procedure"
    >,
    Pick<typeof FileUtil, "read_stdin_sync" | "load_json_file_sync" | "load_json_stdin_sync">,
    Pick<WebUtil, "remote_ip"> {
  /** Alias of `get_funky_json_path`. Modern: `getXmlPath`. */
  get_funky_json: ObjectUtil["get_funky_json_path"];
  /** Alias of `get_funky_json_path`. Modern: `getXmlPath`. */
  gfj: ObjectUtil["get_funky_json_path"];
  /** Alias of `is_float`. Modern: `parseDecimal`. */
  is_decimal: NumberUtil["is_float"];
  /** Alias of `to_float`. Modern: `parseDecimal`. */
  to_decimal: NumberUtil["to_float"];
  /** Alias of `Base64.encode`. Modern: `encodeBase64`. */
  b64e: Base64["encode"];
  /** Alias of `Base64.decode`. Modern: `decodeBase64`. */
  b64d: Base64["decode"];
  /** Whether `process.version` is in a range. Modern: `satisfiesVersion` and `runtimeVersion`. */
  version_satisfies(range: string): boolean;
  /** Whether a version is in a range; `false` if either is malformed. Modern: `satisfiesVersion`. */
  version_satisfies(version: string | null | undefined, range: string): boolean;
}

function versionSatisfies(first?: string | null, second?: string | null): boolean {
  const [version, range] = second === undefined || second === null
    ? [null, first]
    : [first, second];
  try {
    return satisfiesVersion(version ?? process.version, range!);
  } catch {
    return false;
  }
}

/**
 * The members of most other objects in one place. Modern: the root of `@haversack/util`.
 *
 * @example
 * ```ts
 * import { Util } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * assert.equal(Util.version_satisfies("2.4.1", "^2.1"), true);
 * assert.equal(Util.gfj({ book: { "@year": "1851" } }, "book", "year"), "1851");
 * assert.equal(Util.b64d(Util.b64e("tea")), "tea");
 * ```
 */
export const Util: Util = {
  ...ArrayUtil,
  ...ColorUtil,
  ...ComparatorUtil,
  ...DateUtil,
  ...ErrorUtil,
  ...IdUtil,
  ...NumberUtil,
  ...ObjectUtil,
  ...PasswordUtil,
  ...StringUtil,
  // A copy of `rng` would not follow `set_rng`.
  ...omit(RandomUtil, ["rng"]),
  ...pick(AsyncUtil, ["for_async", "for_each_async", "fork", "throttled_fork", "procedure"]),
  ...pick(FileUtil, ["read_stdin_sync", "load_json_file_sync", "load_json_stdin_sync"]),
  remote_ip: WebUtil.remote_ip,
  get_funky_json: ObjectUtil.get_funky_json_path,
  gfj: ObjectUtil.get_funky_json_path,
  is_decimal: NumberUtil.is_float,
  to_decimal: NumberUtil.to_float,
  b64e: Base64.encode,
  b64d: Base64.decode,
  version_satisfies: versionSatisfies,
};
