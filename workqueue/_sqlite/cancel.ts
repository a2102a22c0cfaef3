import { cancelled } from "../_jobs/outcome.ts";
import { finish } from "./jobs.ts";
import { unfinishedChildren } from "./parts.ts";
import { find } from "./queries.ts";
import { CANCELLED, type JobRow, type Scope } from "./schema.ts";

/** Cancels an unfinished job, its unfinished children, and theirs, and gives all of them. */
export function cancelFamily(scope: Scope, first: JobRow): JobRow[] {
  const family = [first];
  // Parents go first, so that no cancelled child makes its parent ready.
  for (const job of family) {
    finish(scope, job, CANCELLED, cancelled());
    if (!job.has_parts) continue;
    for (const id of unfinishedChildren(scope, job.row)) family.push(find(scope, id)!);
  }
  return family;
}
