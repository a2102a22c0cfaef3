// Calls one function of the package with arguments in JSON, and prints the longest time, in
// milliseconds, for which the event loop did not run.

import process from "node:process";
import { ours } from "./built.ts";

const [name, args] = process.argv.slice(2);
const call = ours[name as keyof typeof ours] as (
  ...args: unknown[]
) => Promise<unknown>;
// The runtime loads its fetch on first use.
await (await fetch("data:,")).arrayBuffer();

let longest = 0;
let last = performance.now();
const tick = (): void => {
  const now = performance.now();
  longest = Math.max(longest, now - last);
  last = now;
};
const timer = setInterval(tick, 1);
await call(...JSON.parse(args!));
tick();
clearInterval(timer);
console.log(longest);
