import type { Pg } from "./pg_types.ts";

/** The parameters of a URL that pg turns into its `ssl` option. */
const SSL_PARAMETERS = ["ssl", "sslmode", "sslcert", "sslkey", "sslrootcert", "sslnegotiation"];

/**
 * The options for a pool: what the URL says, and the rest from `options`. Given both, pg would let
 * even the missing parts of the URL replace the options.
 */
export function toPoolConfig(pg: Pg, url: URL, options: object): Record<string, unknown> {
  const config: Record<string, unknown> = { ...options };
  const parts = {
    user: decodeURIComponent(url.username),
    password: decodeURIComponent(url.password),
    host: decodeURIComponent(url.hostname).replace(/^\[(.+)\]$/, "$1"),
    port: url.port,
    database: decodeURI(url.pathname.slice(1)),
  };
  for (const [name, value] of [...Object.entries(parts), ...url.searchParams]) {
    if (value !== "") config[name] = value;
  }
  if (SSL_PARAMETERS.some((name) => url.searchParams.has(name))) {
    const { ssl } = new pg.Client({ connectionString: url.href });
    const mustVerify = url.searchParams.get("sslmode")?.startsWith("verify-");
    config.ssl = ssl && {
      ...tlsOptions(Object(options).ssl),
      ...mustVerify && { rejectUnauthorized: true },
      ...tlsOptions(ssl),
    };
  }
  return config;
}

/** pg makes `key` non-enumerable, to keep it out of logs. */
function tlsOptions(ssl: unknown): object {
  if (typeof ssl !== "object" || ssl === null) return {};
  return "key" in ssl ? { ...ssl, key: ssl.key } : ssl;
}
