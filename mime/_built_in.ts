// The package's own entry indexes these tables as it loads, which takes longer than to read them.
import otherTypes from "mime/types/other.js";
import standardTypes from "mime/types/standard.js";

interface Index {
  /** The type of each extension. */
  types: ReadonlyMap<string, string>;
  /** The usual extension of each type. */
  extensions: ReadonlyMap<string, string>;
}

let index: Index | undefined;

function buildIndex(): Index {
  const types = new Map<string, string>();
  const extensions = new Map<string, string>();
  for (const [name, list] of Object.entries({ ...standardTypes, ...otherTypes })) {
    const type = name.toLowerCase();
    for (const entry of list) {
      // A star marks an extension that belongs to another type.
      const extension = entry.replace("*", "").toLowerCase();
      if (!extensions.has(type)) extensions.set(type, extension);
      if (!entry.startsWith("*")) types.set(extension, type);
    }
  }
  return { types, extensions };
}

/** The media types of the `mime` package, indexed on first use. */
export function builtInIndex(): Index {
  return index ??= buildIndex();
}
