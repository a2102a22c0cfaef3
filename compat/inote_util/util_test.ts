import assert from "node:assert/strict";
import { test } from "node:test";
import {
  AsyncUtil,
  Base64,
  FileUtil,
  IdUtil,
  NumberUtil,
  StringUtil,
  Util,
  WebUtil,
} from "./mod.ts";

test("Util holds the very functions of the other objects", () => {
  for (const holder of [IdUtil, NumberUtil, StringUtil]) {
    for (const [name, member] of Object.entries(holder)) assert.equal(Util[name], member);
  }
  assert.equal(Util.fork, AsyncUtil.fork);
  assert.equal(Util.load_json_file_sync, FileUtil.load_json_file_sync);
  assert.equal(Util.remote_ip, WebUtil.remote_ip);
  assert.deepEqual([Util.b64e, Util.b64d], [Base64.encode, Base64.decode]);
  assert.deepEqual(Object.keys(Util).filter((name) => Util[name] === undefined), []);
});

test("Util has names of its own for some of them", () => {
  assert.equal(Util.get_funky_json({ p: { "@q": 1 } }, "p", "q"), 1);
  assert.equal(Util.gfj({ p: { $: 2 } }, "p"), 2);
  assert.deepEqual([Util.is_decimal("0.5"), Util.to_decimal("0.5")], [true, 0.5]);
});

test("version_satisfies() tests the given version, or the runtime's", () => {
  const { version_satisfies } = Util;
  assert.equal(version_satisfies("v3.1.4", "~3.1"), true);
  assert.equal(version_satisfies("3.2.0", "~3.1"), false);
  assert.equal(version_satisfies(">=20"), true);
  assert.equal(version_satisfies(null, "<20"), false);
  assert.equal(version_satisfies("latest", "*"), false);
  assert.equal(version_satisfies("3.1.4", "newish"), false);
});
