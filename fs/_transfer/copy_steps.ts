import { constants } from "node:fs";
import {
  chmod,
  copyFile,
  lchown,
  lutimes,
  mkdir,
  readlink,
  symlink,
  utimes,
} from "node:fs/promises";
import process from "node:process";
import { type Placement, seal, toFileTime } from "../../internal/system/draft.ts";
import { gated } from "../../internal/system/gate.ts";
import { ignore } from "../../internal/system/ignore.ts";
import { ignoreUnsupported, withPath } from "../../internal/system/system_error.ts";
import type { CopyPlan, CopyStep } from "./copy_plan.ts";
import { each } from "../_tree/each.ts";
import { linkTypeFor } from "../_stat.ts";
import { copyWhole } from "./file.ts";

/** The system's own copy is the fastest, but cannot be stopped. Up to this size it is brief. */
const LARGEST_UNSTOPPABLE = 16 * 1024 * 1024;

/** What a copy keeps of its source, besides content and modes. */
export interface Fidelity extends Placement {
  keepsTimes: boolean;
  /** Whether the source will go: the copy then gets its owner too, and is flushed. */
  isMove: boolean;
}

/** Makes all of a plan at its drafts. The folders stay private and writable. */
export async function makeDrafts({ levels, files }: CopyPlan, fidelity: Fidelity): Promise<void> {
  const { signal } = fidelity;
  const make = (steps: CopyStep[], task: (step: CopyStep) => Promise<unknown>): Promise<void> =>
    each(steps, signal, (step) =>
      task(step).catch((error) => {
        throw error === signal?.reason ? error : withPath(error, step.to, step.draft);
      }));
  for (const level of levels) await make(level, ({ draft }) => mkdir(draft, 0o700));
  await make(
    files,
    (step) =>
      step.stats.isFile()
        ? gated(signal, () => makeFile(step, fidelity))
        : makeLink(step, fidelity),
  );
}

async function makeFile(step: CopyStep, fidelity: Fidelity): Promise<void> {
  const { from, draft, stats } = step;
  const { signal, keepsTimes, isMove } = fidelity;
  // A copy has a new owner, whose rights a set-user-ID bit would hand out.
  const mode = stats.mode & (isMove ? 0o7777 : 0o777);
  const kept = { mode, owner: isMove ? stats : undefined, times: keepsTimes ? stats : undefined };
  if ((signal && stats.size > LARGEST_UNSTOPPABLE) || stats.mode & 0o7000) {
    return await copyWhole(from, draft, { ...fidelity, ...kept });
  }
  // Deno copies in one native step only without flags. A draft's name is free, barring a collision.
  const isPlain = "deno" in process.versions && !step.mayCollide;
  await copyFile(from, draft, isPlain ? 0 : constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
  if (isMove) await seal(draft, kept);
  else if (keepsTimes) await setTimes(utimes, draft, stats);
}

async function makeLink({ from, draft, stats }: CopyStep, fidelity: Fidelity): Promise<void> {
  await symlink(await readlink(from), draft, await linkTypeFor(from));
  if (fidelity.isMove) await lchown(draft, stats.uid, stats.gid).catch(ignore);
  if (fidelity.keepsTimes) await setTimes(lutimes, draft, stats);
}

/** Sets the times and modes of the new folders. This comes last, as a mode may forbid writing. */
export async function finishFolders(
  { levels }: CopyPlan,
  place: "draft" | "to",
  { keepsTimes, isMove }: Fidelity,
): Promise<void> {
  for (const level of levels.toReversed()) {
    await each(level, undefined, async ({ [place]: path, stats }) => {
      // Windows cannot open a folder.
      if (isMove) await gated(undefined, () => seal(path, { owner: stats })).catch(ignore);
      if (keepsTimes) await setTimes(utimes, path, stats);
      await chmod(path, stats.mode & 0o7777).catch(ignoreUnsupported);
    });
  }
}

function setTimes(set: typeof utimes, path: string, stats: CopyStep["stats"]): Promise<void> {
  return set(path, toFileTime(stats.atimeMs), toFileTime(stats.mtimeMs)).catch(ignoreUnsupported);
}
