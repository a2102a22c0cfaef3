import { testKills } from "../tests/jobs/kills.ts";
import { testJobBackend } from "../tests/jobs/suite.ts";
import { sqliteTest } from "../tests/support/sqlite.ts";
import { tempDir } from "../tests/support/temp_dir.ts";

const SQLITE = {
  name: "on SQLite",
  test: sqliteTest,
  setUp() {
    const dir = tempDir();
    const options = { path: dir.at("jobs.db") };
    return { ...dir, file: "workqueue/sqlite.ts", factory: "sqliteBackend", options };
  },
};

testJobBackend(SQLITE);
testKills(SQLITE);
