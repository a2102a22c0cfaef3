import assert from "node:assert/strict";
import { test } from "node:test";
import { getXmlPath } from "./get_xml_path.ts";

test("getXmlPath() finds elements, attributes and text", () => {
  for (const a of [{ b: "v" }, { "@b": "v" }, { b: { $: "v" } }, { b: "v", "@b": "w", $: "x" }]) {
    assert.equal(getXmlPath({ a }, "a.b"), "v");
  }
});

test("getXmlPath() falls back where the path leads nowhere", () => {
  for (const path of ["b", "a.length", "constructor"]) {
    assert.equal(getXmlPath({ a: "t" }, path, 9), 9);
  }
});
