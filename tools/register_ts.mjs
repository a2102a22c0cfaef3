// @ts-check
// `node --import ./tools/register_ts.mjs file.ts` runs TypeScript on Node 20.

import { register } from "node:module";
import process from "node:process";

process.setSourceMapsEnabled(true);
register("./ts_hooks.mjs", import.meta.url);
