import { onServer, sharedServer, testBullmq } from "../tests/jobs/bullmq.ts";
import { testKills } from "../tests/jobs/kills.ts";
import { testJobBackend } from "../tests/jobs/suite.ts";
import { skip, startPostgres } from "../tests/support/postgres.ts";

const backend = onServer("on PostgreSQL", skip, sharedServer(startPostgres));

testJobBackend(backend);
testBullmq(backend);
testKills(backend);
