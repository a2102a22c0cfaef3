import assert from "node:assert/strict";
import { test } from "node:test";
import { ColorUtil } from "./color_util.ts";

const { hex_to_rgb_string, hex_to_rgb_triplet, rgb_string_to_triplet } = ColorUtil;
const { rgb_to_hex, rgb_triplet_to_string } = ColorUtil;

test("the hex readers take six digits, with or without #", () => {
  assert.deepEqual(hex_to_rgb_triplet("\tFF8001\n"), [255, 128, 1]);
  assert.equal(hex_to_rgb_string("#ff8001"), "rgb(255,128,1)");
  for (const bad of ["#f80", "#ff80011", "rgb(1,1,1)", 112233, undefined]) {
    assert.equal(hex_to_rgb_triplet(bad), null);
    assert.equal(hex_to_rgb_string(bad), null);
  }
});

test("rgb_string_to_triplet() forgives case and spaces", () => {
  assert.deepEqual(rgb_string_to_triplet("\nRgb  (9 ,80,  7)\n"), [9, 80, 7]);
  const long = `${" ".repeat(1e6)}rgb${" ".repeat(1e6)}x`;
  for (const bad of ["rgb(9,8)", "rgb(256,0,0)", "#090807", null, long]) {
    assert.equal(rgb_string_to_triplet(bad), null);
  }
});

test("the writers take three channels, an array or rgb() text", () => {
  for (const args of [[0, 16, 250], [[0, 16, 250]], ["0", "16", "250"], ["rgb(0, 16, 250)"]]) {
    assert.equal(rgb_to_hex(...args), "#0010fa");
    assert.equal(rgb_triplet_to_string(...args), "rgb(0,16,250)");
  }
  for (const args of [[], [null], [4, 5], [4, null, 6], [-1, 0, 0], ["teal"]]) {
    assert.equal(rgb_to_hex(...args), null);
    assert.equal(rgb_triplet_to_string(...args), null);
  }
});
