import assert from "node:assert/strict";
import { test } from "node:test";
import { readFileSync } from "node:fs";
import { captureOutput } from "../../process/capture_output.ts";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { FileLogger } from "./file_logger.ts";
import { LogUtil } from "./log_util.ts";
import { resultOf } from "./testdata/support.ts";

test("FileLogger appends formatted lines to its two files at once", async () => {
  using dir = tempDir({ "out.log": "old\n" });
  const logger = new FileLogger({ out_file: dir.at("out.log"), err_file: dir.at("err.log") });
  const { log, info, warn, error, err, is_closed, end } = logger;
  log("%s has %d", "Zoë", 2);
  info({ a: 1 });
  for (const write of [warn, error, err]) write("bad", 1);
  assert.equal(readFileSync(dir.at("out.log"), "utf8"), "old\nZoë has 2\n{ a: 1 }\n");
  assert.equal(readFileSync(dir.at("err.log"), "utf8"), "bad 1\n".repeat(3));
  assert.equal(is_closed(), false);
  await resultOf(end);
  assert.equal(is_closed(), true);
  await resultOf(logger.close);
});

test("FileLogger serves a LogUtil from one file, and the console once closed", () => {
  using dir = tempDir();
  const logger = new FileLogger({ out_file: dir.at("all.log") });
  const util = LogUtil.init({ logger, prefix: ">" });
  util.log("a");
  util.error("b");
  logger.close();
  assert.equal(captureOutput(() => util.log("c")).stdout, "> c\n");
  assert.equal(readFileSync(dir.at("all.log"), "utf8"), "> a\n> b\n");
});

test("FileLogger throws for a file that it cannot open", () => {
  using dir = tempDir();
  const options = { out_file: dir.at("out.log"), err_file: dir.at("none", "err.log") };
  assert.throws(() => new FileLogger(options), { code: "ENOENT" });
});
