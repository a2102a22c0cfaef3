// @ts-check
// Calls one function of the built package, and prints the process's peak resident bytes.
// Plain JavaScript, so that no loader adds to them.

import process from "node:process";

const [name = "", ...args] = process.argv.slice(2);
const util = await import(new URL("../dist/node/mod.js", import.meta.url).href);
await util[name](...args, { maxBytes: Infinity });
console.log(process.resourceUsage().maxRSS * 1024);
