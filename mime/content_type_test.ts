import assert from "node:assert/strict";
import { test } from "node:test";
import { contentType } from "./content_type.ts";

test("contentType() adds the charset to text and JSON alone", () => {
  for (
    const [name, expected] of Object.entries({
      "site/😀.HTML": "text/html; charset=utf-8",
      ".js": "text/javascript; charset=utf-8",
      "json": "application/json; charset=utf-8",
      "app.webmanifest": "application/manifest+json; charset=utf-8",
      "logo.svg": "image/svg+xml",
      "a.tar.gz": "application/gzip",
    })
  ) assert.equal(contentType(name), expected);
});

test("contentType() gives nothing for an unknown name, and refuses what is no name", () => {
  for (const name of ["", "a.", "__proto__", "constructor", "docs/html"]) {
    assert.equal(contentType(name), undefined);
  }
  assert.throws(() => contentType(NaN), /"nameOrExtension" must be a string, got NaN/);
});

test("contentType() takes a media type, and tells it from a path", () => {
  for (
    const [type, expected] of Object.entries({
      "text/html": "text/html; charset=utf-8",
      "Text/HTML;Charset=latin1": "text/html; charset=latin1",
      "text/csv; header=present": "text/csv; header=present; charset=utf-8",
      "text/event-stream": "text/event-stream; charset=utf-8",
      "application/vnd.api+json": "application/vnd.api+json; charset=utf-8",
      "image/png": "image/png",
      "text/logo.png": "image/png",
      "text/notes.unknown": undefined,
      "text/README": undefined,
      "text/html; a=b\r\nSet-Cookie: c": undefined,
    })
  ) assert.equal(contentType(type), expected, type);
});
