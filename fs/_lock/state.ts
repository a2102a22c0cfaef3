// What the locks of a process share. It is kept apart because the npm build cannot join a module
// that has state, or any that it imports, into its topic's module.

/** A process. */
export interface ProcessId {
  /** Equal for processes that see the same ids: one machine, one container. `"0"` if unknown. */
  scope: string;
  pid: number;
  /** When it started, which tells it from a later one with its id. `"0"` if unknown. */
  start: string;
}

/** The state of this process's locks. */
export const state: {
  /** By path, the last call in line. Only the first call of a line looks at the disk. */
  lines?: Map<string, Promise<unknown>>;
  /** The lock that this process last got with a ticket, and when. */
  lastTurn?: { folder: string; start: number };
  ownId?: Promise<ProcessId>;
} = {};
