import { join, resolve } from "node:path";
import { ParseError } from "../../errors/parse_error.ts";
import { ValidationError } from "../../errors/validation_error.ts";
import { readTextSync } from "../../fs/read_text.ts";
import { codeOf } from "../../internal/system/system_error.ts";
import { fileFromVariables, selectVariables, type Variable } from "../_env/environment.ts";
import { ACTION } from "../_merge/layers.ts";
import { type Plan, toEnvironment } from "../_plan.ts";
import { parseEnv } from "../parse_env.ts";
import { parseSettings, restate } from "./parse.ts";

const MISSING = ["ENOENT", "ENOTDIR"];

/** What a file of settings holds. */
export interface Document {
  path: string;
  settings: object;
}

/** The files of one load. Each is read once. */
export class Files {
  /** The variables of the `.env` files, the lowest first. */
  readonly variables: readonly Variable[];
  /** The files of settings, the lowest first. */
  readonly documents: Document[] = [];
  readonly #plan: Plan;
  readonly #beforeRead: ((path: string) => void) | undefined;
  readonly #texts = new Map<string, string>();

  /** `beforeRead` hears of every path that the load depends on, whether or not there is a file. */
  constructor(plan: Plan, beforeRead?: (path: string) => void) {
    this.#plan = plan;
    this.#beforeRead = beforeRead;
    const { cwd, dir, envFiles } = plan;
    const usual = (...names: string[]): string[] => names.map((name) => join(cwd, `.env${name}`));
    let envs = this.#envs(envFiles === true ? usual("", ".local") : envFiles);
    const nodeEnv = envs.findLast(([, env]) => env.NODE_ENV)?.[1].NODE_ENV;
    const environment = plan.environment ?? toEnvironment(undefined, nodeEnv);
    if (envFiles === true && environment) envs = this.#envs(usual("", `.${environment}`, ".local"));
    this.variables = envs.flatMap(([path, env]) => selectVariables(env, plan, path));

    if (dir !== undefined) {
      for (const name of ["config", environment]) if (name) this.#addLayer(join(dir, name));
    }
    const file = plan.file ?? plan.chosenFile ?? fileFromVariables(this.variables);
    if (file !== undefined) this.#add(resolve(cwd, file));
  }

  /** The value in a secret file. Editors and `echo` add a last newline, which is no part of it. */
  secret(name: string): { path: string; text: string } {
    const path = resolve(this.#plan.cwd, name.trim());
    return { path, text: this.#read(path).replace(/(?:\r\n?|\n)$/, "") };
  }

  #envs(paths: readonly string[]): [path: string, env: Record<string, string>][] {
    // A folder named `.env` is a virtual environment of Python.
    const skipped = this.#plan.envFiles === true ? [...MISSING, "EISDIR"] : MISSING;
    return paths.filter((path) => this.#exists(path, skipped))
      .map((file) => [file, parseEnv(this.#read(file), { file })]);
  }

  #addLayer(stem: string): void {
    const extensions = new Set([".json", ...this.#plan.formats.keys()]);
    const paths = [...extensions].map((ending) => stem + ending).filter((p) => this.#exists(p));
    if (paths.length > 1) {
      const message = `${paths.join(" and ")} are files for the same layer; keep one`;
      throw new ValidationError(`Cannot ${ACTION}`, { issues: [{ path: [], message }] });
    }
    if (paths[0]) this.#add(paths[0]);
  }

  #add(path: string): void {
    this.documents.push({ path, settings: parseSettings(this.#read(path), path, this.#plan) });
  }

  #exists(path: string, skipped: readonly string[] = MISSING): boolean {
    try {
      this.#read(path);
      return true;
    } catch (error) {
      if (skipped.includes(codeOf(error)!)) return false;
      throw error;
    }
  }

  #read(path: string): string {
    if (!this.#texts.has(path)) {
      this.#beforeRead?.(path);
      const { encoding, maxBytes } = this.#plan;
      try {
        this.#texts.set(path, readTextSync(path, { encoding, maxBytes }));
      } catch (error) {
        if (!(error instanceof ParseError) || this.#plan.secrets.isEmpty) throw error;
        throw restate(error, path, (reason) => reason.replace(/byte 0x\w+/, "a byte"));
      }
    }
    return this.#texts.get(path)!;
  }
}
