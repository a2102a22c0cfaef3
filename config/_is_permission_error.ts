/** Whether the runtime refused an action for lack of a flag, such as Deno's `--allow-env`. */
export function isPermissionError(error: unknown): boolean {
  const { name, code } = Object(error);
  return name === "NotCapable" || code === "ERR_ACCESS_DENIED";
}
