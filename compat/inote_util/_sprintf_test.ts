import assert from "node:assert/strict";
import { test } from "node:test";
import original from "sprintf-js";
import { fc } from "../../tests/support/property.ts";
import { placeholders, templateValues } from "../../tests/support/templates.ts";
import { vsprintf } from "./_sprintf.ts";

function outcome(fill, template, args) {
  try {
    return fill(template, args);
  } catch (error) {
    return { threw: error.name };
  }
}

function assertSame(template, args) {
  assert.deepEqual(outcome(vsprintf, template, args), outcome(original.vsprintf, template, args));
}

test("vsprintf() agrees with sprintf-js on every placeholder and kind of value", () => {
  const property = fc.property(placeholders("%"), templateValues, (template, value) => {
    // The package trips over these two, which the next test shows as numbers.
    const trips = typeof value === "bigint" || /\.\d+g/.test(template) && typeof value !== "number";
    if (!trips) assertSame(template, [value]);
  });
  fc.assert(property, { numRuns: 20_000 });
});

test("vsprintf() takes a bigint or a numeral wherever it takes a number", () => {
  assert.equal(vsprintf("%d %s %.2g", [7n, 8n, "1.26"]), "7 8 1.3");
});

test("vsprintf() finds its arguments as sprintf-js does, and fails where that does", () => {
  class User {
    get name() {
      return "Bo";
    }
  }
  const args = [{ user: new User(), list: [1, null], now: () => 5 }, "b", 3];
  const pieces = "%s %j %2$s %3$03d %9$s %% é %(user.name)s %(list[1])s %(list[1].a)s %(now)d";
  const template = fc.array(fc.constantFrom(...pieces.split(" ")), { maxLength: 4 });
  fc.assert(
    fc.property(template, (parts) => {
      const [ours, theirs] = [vsprintf, original.vsprintf]
        .map((fill) => outcome(fill, parts.join(" "), args));
      assert.deepEqual(ours, theirs);
    }),
    { numRuns: 2000 },
  );
  for (const wrong of ["%", "5% z", "%0$s", "%()s", "%(1a)s", "%(a..b)s", "%(a b)s", "%.s"]) {
    assertSame(wrong, args);
    assert.throws(() => vsprintf(wrong, args), /starts no placeholder/);
  }
});
