// Turns what is wrong with the settings into an error that names its sources, and shows no secret.

import { ValidationError, type ValidationIssue } from "../errors/validation_error.ts";
import { readPath } from "../internal/read_path.ts";
import { show } from "../internal/show.ts";
import { isPlainObject } from "../object/is_plain_object.ts";
import { escapeRegExp } from "../string/escape_reg_exp.ts";
import { judge, type Verdict } from "./_finish.ts";
import { ACTION, type Layers, type Origin } from "./_merge/layers.ts";
import type { Plan } from "./_plan.ts";

const HIDDEN = "is refused by the schema, whose message could show a secret";

/** The error for flags, variables and values in files that could not be used. */
export function faultsError(layers: Layers, { secrets }: Plan): ValidationError {
  const holdsSecret = secrets.finder(layers.merged);
  const issues = layers.faults.map(({ origin, mismatch: { path, message, given } }) => {
    const mayShow = given !== undefined && !secrets.touch(path) &&
      !(typeof given === "string" && holdsSecret(given));
    const reason = mayShow ? `${message}, got ${show(given)}` : message;
    return toIssue(secrets.cover(path) ?? path, reason, origin, layers);
  });
  return new ValidationError(`Cannot ${ACTION}`, { issues });
}

/** Runs the schema. What its own code throws may quote a secret, as `new URL` does. */
export function judgeSettings(settings: object, { schema, secrets }: Plan): Verdict {
  const withhold = (): Verdict => ({
    issues: [{
      path: [],
      message: "the schema threw an error, which is not shown for the secrets' sake",
    }],
  });
  return judge(ACTION, settings, schema, secrets.isEmpty ? undefined : withhold);
}

/** The error for settings that the schema refuses. */
export function schemaError(
  refused: readonly ValidationIssue[],
  layers: Layers,
  plan: Plan,
): ValidationError {
  const isSafe = safetyTest(layers.merged, plan);
  const issues = refused.map((issue) => {
    const path = plan.secrets.cover(issue.path) ?? issue.path;
    const origin = path.length > 0 ? layers.originOf(existingPart(issue.path, layers)) : undefined;
    return toIssue(path, isSafe(issue) ? issue.message : HIDDEN, origin, layers);
  });
  return new ValidationError(`Cannot ${ACTION}`, { issues });
}

/** A path into a set or a map leads to no property, so the collection stands for it. */
function existingPart(path: readonly PropertyKey[], { merged }: Layers): readonly PropertyKey[] {
  const end = path.findIndex((_, length) => {
    const holder = readPath(merged, path.slice(0, length));
    return holder instanceof Set || holder instanceof Map;
  });
  return end < 0 ? path : path.slice(0, end);
}

/** An issue that names its source, and has a single letter in place of each masked key. */
function toIssue(
  path: readonly PropertyKey[],
  message: string,
  origin: Origin | undefined,
  { maskedKeys }: Layers,
): ValidationIssue {
  for (const [key, letter] of maskedKeys) {
    if (path[0] === key) path = [letter];
    message = message.replace(new RegExp(`(?<!\\w)${escapeRegExp(key)}(?!\\w)`, "g"), () => letter);
  }
  return {
    path,
    message: origin ? `${message} (from ${origin.detail ?? origin.source})` : message,
  };
}

/**
 * A message may quote a secret cut short, escaped or changed in any other way, so searching for it
 * is not enough. The schema is run again on other secrets: what it says of both shows neither.
 */
function safetyTest(settings: object, plan: Plan): (issue: ValidationIssue) => boolean {
  if (plan.secrets.isEmpty) return () => true;
  const holdsSecret = plan.secrets.finder(settings);
  const idOf = ({ path, message }: ValidationIssue): string =>
    JSON.stringify([path.map(String), message]);
  // The keys within a secret object are secret too, and the decoys have the same.
  const holdsKeys = (path: readonly PropertyKey[]): boolean =>
    plan.secrets.cover(path) !== undefined && isPlainObject(readPath(settings, path));
  let repeated = new Set<string>();
  try {
    const decoys = plan.secrets.replace(settings, toDecoy) as object;
    repeated = new Set(judgeSettings(decoys, plan).issues?.map(idOf));
  } catch {
    // The schema cannot cope with the decoys, so no message is known to be safe.
  }
  return (issue) =>
    repeated.has(idOf(issue)) && !holdsSecret(issue.message) && !holdsKeys(issue.path);
}

/** Another value of the same type and form, which is likely to fail the same checks. */
function toDecoy(secret: unknown): unknown {
  if (typeof secret === "string") return rotate(secret);
  if (typeof secret === "number") return Number(rotate(String(secret))) || 1;
  if (typeof secret === "bigint") return BigInt(rotate(String(secret)));
  if (typeof secret === "boolean") return !secret;
  return secret instanceof URL ? new URL("decoy:") : {};
}

/** Changes each letter and digit to its neighbour, and punctuation too if there is nothing else. */
function rotate(text: string): string {
  const changing = /[a-z\d]/i.test(text) ? /[a-z\d\x80-\uffff]/gi : /[^]/g;
  return text.replace(changing, (character) => {
    const first = /[a-z]/i.test(character) ? 1 : 0;
    return String.fromCharCode(((character.charCodeAt(0) - first) ^ 1) + first);
  });
}
