import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { normalizeUrl } from "./normalize_url.ts";

test("normalizeUrl() gives one spelling", () => {
  const cases = {
    "HTTP://Example.COM": "http://example.com/",
    " https://example.com:443/a/./b/../c d\n": "https://example.com/a/c%20d",
    "http://example.com/%7e%41%c3%a9é?%61=%2f#%62": "http://example.com/~A%C3%A9%C3%A9?a=%2F#b",
    "http://bücher.example/100%": "http://xn--bcher-kva.example/100%25",
    "http://example.com/%%32%65%%32%65/": "http://example.com/%252e%252e/",
  };
  for (const [url, expected] of Object.entries(cases)) assert.equal(normalizeUrl(url), expected);
});

test("normalizeUrl() keeps what a server could tell apart", () => {
  const url = "http://user:pw@www.example.com:8080/A//b%2Fc/?z=1&a=b+c&a#Top";
  assert.equal(normalizeUrl(new URL(url)), url);
});

test("normalizeUrl() sorts the query and drops the fragment when asked to", () => {
  const options = { sortQuery: true, stripFragment: true };
  assert.equal(normalizeUrl("/?b=2&a-b=0&a=x+y&b=1&c#top", options), "/?a=x+y&a-b=0&b=2&b=1&c");
  assert.equal(normalizeUrl("/p", options), "/p");
});

test("normalizeUrl() resolves against a base, and otherwise keeps a path a path", () => {
  assert.equal(normalizeUrl("../c", { base: "http://example.com/a/b/" }), "http://example.com/a/c");
  assert.equal(normalizeUrl("/a/../b c"), "/b%20c");
  assert.equal(normalizeUrl("/a/..//example.org"), "/.//example.org");
});

test("normalizeUrl() changes nothing the second time, and never moves a path to another host", () => {
  const unit = fc.constantFrom(..."/\\.%2eE5?#&= \té@", "%2e", "..", "%2f");
  fc.assert(
    fc.property(
      fc.constantFrom("/a/", "http://example.com/"),
      fc.string({ unit }),
      (start, rest) => {
        const url = normalizeUrl(start + rest);
        assert.equal(normalizeUrl(url), url);
        assert.equal(new URL(url, "http://example.com").host, "example.com");
      },
    ),
  );
});

test("normalizeUrl() gets through megabytes", () => {
  assert.equal(normalizeUrl(`/${"%61".repeat(400_000)}`), `/${"a".repeat(400_000)}`);
  assert.equal(normalizeUrl(`/${"\t".repeat(1e6)}a`), "/a");
});

test("normalizeUrl() refuses what it would have to guess at", () => {
  for (
    const url of [
      "",
      "example.com/a",
      "//example.com",
      "/\\example.com",
      "/\t/example.com",
      "http://",
    ]
  ) {
    assert.throws(() => normalizeUrl(url), { name: "RangeError", message: /"url"/ });
  }
  assert.throws(() => normalizeUrl("a", { base: "/b" }), /"base"/);
  assert.throws(() => normalizeUrl("http://", { base: "https://example.com" }), /"url"/);
  assert.throws(() => normalizeUrl(5), TypeError);
});
