// Which variables may be settings at all.

import { namesFile } from "../_merge/names.ts";
import { fold } from "../_merge/slot.ts";

/** What shells, terminals, Windows and npm set on their own, under names that a key might have. */
const SYSTEM = `
  APPDATA BROWSER COLOR COLORTERM COLUMNS COMPUTERNAME COMSPEC DISPLAY EDITOR GID GROUP HOME
  HOMEDRIVE HOMEPATH HOSTNAME HOSTTYPE INIT_CWD LANG LANGUAGE LINES LOCALAPPDATA LOGNAME MAIL NAME
  NODE OLDPWD OS OSTYPE PAGER PATH PATHEXT PROGRAMDATA PROGRAMFILES PROMPT PUBLIC PWD SESSIONNAME
  SHELL SHLVL SYSTEMDRIVE SYSTEMROOT TEMP TERM TMP TMPDIR UID USER USERDOMAIN USERNAME USERPROFILE
  VISUAL
`;

/** For a service named redis, Kubernetes sets `REDIS_PORT` to such a value, */
const SERVICE_LINK = /^(?:tcp|udp|sctp):\/\/[^/\s]+:\d+$/;
/** and these variables beside it. */
const SERVICE_DETAIL = /_(?:SERVICE_(?:HOST|PORT(?:_|$))|PORT(?:$|_\d+_(?:TCP|UDP|SCTP)))/;

let systemNames: Set<string> | undefined;

/** How the names and values of variables are read. */
export interface VariableRules {
  /** In upper case, with its underscore. */
  prefix: string | undefined;
  separator: "_" | "__";
  emptyAsUnset: boolean;
}

/** An environment variable that may be a setting. */
export interface Variable {
  name: string;
  /** The parts of the name after the prefix. */
  parts: string[];
  text: string;
  /** The `.env` file that has it. */
  file: string | undefined;
  /** Whether Kubernetes set it, to tell of a service. */
  isOfService: boolean;
}

/** Whether the system sets a variable of this name. */
export function isSystemName(name: string): boolean {
  systemNames ??= new Set(SYSTEM.trim().split(/\s+/));
  // Windows writes `Path`, but no system sets `path` or `user`.
  return systemNames.has(name.toUpperCase()) && name !== name.toLowerCase();
}

/** Whether a value is the address of a service, where its name promises a port. */
export function isServiceLink(text: string): boolean {
  return SERVICE_LINK.test(text);
}

/** The variables that may be settings, in an order that does not depend on the system's. */
export function selectVariables(
  env: Readonly<Record<string, string | undefined>>,
  { prefix, separator, emptyAsUnset }: VariableRules,
  file?: string,
): Variable[] {
  const sorted: [order: string, Variable][] = [];
  for (const [name, text] of Object.entries(env)) {
    // In a file, even `USER` is the user's own doing.
    const counts = prefix ? name.toUpperCase().startsWith(prefix) : file || !isSystemName(name);
    if (!counts || text === undefined || (emptyAsUnset && text === "")) continue;
    const key = prefix ? name.slice(prefix.length).replace(/^_/, "") : name;
    const parts = key.split(/__|[.:]/);
    if (parts.includes("")) continue;
    const end = name.search(SERVICE_DETAIL);
    const isOfService = end > 0 && isServiceLink(env[`${name.slice(0, end)}_PORT`] ?? "");
    const order = orderOf(separator === "_" ? key.split(/[_.:]+/) : parts, name);
    sorted.push([order, { name, parts, text: String(text), file, isOfService }]);
  }
  return sorted.sort(([a], [b]) => a < b ? -1 : 1).map(([, variable]) => variable);
}

/** Puts a whole before its parts, and item 9 before item 10. */
function orderOf(parts: readonly string[], name: string): string {
  return `${parts.map((part) => fold(part).padStart(10, "0")).join("\u0001")}\0${name}`;
}

/** The value of `CONFIG_FILE`. */
export function fileFromVariables(variables: readonly Variable[]): string | undefined {
  return variables.findLast(({ parts, text }) => text && namesFile(parts.join(".")))?.text;
}
