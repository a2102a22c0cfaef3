// Imports an entry, and prints the URL of each file that is loaded for it.
import { register } from "node:module";
import process from "node:process";

register(`data:text/javascript,${encodeURIComponent(`
  import { writeSync } from "node:fs";
  export function load(url, context, next) {
    if (url.startsWith("file:")) writeSync(1, url + "\\n");
    return next(url, context);
  }
`)}`);
await import(process.argv[2]);
