import { camelCase } from "../string/camel_case.ts";
import { convert } from "./_convert.ts";
import { namesFile } from "./_flags.ts";
import type { Layers } from "./_layers.ts";
import { fold, type Slot } from "./_slot.ts";

/** What shells, terminals, Windows and npm set on their own, under names that a key might have. */
const SYSTEM = `
  APPDATA BROWSER COLOR COLORTERM COLUMNS COMPUTERNAME COMSPEC DISPLAY EDITOR GID GROUP HOME
  HOMEDRIVE HOMEPATH HOSTNAME HOSTTYPE INIT_CWD LANG LANGUAGE LINES LOCALAPPDATA LOGNAME MAIL NAME
  NODE OLDPWD OS OSTYPE PAGER PATH PATHEXT PROGRAMDATA PROGRAMFILES PROMPT PUBLIC PWD SESSIONNAME
  SHELL SHLVL SYSTEMDRIVE SYSTEMROOT TEMP TERM TMP TMPDIR UID USER USERDOMAIN USERNAME USERPROFILE
  VISUAL
`;

/** An environment variable that may be a setting. */
export interface Variable {
  name: string;
  /** The parts of the name after the prefix. */
  parts: string[];
  text: string;
}

/** The variables that may be settings, in an order that does not depend on the system's. */
export function selectVariables(
  env: Readonly<Record<string, string | undefined>>,
  prefix: string | undefined,
): Variable[] {
  const system = new Set(SYSTEM.trim().split(/\s+/));
  const start = prefix && (prefix.endsWith("_") ? prefix : `${prefix}_`).toUpperCase();
  const variables: Variable[] = [];
  for (const [name, text] of Object.entries(env)) {
    const upper = name.toUpperCase();
    // Windows writes `Path`, but no system sets `path` or `user`.
    const counts = start
      ? upper.startsWith(start)
      : !system.has(upper) || name === name.toLowerCase();
    const key = start ? name.slice(start.length).replace(/^_/, "") : name;
    const parts = key.split(/__|[.:]/);
    if (counts && text !== undefined && !parts.includes("")) {
      variables.push({ name, parts, text: String(text) });
    }
  }
  return variables.sort((a, b) => sortKey(a) < sortKey(b) ? -1 : 1);
}

/** Puts a whole before its parts, and item 9 before item 10. */
function sortKey({ parts, name }: Variable): string {
  const padded = parts.map((part) => fold(part).padStart(10, "0"));
  return `${padded.join("\u0001")}\0${name}`;
}

/** The value of `CONFIG_FILE`. */
export function fileFromVariables(variables: readonly Variable[]): string | undefined {
  return variables.findLast(({ parts, text }) => text && namesFile(parts.join(".")))?.text;
}

/** Adds each variable as a layer. Only those with a prefix may bring new keys. */
export function addVariables(
  layers: Layers,
  root: Slot,
  variables: readonly Variable[],
  hasPrefix: boolean,
): void {
  for (const { name, parts, text } of variables) {
    const source = `environment variable ${name}` as const;
    layers.attempt(source, () => {
      const mayBeNew = hasPrefix && !namesFile(parts.join("."));
      const slot = mayBeNew ? root.reach(parts, toKey) : root.findAll(parts);
      if (slot) layers.set(source, slot, convert(text, slot));
    });
  }
}

function toKey(name: string, parent: Slot): string {
  if (!parent.isDictionary) return camelCase(name);
  return name === name.toUpperCase() ? name.toLowerCase() : name;
}
