import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { releasedFile, skipWithoutRelease as skip } from "../tests/support/released.ts";
import { placeholders, templateValues } from "../tests/support/templates.ts";
import { fillTemplate } from "./_template.ts";

test("fillTemplate() gives what release 1.0 gave through sprintf-js", { skip }, async () => {
  const released = await import(releasedFile("l10n/_template.ts"));
  const templates = placeholders("%", "a %% %", "%2$", "%(a.b)");
  const property = fc.property(templates, templateValues, templateValues, (template, ...args) => {
    const [ours, theirs] = [fillTemplate, released.fillTemplate].map((fill) => {
      try {
        return fill("key", template, args);
      } catch (error) {
        // A cause is worded by the formatter or the engine.
        return { name: error.name, message: error.cause ? undefined : error.message };
      }
    });
    assert.deepEqual(ours, theirs);
  });
  fc.assert(property, { numRuns: 10_000 });
});
