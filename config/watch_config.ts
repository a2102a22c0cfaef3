/**
 * Loads settings as `loadConfig` does, and again whenever their files change.
 *
 * @module
 */

import { readFileSync, statSync } from "node:fs";
import { toError } from "../errors/to_error.ts";
import { checkDuration, checkFunction } from "../internal/check.ts";
import { onAbort, signalOf } from "../internal/on_abort.ts";
import { startTimer } from "../internal/timer.ts";
import { deepEqual } from "../object/deep_equal.ts";
import { offerHelp } from "./_command_line/help.ts";
import { load } from "./_load.ts";
import { type AnyConfigOptions, makePlan } from "./_plan.ts";
import type {
  Config,
  ConfigOptions,
  ConfigSchemaOptions,
  EnvReader,
  LoadedConfig,
} from "./types.ts";

const ACTION = "watch the configuration";

/** Options for {@linkcode watchConfig}. */
export interface WatchConfigOptions {
  /**
   * Is called once for each bad edit, and with whatever `onChange` throws.
   *
   * @default {console.error}
   */
  onError?: ((error: Error) => void) | undefined;
  /**
   * The milliseconds between looks at the files. An edit takes effect within two looks.
   *
   * @default {250}
   */
  interval?: number | undefined;
  /** Closes the watcher. */
  signal?: AbortSignal | undefined;
}

/**
 * Settings that follow their files.
 *
 * Prefer {@linkcode LoadedConfigWatcher}, which `watchConfig` gives.
 */
export interface ConfigWatcher<T> {
  /** The last settings that loaded without an error. */
  readonly current: Config<T>;
  /** Stops watching. `current` stays as it is. */
  close(): void;
  /** The same as `close`. */
  [Symbol.dispose](): void;
}

/** What `watchConfig` gives: a {@linkcode ConfigWatcher} whose settings have `help()` and `redacted()`. */
export interface LoadedConfigWatcher<T> extends ConfigWatcher<T> {
  /** The last settings that loaded without an error. */
  readonly current: LoadedConfig<T>;
}

/**
 * Loads settings as `loadConfig` does, and again whenever their files change. A bad edit keeps the
 * last good settings. It follows every file that was read, `.env` and secret files too. Flags and
 * the real environment are read once. `onChange` and `onError` run in the async context of this call.
 *
 * The files are polled. So it works the same for editors that save by renaming, files and folders
 * that appear later, swapped symbolic links, and network or container mounts. A file is read once
 * it has stayed the same for one interval. Watching does not keep the process alive.
 *
 * Requires `allow-env` unless `env` is given, and `allow-read` for the files.
 *
 * @example
 * ```ts
 * import { watchConfig } from "@haversack/util/config";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 * import { setTimeout } from "node:timers/promises";
 *
 * const dir = await mkdtemp(join(tmpdir(), "settings-"));
 * const changes: string[] = [];
 * using watcher = watchConfig({ dir, defaults: { motto: "old" } }, (config, previous) => {
 *   changes.push(`${previous.value.motto} to ${config.value.motto}`);
 * });
 *
 * await writeFile(join(dir, "config.json"), '{ "motto": "new" }');
 * while (watcher.current.value.motto === "old") await setTimeout(50);
 * assert.deepEqual(changes, ["old to new"]);
 * await rm(dir, { recursive: true });
 * ```
 *
 * @typeParam T The type of the settings, inferred from `defaults`.
 * @param options The options of `loadConfig`. If the first load fails, this function throws.
 * @param onChange Called when the settings differ from the last ones; not for the first load.
 * @param watchOptions What to do with errors, and how often to look.
 * @returns The watcher.
 * @throws {ValidationError | ParseError | LimitError} If the first load fails, as `loadConfig` does.
 */
export function watchConfig<T extends object = Record<string, unknown>>(
  options: ConfigOptions<T>,
  onChange: NoInfer<(config: LoadedConfig<T>, previous: LoadedConfig<T>) => unknown>,
  watchOptions?: WatchConfigOptions,
): LoadedConfigWatcher<T>;
/**
 * Watches settings that a schema checks. An edit that the schema refuses keeps the last good ones.
 *
 * Requires `allow-env` unless `env` is given, and `allow-read` for the files.
 *
 * @typeParam Input What the schema accepts.
 * @typeParam Output What the schema gives.
 * @param options The options of `loadConfig`. If the first load fails, this function throws.
 * @param onChange Called when the settings differ from the last ones; not for the first load.
 * @param watchOptions What to do with errors, and how often to look.
 * @returns The watcher.
 */
