import assert from "node:assert/strict";
import { test } from "node:test";
import { toRgbColor } from "./to_rgb_color.ts";

test("toRgbColor() takes channels or text", () => {
  assert.equal(toRgbColor([-0, 1.4, 255]), "rgb(0, 1, 255)");
  assert.equal(toRgbColor("#fff"), "rgb(255, 255, 255)");
});
