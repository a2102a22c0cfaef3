import { type BackendDescription, contractOf } from "./harness.ts";
import { testManaging } from "./managing.ts";
import { testCrashing } from "./crashing.ts";
import { testOperating } from "./operating.ts";
import { testSteps } from "./steps.ts";
import { testRunning } from "./running.ts";
import { testScheduling } from "./scheduling.ts";
import { testSharing } from "./sharing.ts";

export type { BackendDescription, Storage } from "./harness.ts";

/** Registers the tests that every job backend must pass. See also `testKills`. */
export function testJobBackend(backend: BackendDescription): void {
  const contract = contractOf(backend);
  testRunning(contract);
  testManaging(contract);
  testScheduling(contract);
  testOperating(contract);
  testSteps(contract);
  if (!backend.setUp) return;
  testSharing(contract);
  testCrashing(contract);
}
