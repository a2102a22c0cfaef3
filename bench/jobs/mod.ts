import type { Job } from "../job.ts";
import * as cache from "./cache.ts";
import * as everyday from "./everyday.ts";
import * as files from "./files.ts";
import * as logs from "./logs.ts";
import * as objects from "./objects.ts";
import * as scheduling from "./scheduling.ts";
import * as text from "./text.ts";
import * as zip from "./zip.ts";

export const JOBS: Record<string, Job> = {
  ...objects.jobs,
  ...everyday.jobs,
  ...cache.jobs,
  ...scheduling.jobs,
  ...text.jobs,
  ...logs.jobs,
  ...files.jobs,
  ...zip.jobs,
};
