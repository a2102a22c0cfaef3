import assert from "node:assert/strict";
import { test } from "node:test";
import { parseColor } from "./parse_color.ts";

test("parseColor() reads each notation", () => {
  const texts = ["#f80", " #FF8800\n", "rgb(255,136,0)", "RGB( 255 , 135.5 , .1 )"];
  for (const text of [...texts, "rgb(255  136 0)", "rgb(100% 53.3% 0%)"]) {
    assert.deepEqual(parseColor(text), [255, 136, 0], text);
  }
});

test("parseColor() gives undefined for anything else", () => {
  const texts = [
    ...["", "red", "f80", "#f8", "#f80f", "#ff880080", "#ggg", null, undefined],
    ...["rgb()", "rgb(1,2)", "rgb(1,,3)", "rgb(1,2,3,4)", "rgb(1 2,3)", "rgb(1 2 3 / 1)"],
    ...["rgb(256,0,0)", "rgb(-1,0,0)", "rgb(101%,0,0)", "rgb(0x1,0,0)", "rgb(1,2,3)x"],
    ...[`rgb(1${" ".repeat(1e6)}x)`, `rgb(${"1".repeat(1e6)}x,0,0)`, "rgb(".repeat(250_000)],
  ];
  for (const text of texts) assert.equal(parseColor(text), undefined);
});

test("parseColor() refuses what is not text", () => {
  assert.throws(() => parseColor(255), { name: "TypeError", message: /"text" .* got 255/ });
});
