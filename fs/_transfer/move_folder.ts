import { constants } from "node:fs";
import { access, chmod, lstat } from "node:fs/promises";
import { dirname } from "node:path";
import { wrapError } from "../../errors/wrap_error.ts";
import { tempBeside } from "../../internal/system/beside.ts";
import { type Placement, requireFree, syncFolder } from "../../internal/system/draft.ts";
import { ignore, ignoreMissing } from "../../internal/system/ignore.ts";
import { rename } from "../../internal/system/patient.ts";
import { codeOf, withPath } from "../../internal/system/system_error.ts";
import { type CopyStep, notFolder, planCopy, requireOutside } from "./copy_plan.ts";
import { finishFolders, makeDrafts } from "./copy_steps.ts";
import { each } from "../_tree/each.ts";
import { discard } from "../_tree/remove.ts";

/** Moves a folder to a path outside it, whose parent exists. */
export async function moveFolder(from: string, to: string, placement: Placement): Promise<void> {
  const { action, overwrite, signal } = placement;
  const old = await lstat(to).catch(ignoreMissing);
  if (old) {
    if (!old.isDirectory()) throw notFolder(action, to);
    if (!overwrite) await requireFree(action, to);
    await requireOutside(action, from, to);
  }
  signal?.throwIfAborted();
  let remains: string[];
  try {
    remains = await replacing(old && to, () => rename(from, to, signal));
  } catch (error) {
    if (codeOf(error) !== "EXDEV") throw error;
    remains = await moveAcross(from, to, old && to, placement);
  }
  await each(remains, undefined, (path) =>
    discard(path).catch((error) => {
      throw wrapError(
        `Moved '${from}' to '${to}', but cannot remove the remains, '${path}'`,
        error,
      );
    }));
}

/** Renames `old` aside and runs `put`, restoring `old` if that fails. Gives what to remove. */
async function replacing(old: string | undefined, put: () => Promise<void>): Promise<string[]> {
  if (old === undefined) return await put().then(() => []);
  const aside = tempBeside(old);
  await rename(old, aside);
  try {
    await put();
  } catch (error) {
    await rename(aside, old);
    throw error;
  }
  return [aside];
}

async function moveAcross(
  from: string,
  to: string,
  old: string | undefined,
  placement: Placement,
): Promise<string[]> {
  const draft = tempBeside(to);
  const plan = await planCopy({ from, to, draft }, placement);
  await each(plan.levels.flat(), placement.signal, requireRemovable);
  const fidelity = { ...placement, keepsTimes: true, isMove: true };
  let source = tempBeside(from);
  try {
    await makeDrafts(plan, fidelity);
    await finishFolders(plan, "draft", fidelity);
    placement.signal?.throwIfAborted();
    const replaced = await replacing(old, async () => {
      await rename(draft, to).catch((error) => Promise.reject(withPath(error, to, draft)));
      await syncFolder(dirname(to));
      // The source goes in one step, so that it is whole or gone.
      await rename(from, source).catch(async (error) => {
        // A folder of a container's image can be removed, but not renamed.
        if (codeOf(error) === "EXDEV") return void (source = from);
        await rename(to, draft);
        throw error;
      });
    });
    return [source, ...replaced];
  } catch (error) {
    await discard(draft).catch(ignore);
    throw error;
  }
}

/** A folder can be emptied by its owner, who alone may set its mode, or by who may write to it. */
async function requireRemovable({ from, stats }: CopyStep): Promise<void> {
  await access(from, constants.W_OK).catch((error) =>
    chmod(from, stats.mode & 0o7777).catch(() => Promise.reject(error))
  );
}
