import { ArrayUtil } from "./array_util.ts";
import { AsyncUtil } from "./async_util.ts";
import { Base64 } from "./base64.ts";
import { ColorUtil } from "./color_util.ts";
import { ComparatorUtil } from "./comparator_util.ts";
import { config } from "./config.ts";
import { DateUtil } from "./date_util.ts";
import { ErrorUtil } from "./error_util.ts";
import { ExceptionThrownError, TimeoutError } from "./errors.ts";
import { FileLogger } from "./file_logger.ts";
import { FileUtil } from "./file_util.ts";
import { IdUtil } from "./id_util.ts";
import { IOUtil, IoUtil } from "./io_util.ts";
import { L10nUtil } from "./l10n_util.ts";
import { LogUtil } from "./log_util.ts";
import { NetUtil } from "./net_util.ts";
import { NumberUtil } from "./number_util.ts";
import { MapUtil, ObjectUtil } from "./object_util.ts";
import { PasswordUtil } from "./password_util.ts";
import { RandomUtil } from "./random_util.ts";
import { Sequencer } from "./sequencer.ts";
import { SimpleCache } from "./simple_cache.ts";
import { Stopwatch } from "./stopwatch.ts";
import { StringUtil } from "./string_util.ts";
import { Util } from "./util.ts";
import { WebUtil } from "./web_util.ts";
import { WorkQueue } from "./work_queue.ts";
import { ZipUtil } from "./zip_util.ts";

/**
 * Every named export in one object, which is what `require("inote-util")` gave.
 *
 * @example
 * ```ts
 * import inote from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * assert.equal(inote.NumberUtil.to_int("42"), 42);
 * ```
 */
const inote: {
  ArrayUtil: typeof ArrayUtil;
  AsyncUtil: typeof AsyncUtil;
  Base64: typeof Base64;
  ColorUtil: typeof ColorUtil;
  ComparatorUtil: typeof ComparatorUtil;
  config: typeof config;
  DateUtil: typeof DateUtil;
  ErrorUtil: typeof ErrorUtil;
  ExceptionThrownError: typeof ExceptionThrownError;
  TimeoutError: typeof TimeoutError;
  FileLogger: typeof FileLogger;
  FileUtil: typeof FileUtil;
  IdUtil: typeof IdUtil;
  IOUtil: typeof IOUtil;
  IoUtil: typeof IoUtil;
  L10nUtil: typeof L10nUtil;
  LogUtil: typeof LogUtil;
  NetUtil: typeof NetUtil;
  NumberUtil: typeof NumberUtil;
  MapUtil: typeof MapUtil;
  ObjectUtil: typeof ObjectUtil;
  PasswordUtil: typeof PasswordUtil;
  RandomUtil: typeof RandomUtil;
  Sequencer: typeof Sequencer;
  SimpleCache: typeof SimpleCache;
  Stopwatch: typeof Stopwatch;
  StringUtil: typeof StringUtil;
  Util: typeof Util;
  WebUtil: typeof WebUtil;
  WorkQueue: typeof WorkQueue;
  ZipUtil: typeof ZipUtil;
} = {
  ArrayUtil,
  AsyncUtil,
  Base64,
  ColorUtil,
  ComparatorUtil,
  config,
  DateUtil,
  ErrorUtil,
  ExceptionThrownError,
  TimeoutError,
  FileLogger,
  FileUtil,
  IdUtil,
  IOUtil,
  IoUtil,
  L10nUtil,
  LogUtil,
  NetUtil,
  NumberUtil,
  MapUtil,
  ObjectUtil,
  PasswordUtil,
  RandomUtil,
  Sequencer,
  SimpleCache,
  Stopwatch,
  StringUtil,
  Util,
  WebUtil,
  WorkQueue,
  ZipUtil,
};

export default inote;
