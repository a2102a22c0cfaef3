/** A kind of entry in a folder. `dir` is short for `directory`. */
export type LsType = "file" | "directory" | "dir";

/** What `FileUtil.ls` lists. */
export interface LsOptions {
  /** Whether to enter subfolders. Default: `false`. */
  recurse?: boolean | null | undefined;
  /** Lists only the entries whose base name matches. Other folders are still entered. */
  pattern?: RegExp | string | null | undefined;
  /** Lists only entries of these kinds. Default: all. */
  types?: LsType | readonly LsType[] | null | undefined;
  /** An alias of `types`. */
  type?: LsType | readonly LsType[] | null | undefined;
}

/** How `FileUtil` reads JSON. */
export interface LoadJsonOptions {
  /** Gives `null` in place of any error. Default: `false`. */
  ignore_errors?: boolean | undefined;
  /** Whether comments and trailing commas are allowed. Default: `true`. */
  allow_comments?: boolean | undefined;
  /**
   * With `false`, the comments of a member are kept under `"// key"` as `[above, after]`, and those
   * before and after the document under `"//^"` and `"//$"`. Default: `true`.
   */
  strip_comments?: boolean | undefined;
  /** The encoding of the text, such as `"windows-1252"`. Default: UTF-8 or UTF-16, as detected. */
  encoding?: string | undefined;
}
