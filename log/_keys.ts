import { quote } from "./_escape.ts";
import type { Redaction } from "./_redaction.ts";

/** Keys can be data, such as ids, so only so many are remembered, and only short ones. */
const MAX_KEYS = 2000;
const MAX_LENGTH = 100;

/** What writing a property needs to know of its key. */
export interface Key {
  readonly name: string;
  /** `"name":` */
  readonly label: string;
  /** The same after a comma, which spares each line a piece to join. */
  readonly nextLabel: string;
  /** In lower case. A key such as `"db.password"` counts as the path that it spells. */
  readonly steps: readonly string[];
  /** The redacted paths that may end here. */
  readonly paths: readonly (readonly string[])[];
}

/** The keys that a logger has met. Programs log the same few, so each is prepared once. */
export class Keys {
  /** The redacted paths that may end in an item of a list. */
  readonly itemPaths: readonly (readonly string[])[];
  readonly #redaction: Redaction;
  readonly #known = new Map<string, Key>();

  constructor(redaction: Redaction) {
    this.#redaction = redaction;
    this.itemPaths = redaction.endingInIndex();
  }

  get(name: string): Key {
    return this.#known.get(name) ?? this.#prepare(name);
  }

  #prepare(name: string): Key {
    const steps = name.toLowerCase().split(".");
    const paths = [...new Set(steps)].flatMap((step) => this.#redaction.endingIn(step));
    const label = `${quote(name)}:`;
    const key = { name, label, nextLabel: `,${label}`, steps, paths };
    if (this.#known.size >= MAX_KEYS) this.#known.clear();
    if (name.length <= MAX_LENGTH) this.#known.set(name, key);
    return key;
  }
}
