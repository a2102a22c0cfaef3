import assert from "node:assert/strict";
import { test } from "node:test";
import { once } from "node:events";
import { createServer } from "node:net";
import process from "node:process";
import { serve } from "../../tests/support/http.ts";
import { NetUtil } from "./net_util.ts";
import { errorOf, resultOf } from "./testdata/support.ts";

const { normalize_url, random_port, get_unused_port, is_port_in_use, get_pid } = NetUtil;

test("normalize_url() tidies a URL, and leaves other text alone", () => {
  assert.equal(normalize_url("HTTPS://Shop.Example:443/x y"), "https://shop.example/x%20y");
  assert.equal(normalize_url("docs/a.html"), "docs/a.html");
  assert.equal(normalize_url(null), null);
  assert.throws(() => normalize_url(5), TypeError);
});

test("random_port() stays in its range, and get_pid() names the process", () => {
  const draw = (...args) => Array.from({ length: 500 }, () => random_port(...args));
  assert.ok(draw().every((port) => Number.isInteger(port) && port >= 2000 && port < 3000));
  assert.deepEqual(new Set(draw(40, 2)), new Set([40, 41]));
  assert.equal(get_pid(), process.pid);
});

test("get_unused_port() gives a port that can be opened, with or without a callback", async () => {
  for (const find of [() => resultOf(get_unused_port), get_unused_port]) {
    const port = await find();
    const server = createServer().listen(port, "127.0.0.1");
    await once(server, "listening");
    assert.equal(server.address().port, port);
    await once(server.close(), "close");
  }
});

test("is_port_in_use() tells a taken port from a free one", async () => {
  await using server = await serve(() => {});
  assert.equal(await resultOf(is_port_in_use, new URL(server.url).port), true);
  assert.equal(await resultOf(is_port_in_use, await resultOf(get_unused_port)), false);
  assert.ok(await errorOf(is_port_in_use, 70_000) instanceof RangeError);
});
