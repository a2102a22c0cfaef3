// What the file system of a test's platform can do.

import { isWindows, isWine, skipOnWindows, skipUnderWine } from "./windows.ts";

/** Whether symbolic links can be made. */
export const hasLinks: boolean = !isWine;

/** Whether files have POSIX permission bits. */
export const hasModes: boolean = !isWindows;

/** The options of a test that is about symbolic links. */
export const NEEDS_LINKS: { skip: string | false } = {
  skip: skipUnderWine("links cannot be made"),
};

/** The options of a test that is about POSIX modes, owners or named pipes. */
export const NEEDS_POSIX: { skip: string | false } = {
  skip: skipOnWindows("files have no POSIX modes, and there are no FIFOs"),
};
