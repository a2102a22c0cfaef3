// Type-checked by bullmq_packages_test.ts: the real packages fit the backend's descriptions of them.

import * as bullmq from "bullmq";
import { Cluster, Redis } from "ioredis";
import pg from "pg";
import type * as Described from "../_bullmq/bullmq_types.ts";
import type { Pg } from "../_bullmq/postgres/pg_types.ts";
import type * as Ioredis from "../_bullmq/redis/ioredis_types.ts";

declare function fits<Description>(real: Description): void;
declare function valueOf<Type>(): Type;

/** The keys of `Options` that `Real` does not know. */
type Unknown<Options, Real> = Exclude<keyof Options, keyof Real>;

fits<Pg>(pg);
fits<Ioredis.Redis>(new Redis("", {}));
fits<Ioredis.Redis>(new Redis({}));
fits<Ioredis.Cluster>(new Cluster([]));

// These constructors take BullMQ's own classes, which no description can equal. So their instances
// and options are checked instead.
type Classes = "Queue" | "Worker" | "Job" | "PostgresConnection" | "PostgresQueueBackend";
fits<Omit<Described.Bullmq, Classes>>(bullmq);
fits<Described.Queue>(valueOf<bullmq.Queue>());
fits<Described.Job>(valueOf<bullmq.Job>());
fits<Described.PostgresConnection>(valueOf<bullmq.PostgresConnection>());
fits<Described.Backend>(valueOf<bullmq.PostgresQueueBackend>());
fits<bullmq.JobsOptions>(valueOf<Described.JobOptions>());
fits<bullmq.RepeatOptions>(valueOf<Described.Repeat>());
fits<Omit<bullmq.WorkerOptions, "connection">>(valueOf<Described.WorkerOptions>());
fits<never>(valueOf<Unknown<Described.JobOptions, bullmq.JobsOptions>>());
fits<never>(valueOf<Unknown<Described.WorkerOptions, bullmq.WorkerOptions>>());

declare class OpenWorker extends bullmq.Worker {
  lockManager: bullmq.Worker["lockManager"];
  moveToActive: bullmq.Worker["moveToActive"];
  handleCompleted: bullmq.Worker["handleCompleted"];
}
fits<Described.Worker>(valueOf<OpenWorker>());
