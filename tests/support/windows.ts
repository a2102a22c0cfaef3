import process from "node:process";
import { noteSkip } from "./programs.ts";

/** Whether the tests run on Windows, be it real or under Wine. */
export const isWindows: boolean = process.platform === "win32";

/** Whether the tests run on Node for Windows under Wine. */
export const isWine: boolean = isWindows && process.env.UNDER_WINE !== undefined;

/** The `skip` option of a test that cannot hold on Windows: `skipOnWindows("it has no FIFOs")`. */
export function skipOnWindows(reason: string): string | false {
  return isWindows && noteSkip(`on Windows, ${reason}`);
}

/** The `skip` option of a test that real Windows can run, but Wine cannot. */
export function skipUnderWine(reason: string): string | false {
  return isWine && noteSkip(`under Wine, ${reason}`);
}
