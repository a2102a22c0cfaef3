// Prints what Deno has loaded late: after the import of the root, and after a use of each topic.
import Module from "node:module";

const { require } = Module.prototype;
const loaded = [];
Module.prototype.require = function (name) {
  if (this.filename?.endsWith("deferred.cjs") && name !== this.filename) loaded.push(name);
  return require.call(this, name);
};

await import("@haversack/util");
console.log(JSON.stringify(loaded));
await import("./use_deferred.mjs");
console.log(JSON.stringify(loaded.sort()));
