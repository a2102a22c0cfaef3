// The splitting of `string/words`, for the compiler. It takes any character beyond ASCII for a
// letter, and any apostrophe for one inside a word.

type Characters<S, Found = never> = S extends `${infer C}${infer Rest}`
  ? Characters<Rest, Found | C>
  : Found;

type Digit = Characters<"0123456789">;
type Separator = Characters<' \t\r\n!"#$%&()*+,-./:;<=>?@[\\]^_`{|}~'>;

type IsCapital<C extends string> = C extends Lowercase<C> ? false : true;
type StartsSmall<S> = S extends `${infer C}${string}` ? C extends Uppercase<C> ? false : true
  : false;
type StartsCapital<S> = S extends `${infer C}${string}` ? IsCapital<C> : false;

/** Whether `S` starts with the plural or the version of an acronym that ends in `Last`. */
type StartsSuffix<Last, S> = S extends `v${Digit}${string}` ? true
  : S extends `s${infer Rest}` ? StartsSmall<Rest> extends true ? false
    : [Last, StartsCapital<Rest>] extends ["A" | "I", true] ? false
    : true
  : false;

type Add<Done extends string[], Word extends string> = Word extends "" ? Done
  : [...Done, Lowercase<Word>];

/** `After` is "small" after a small letter and its digits, and "capital" right after a capital. */
type Words<S, Word extends string = "", Done extends string[] = [], After = ""> = S extends
  `${infer C}${infer Rest}` ? C extends Separator ? Words<Rest, "", Add<Done, Word>>
  : C extends "'" | "’" ? Words<Rest, Word, Done, After>
  : C extends Digit ? Words<Rest, `${Word}${C}`, Done, After extends "small" ? After : "">
  : IsCapital<C> extends false ? Words<Rest, `${Word}${C}`, Done, "small">
  : [After, StartsSuffix<C, Rest>, Rest] extends ["capital", true, `${infer Suffix}${infer Tail}`]
    ? Words<Tail, `${Word}${C}${Suffix}`, Done>
  : [After, StartsSmall<Rest>] extends ["" | "capital", false]
    ? Words<Rest, `${Word}${C}`, Done, "capital">
  : Words<Rest, C, Add<Done, Word>, "capital">
  : Add<Done, Word>;

type Join<List, Case, Name extends string = ""> = List extends
  [infer Word extends string, ...infer Rest] ? Join<
    Rest,
    Case,
    Name extends "" ? Word : Case extends "camel" ? `${Name}${Capitalize<Word>}` : `${Name}_${Word}`
  >
  : Name;

/**
 * The key `K` in a case. Numbers and patterns such as `string` stay as they are.
 *
 * @internal
 */
export type KeyInCase<K, Case extends "camel" | "snake"> = K extends string
  ? Record<never, never> extends Record<K, unknown> ? K
  : K extends `${number}` ? K
  : K extends `${infer Sigil extends "_" | "$" | "@"}${infer Rest}`
    ? `${Sigil}${KeyInCase<Rest, Case>}`
  : Words<K> extends [] ? K
  : Join<Words<K>, Case>
  : Exclude<K, symbol>;
