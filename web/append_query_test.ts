import assert from "node:assert/strict";
import { test } from "node:test";
import { appendQuery } from "./append_query.ts";

test("appendQuery() adds to the query, and keeps the rest as written", () => {
  const cases = {
    "": "?a=1",
    "/p": "/p?a=1",
    "/p?": "/p?a=1",
    "/p?a=0": "/p?a=0&a=1",
    "/p?z&": "/p?z&a=1",
    "/p?z=why?": "/p?z=why?&a=1",
    "/p#top?x": "/p?a=1#top?x",
    "HTTP://H/?z=a+b#c#d": "HTTP://H/?z=a+b&a=1#c#d",
  };
  for (const [url, expected] of Object.entries(cases)) {
    assert.equal(appendQuery(url, { a: 1 }), expected);
  }
});

test("appendQuery() changes nothing when there is nothing to add", () => {
  assert.equal(appendQuery("/p#top", { a: undefined }), "/p#top");
});

test("appendQuery() takes a URL without changing it, and nothing else but a string", () => {
  const url = new URL("https://example.com/#top");
  assert.equal(appendQuery(url, { a: 1 }), "https://example.com/?a=1#top");
  assert.equal(url.search, "");
  assert.throws(() => appendQuery(undefined, {}), /"url"/);
});
