import { noop } from "../../function/noop.ts";
import { checkObject, checkString, refuse } from "../../internal/check.ts";
import { setOwn } from "../../internal/set_own.ts";
import { binders, type GutsBinders } from "./binders.ts";
import { type GutsObjects, objects } from "./objects.ts";
import { type GutsTimer, timer } from "./timer.ts";

/** Settings for the factory. Each one that is left out is taken from the global `$env`. */
export interface GutsConfig {
  /** The name of the global variable that `useGlobals` defines. Default: `"NS"`. */
  namespace?: string | undefined;
  /** A name for the library that is built on the namespace. Default: `"NS"`. */
  core?: string | undefined;
  /** Whether to define the namespace and `$env` as global variables. Default: `false`. */
  useGlobals?: boolean | undefined;
  /** Any other setting is kept in `$env`. */
  [setting: string]: unknown;
}

/** The settings in force. */
export interface GutsEnv extends GutsConfig {
  /** The name of the global variable that `useGlobals` defines. */
  namespace: string;
  /** The name of the library that is built on the namespace. */
  core: string;
}

/** The namespace that the factory makes. */
export interface Guts extends GutsObjects, GutsBinders, GutsTimer {
  /** The global object. Modern counterpart: `globalThis`. */
  global: typeof globalThis;
  /** The `core` setting. Modern counterpart: a constant in your own module. */
  core: string;
  /** The settings in force. Modern counterpart: `resolveOptions` in `config`. */
  $env: GutsEnv;
  /**
   * `true` once a global namespace has been started a second time. It needs no modern counterpart,
   * since a module runs once.
   */
  multiple?: true;
  /** Does nothing. Modern counterpart: `noop` in `function`. */
  emptyFn: (...args: readonly unknown[]) => void;
  /** Whatever your library adds. */
  [member: string]: unknown;
}

/** Read by its bare name, since a page's `const $env` is no property of the global object. */
declare const $env: unknown;

const ACTION = "start simple-guts";

/**
 * Makes a namespace with the simple-guts functions. Modern counterpart: import the functions from
 * `object`, `function` and `async`.
 *
 * Only `useGlobals` changes anything global. With it, a global `$env` and a global namespace that
 * exist already are filled in, not replaced.
 *
 * @example
 * ```ts
 * import createGuts from "@haversack/util/compat/simple-guts";
 * import assert from "node:assert/strict";
 *
 * const guts = createGuts({ core: "Shop" });
 * const shop = guts.extend(guts, { net: (gross: number) => gross / 1.25 });
 * assert.deepEqual([shop.core, shop.net(10)], ["Shop", 8]);
 * ```
 *
 * @param config Settings, which win over those of the global `$env`.
 * @returns The namespace.
 */
export function createGuts(config?: GutsConfig | null): Guts {
  checkObject(ACTION, "config", config ??= {});
  const block: GutsConfig = (typeof $env === "object" && $env || {}) as GutsConfig;
  const env: GutsEnv = {
    ...block,
    ...config,
    namespace: config.namespace ?? block.namespace ?? "NS",
    core: config.core ?? block.core ?? "NS",
  };
  const members = { ...objects, ...binders, ...timer, emptyFn: noop, global: globalThis };
  if (!(config.useGlobals ?? block.useGlobals)) return { ...members, core: env.core, $env: env };

  const guts = globalNamespace(env.namespace);
  // A frozen `$env` cannot be filled in, and is left as it is.
  const isShared = Object.isExtensible(block);
  if (isShared) setOwn(globalThis, "$env", objects.extend(block, env, { useGlobals: true }));
  // A second start keeps what the program has added or replaced since the first.
  const added = Object.hasOwn(guts, "$env") ? { multiple: true } : members;
  return objects.extend(guts, added, { core: env.core, $env: isShared ? block : env }) as Guts;
}

function globalNamespace(name: string): object {
  checkString(ACTION, "namespace", name);
  // A page's element whose id is `name` is inherited by the global object, and does not count.
  const holder = (Object.hasOwn(globalThis, name) ? Reflect.get(globalThis, name) : null) ?? {};
  if (Object(holder) !== holder) {
    refuse(ACTION, "namespace", "the name of a global that is unset or an object", name, "string");
  }
  setOwn(globalThis, name, holder);
  return holder;
}
