import { createHash } from "node:crypto";
import { LimitError } from "../errors/limit_error.ts";
import { ValidationError } from "../errors/validation_error.ts";
import { ignore } from "../internal/system/ignore.ts";
import type { Attempt } from "./_attempt.ts";
import { codingsOf, sentLength } from "./_coding.ts";
import { parseHttpDate } from "./_http_date.ts";
import type { Origin, PartFile } from "./_part_file.ts";
import type { Plan } from "./_plan.ts";
import { partOf } from "./_range.ts";
import { Tally } from "./_tally.ts";

/** Offsets count the bytes as they are sent, so only an uncompressed body can be resumed. */
const UNCOMPRESSED = { "accept-encoding": "identity" };

/** Completes `part` and publishes it. After a failure, the part stays only if it can be resumed. */
export async function resume(attempt: Attempt, part: PartFile): Promise<void> {
  try {
    if (!await goOn(attempt, part)) await startOver(attempt, part);
    await part.publish(attempt.signal);
  } catch (error) {
    const isRefused = error instanceof ValidationError || error instanceof LimitError;
    if (isRefused || !await part.find().catch(ignore)) await part.remove().catch(ignore);
    throw error;
  }
}

/** Completes what an earlier try left. Gives `false` if that has to be thrown away. */
async function goOn(attempt: Attempt, part: PartFile): Promise<boolean> {
  const { plan, signal } = attempt;
  const found = await part.find();
  if (found === undefined) return false;
  let { origin } = found;
  if (plan.sha256 !== undefined && (origin.sha256 ?? plan.sha256) !== plan.sha256) return false;
  if (origin.url !== fingerprint(plan.url)) {
    if (plan.sha256 === undefined) return false;
    origin = byChecksumAlone(origin, plan);
  }
  // A complete part asks for its last byte again, to learn whether the file has changed.
  const offset = Math.min(found.length, (origin.size ?? Infinity) - 1);
  if (!(offset > 0) || (!origin.validator && plan.sha256 === undefined)) return false;

  const tally = new Tally(plan, signal, origin.size ?? undefined);
  if (plan.sha256 === undefined) tally.loaded = offset;
  else {
    for await (const chunk of part.read(offset)) {
      signal.throwIfAborted();
      tally.add(chunk);
    }
  }
  // A server may send less than it is asked for.
  do {
    const outcome = await fetchRest(attempt, part, origin, tally);
    if (outcome !== "appended") return outcome === "replaced";
  } while (tally.loaded < tally.total!);
  try {
    await tally.verify();
    return true;
  } catch {
    // The fault may lie in the old bytes.
    return false;
  }
}

function fetchRest(
  attempt: Attempt,
  part: PartFile,
  origin: Origin,
  tally: Tally,
): Promise<"appended" | "replaced" | "useless"> {
  const offset = tally.loaded;
  const extra: Record<string, string> = { ...UNCOMPRESSED, range: `bytes=${offset}-` };
  if (origin.validator) {
    // An older release stored a date beside a weak ETag, where If-Range may not carry it.
    extra[origin.etag?.startsWith("W/") ? "if-unmodified-since" : "if-range"] = origin.validator;
  }
  return attempt.request(extra, async (response, chunks) => {
    const { ok, status, headers } = response;
    if (status === 412 || status === 416 || (ok && codingsOf(headers).length > 0)) return "useless";
    const range = ok ? partOf(response) : undefined;
    if (status !== 206 && range === undefined) {
      await takeWhole(attempt, part, response, chunks);
      return "replaced";
    }
    if (origin.finalUrl !== undefined && origin.finalUrl !== finalUrlOf(response, attempt.plan)) {
      if (attempt.plan.sha256 === undefined) return "useless";
      origin = byChecksumAlone(origin, attempt.plan);
    }
    // Some servers support Range, but ignore If-Range.
    const isSame = (old: unknown, now: unknown): boolean => !old || !now || old === now;
    const fits = range?.start === offset && isSame(origin.size, range.size) &&
      isSame(origin.etag, headers.get("etag")) &&
      isSame(origin.lastModified, headers.get("last-modified"));
    tally.total ??= range?.size;
    if (!fits || tally.total === undefined) return "useless";
    if (origin.validator === null) await part.describe(origin);
    await part.write(offset, tally.count(chunks));
    return tally.loaded === range.end ? "appended" : "useless";
  });
}

async function startOver(attempt: Attempt, part: PartFile): Promise<void> {
  const isDone = await attempt.request(UNCOMPRESSED, async (response, chunks) => {
    // Having asked for no compression, Deno would not undo it.
    if (response.ok && codingsOf(response.headers).length > 0) return false;
    await takeWhole(attempt, part, response, chunks);
    return true;
  });
  if (isDone) return;
  await attempt.run(async (body) => {
    await part.restart(undefined);
    await part.write(0, body);
  });
}

async function takeWhole(
  attempt: Attempt,
  part: PartFile,
  response: Response,
  chunks: AsyncIterable<Uint8Array>,
): Promise<void> {
  attempt.requireWhole(response);
  const { plan, signal } = attempt;
  const { headers } = response;
  const origin: Origin = {
    version: 1,
    url: fingerprint(plan.url),
    finalUrl: finalUrlOf(response, plan),
    sha256: plan.sha256,
    etag: headers.get("etag"),
    lastModified: headers.get("last-modified"),
    validator: validatorOf(headers),
    size: sentLength(headers) ?? null,
  };
  await part.restart(origin.validator || plan.sha256 ? origin : undefined);
  const tally = new Tally(plan, signal, origin.size ?? undefined);
  await part.write(0, tally.count(chunks));
  await tally.verify();
}

/**
 * The origin of a part that is continued from another URL. The ETag and date of one URL say nothing
 * about another, so only a download with the checksum may use the part from then on.
 */
function byChecksumAlone({ size }: Origin, { url, sha256 }: Plan): Origin {
  const unknown = { etag: null, lastModified: null, validator: null };
  return { version: 1, url: fingerprint(url), sha256, size, ...unknown };
}

/**
 * What `If-Range` may carry, by RFC 9110 section 13.1.5: a strong ETag or, only if there is no ETag
 * at all, a modification date at least one second before the response's `Date`.
 */
function validatorOf(headers: Headers): string | null {
  const etag = headers.get("etag");
  if (etag) return etag.startsWith("W/") ? null : etag;
  const modified = headers.get("last-modified");
  const age = (parseHttpDate(headers.get("date")) ?? NaN) - (parseHttpDate(modified) ?? NaN);
  return age >= 1000 ? modified : null;
}

/** Leaves the query out, because a redirect to a signed URL has a new one each time. */
function finalUrlOf(response: Response, plan: Plan): string {
  const url = new URL(response.url || plan.url);
  url.search = "";
  return fingerprint(url);
}

function fingerprint(url: URL): string {
  return createHash("sha256").update(url.href.replace(/#.*/s, "")).digest("hex");
}
