/** The passwords in a URL and in clients' options, longest first so that none is hidden in part. */
export function findSecrets(url: URL | undefined, ...options: unknown[]): string[] {
  const found: unknown[] = url ? [url.password, decodeURIComponent(url.password)] : [];
  for (const source of [Object.fromEntries(url?.searchParams ?? []), ...options]) {
    const { password, sentinelPassword, tls, ssl } = Object(source);
    found.push(password, sentinelPassword, tls?.passphrase, ssl?.passphrase);
  }
  return found.filter((secret): secret is string => typeof secret === "string" && secret !== "")
    .sort((a, b) => b.length - a.length);
}