export function watchConfig<Input, Output>(
  options: ConfigSchemaOptions<Input, Output>,
  onChange: NoInfer<(config: LoadedConfig<Output>, previous: LoadedConfig<Output>) => unknown>,
  watchOptions?: WatchConfigOptions,
): LoadedConfigWatcher<Output>;
/**
 * Watches settings, with the variables of `Deno.env`.
 *
 * Requires `allow-env` unless `env` is given, and `allow-read` for the files.
 */
export function watchConfig<T extends object = Record<string, unknown>>(
  options: Omit<ConfigOptions<T>, "env"> & { env: EnvReader },
  onChange: NoInfer<(config: LoadedConfig<T>, previous: LoadedConfig<T>) => unknown>,
  watchOptions?: WatchConfigOptions,
): LoadedConfigWatcher<T>;
/**
 * Watches settings that a schema checks, with the variables of `Deno.env`.
 *
 * Requires `allow-env` unless `env` is given, and `allow-read` for the files.
 */
export function watchConfig<Input, Output>(
  options: Omit<ConfigSchemaOptions<Input, Output>, "env"> & { env: EnvReader },
  onChange: NoInfer<(config: LoadedConfig<Output>, previous: LoadedConfig<Output>) => unknown>,
  watchOptions?: WatchConfigOptions,
): LoadedConfigWatcher<Output>;
/**
 * The first signature, for code that names its result by the plain {@linkcode ConfigWatcher}.
 *
 * Requires `allow-env` unless `env` is given, and `allow-read` for the files.
 *
 * @ignore
 */
export function watchConfig<T extends object = Record<string, unknown>>(
  options: ConfigOptions<T>,
  onChange: NoInfer<(config: Config<T>, previous: Config<T>) => unknown>,
  watchOptions?: WatchConfigOptions,
): ConfigWatcher<T>;
/**
 * The second signature, for code that names its result by the plain {@linkcode ConfigWatcher}.
 *
 * Requires `allow-env` unless `env` is given, and `allow-read` for the files.
 *
 * @ignore
 */
export function watchConfig<Input, Output>(
  options: ConfigSchemaOptions<Input, Output>,
  onChange: NoInfer<(config: Config<Output>, previous: Config<Output>) => unknown>,
  watchOptions?: WatchConfigOptions,
): ConfigWatcher<Output>;
export function watchConfig(
  options: AnyConfigOptions,
  onChange: (config: LoadedConfig<unknown>, previous: LoadedConfig<unknown>) => unknown,
  watchOptions: WatchConfigOptions = {},
): LoadedConfigWatcher<unknown> {
  checkFunction(ACTION, "onChange", onChange);
  const signal = signalOf(ACTION, watchOptions);
  const { onError = console.error, interval = 250 } = watchOptions;
  checkFunction(ACTION, "onError", onError);
  checkDuration(ACTION, "interval", interval);
  signal?.throwIfAborted();

  const plan = makePlan(options);
  offerHelp(plan);
  const seen = new Map<string, string>();
  const loadAndNote = (): LoadedConfig<unknown> => {
    // Which files count may depend on what others hold. Each is noted before it is read, so that
    // an edit in between is not missed.
    seen.clear();
    return load(plan, (path) => seen.set(path, seen.get(path) ?? contentOf(path)));
  };
  let current = loadAndNote();
  const reload = async (): Promise<void> => {
    const previous = current;
    current = loadAndNote();
    if (!deepEqual(current.value, previous.value)) await onChange(current, previous);
  };
  const stop = poll(seen, interval, () => reload().catch((e) => onError(toError(e))));
  const forgetSignal = onAbort(signal, stop);
  const close = (): void => {
    stop();
    forgetSignal();
  };
  return {
    get current() {
      return current;
    },
    close,
    [Symbol.dispose]: close,
  };
}

/** Calls `onSettled` when the files differ from `seen` and have come to rest. Gives the function to stop. */
function poll(
  seen: ReadonlyMap<string, string>,
  interval: number,
  onSettled: () => void,
): () => void {
  let last: string | undefined;
  const look = (): void => {
    // Each timer is started by the one before, which keeps the async context of the first.
    cancel = startTimer(look, interval, true);
    const now = JSON.stringify([...seen.keys()].map(contentOf));
    if (now === last && now !== JSON.stringify([...seen.values()])) onSettled();
    last = now;
  };
  let cancel = startTimer(look, interval, true);
  return () => cancel();
}

/** The contents are compared, since two quick edits can leave the same size and time. */
function contentOf(path: string): string {
  try {
    // Reading a pipe would block.
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    return isFile ? `file ${readFileSync(path, "latin1")}` : `no file ${isFile}`;
  } catch (error) {
    return `error ${toError(error).message}`;
  }
}
