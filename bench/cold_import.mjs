// @ts-check
// Prints how many milliseconds one import takes. Plain JavaScript, so that no loader is in the way.

import process from "node:process";

const start = performance.now();
await import(process.argv[2] ?? "");
console.log(performance.now() - start);
