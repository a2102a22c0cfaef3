import type { Bullmq } from "../bullmq_types.ts";
import { loadPg } from "../packages.ts";
import { findSecrets } from "../secrets.ts";
import type { Server } from "../store.ts";
import { toPoolConfig } from "./config.ts";
import { Pool } from "./pool.ts";
import { openPostgresStore } from "./store.ts";

/** The PostgreSQL that a URL leads to, with further options for the pool. */
export function postgresServer(url: URL, options: object | undefined, schema: string): Server {
  return {
    label: url.host ? `PostgreSQL at ${url.host}` : "PostgreSQL",
    client: "pg",
    secrets: findSecrets(url, options),
    async load() {
      const library = await loadPg();
      const config = toPoolConfig(library, url, options ?? {});
      return (context) => {
        const pool = new Pool(library, config, schema, context);
        return {
          isReady: () => true,
          isOutage: (error) => pool.isOutage(error),
          persist: (task) => pool.persist(task),
          reconnect: pool.dropIdle,
          async open() {
            await migrate(context.bullmq, pool, schema);
            return await openPostgresStore(pool, context);
          },
          close: () => pool.close(),
        };
      };
    },
  };
}

/** Creates or updates BullMQ's tables, but only if need be: that takes rights which use does not. */
async function migrate(bullmq: Bullmq, pool: Pool, schema: string): Promise<void> {
  const version = await pool.use((sql) => bullmq.assertSchemaCompatibility(sql, schema))
    .catch((error) => {
      if (error instanceof bullmq.SchemaMigrationRequiredError) return 0;
      throw error;
    });
  if (version >= bullmq.LATEST_SCHEMA_VERSION) return;
  // A migration may take any time, and must not be cut off as silent.
  await pool.use((sql) => bullmq.runMigrations(sql, schema), Infinity);
}
