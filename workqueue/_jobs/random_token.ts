/** Text that nobody would choose by chance. `randomUUID` is missing from pages without HTTPS. */
export function randomToken(): string {
  const parts = crypto.getRandomValues(new Uint32Array(2));
  return Array.from(parts, (part) => part.toString(36).padStart(7, "0")).join("");
}
