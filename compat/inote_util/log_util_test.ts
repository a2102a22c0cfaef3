import assert from "node:assert/strict";
import { test } from "node:test";
import process from "node:process";
import { runScript } from "../../tests/support/child.ts";
import { LogUtil } from "./log_util.ts";
import { oldSubclass } from "./testdata/support.ts";

function recorder(names = ["log", "info", "warn", "error"]) {
  const logger = { lines: [] };
  for (const name of names) {
    logger[name] = function (...args) {
      this.lines.push([name, ...args]);
    };
  }
  return logger;
}

test("LogUtil passes the time, the process id and the prefix as leading arguments", () => {
  const targets = {
    log: "log",
    info: "info",
    warn: "warn",
    error: "error",
    err: "error",
    debug: "log",
  };
  for (const [name, target] of Object.entries(targets)) {
    const logger = recorder();
    const util = LogUtil.init({ logger, prefix: "db", debug: true });
    for (const method of [util[name], util[`t${name}`], util[`tp${name}`]]) method("up", 1);
    const [plain, timed, full] = logger.lines;
    assert.deepEqual(plain, [target, "db", "up", 1]);
    assert.match(timed[1], /^\[\d{4}-\d\d-\d\dT[\d:.]{12}Z\]$/);
    assert.deepEqual(timed.toSpliced(1, 1), plain);
    assert.deepEqual(full.toSpliced(1, 1), [target, `[p:${process.pid}]`, "db", "up", 1]);
  }
});

test("LogUtil drops debug lines by default, and takes err for error", () => {
  const logger = recorder(["log", "err"]);
  const util = LogUtil.init({ logger });
  for (const name of ["debug", "tdebug", "tpdebug", "error"]) util[name](name);
  assert.deepEqual(logger.lines, [["err", "error"]]);
});

test("every way to make a LogUtil gives a new one", () => {
  const logger = recorder();
  const options = { logger };
  const made = [
    new LogUtil.LogUtil(options),
    new LogUtil.constructor(options),
    new LogUtil.init(options),
    LogUtil.LogUtil(options),
    new (oldSubclass(LogUtil.LogUtil))(options),
  ];
  for (const util of made) {
    assert.ok(util !== LogUtil && util instanceof LogUtil.LogUtil);
    util.log("hi");
  }
  assert.equal(logger.lines.length, 5);
});

test("LogUtil writes to the console where the logger has no method", async () => {
  const { stdout, stderr } = await runScript(`
    import { LogUtil } from "@/compat/inote_util/log_util.ts";
    LogUtil.init({ prefix: "own", logger: { log() {} } }).warn("careful");
    LogUtil.log("plain");
    LogUtil.err("bad");
  `);
  assert.deepEqual([stdout, stderr], ["plain\n", "own careful\nbad\n"]);
});

test("the debug methods write through the log methods, replaced or not", () => {
  const logger = LogUtil.init({ debug: true });
  const lines = [];
  for (const name of ["log", "tlog", "tplog"]) logger[name] = (text) => lines.push(name + text);
  for (const name of ["debug", "tdebug", "tpdebug"]) logger[name]("!");
  assert.deepEqual(lines, ["log!", "tlog!", "tplog!"]);
});
