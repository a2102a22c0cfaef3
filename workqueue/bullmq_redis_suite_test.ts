import { onServer, sharedServer, testBullmq } from "../tests/jobs/bullmq.ts";
import { testKills } from "../tests/jobs/kills.ts";
import { testJobBackend } from "../tests/jobs/suite.ts";
import { skip, startRedis } from "../tests/support/redis.ts";

const backend = onServer("on Redis", skip, sharedServer(startRedis));

testJobBackend(backend);
testBullmq(backend);
testKills(backend);
