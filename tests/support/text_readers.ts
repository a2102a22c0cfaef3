import { tomlFormat } from "../../config/toml.ts";
import { yamlFormat } from "../../config/yaml.ts";
import * as util from "../../mod.ts";

/** A function that takes text from outside. */
export interface TextReader {
  read(text: string): unknown;
  /** Good input, which fuzzing starts from. */
  samples: readonly string[];
  /** The names of the errors that it documents for bad input. */
  errors?: readonly string[];
}

const PARSE = ["ParseError"];
const latin1 = (text: string): Uint8Array => Uint8Array.from(text, (c) => c.charCodeAt(0));
const proxied = (header: string) => (text: string): unknown =>
  util.clientIp({ headers: { [header]: text } }, {
    peer: "::1",
    trustedProxies: 3,
    header,
    maxHeaderLength: Infinity,
  });
const WORDS = ["parseHTTPResponse v2", "été_東京-x", "a &amp; <b> &#x41;", "it's 50%_\\ 👩‍👩‍👧"];
const NAMES = ["dir/Report (1).tar.gz", "CON. ", ".hidden"];
const total = (
  samples: readonly string[],
  ...reads: ((text: string) => unknown)[]
): TextReader => ({
  read: (text) => reads.map((read) => read(text)),
  samples,
});

/** What the fuzz task and the test of long input go through. */
export const TEXT_READERS: Readonly<Record<string, TextReader>> = {
  parseJsonc: {
    read: (text) => util.parseJsonc(text),
    samples: ['{"a": [1, -2.5e3, true, null,], /* b */ "c\\u00e9\\n": "x//y"} // d', "[[{}]]"],
    errors: PARSE,
  },
  parseDuration: {
    read: util.parseDuration,
    samples: ["1h 30m", "2 days, 1.5 seconds", "-P1DT2.25S"],
    errors: [...PARSE, "RangeError"],
  },
  parseIso8601: {
    read: (text) => util.isIso8601(text) || util.parseIso8601(text),
    samples: ["2024-02-29T23:59:59.123+05:30", "20240229T235959Z"],
    errors: PARSE,
  },
  parseBytes: { read: (text) => util.parseBytes(text), samples: [" -1.5 MiB "], errors: PARSE },
  decodeBase64: {
    read: (text) => util.decodeBase64(text),
    samples: ["aGk+/w==", "aGk-_w"],
    errors: PARSE,
  },
  decodeHex: { read: (text) => util.decodeHex(text), samples: ["00ffAB"], errors: PARSE },
  decodeText: {
    read: (text) => util.decodeText(latin1(text)),
    samples: ["\xff\xfeh\0i\0", "\xef\xbb\xbfcaf\xc3\xa9\r\n"],
    errors: PARSE,
  },
  acceptLanguage: {
    read: (text) => util.matchLocale(text, ["en", "zh-Hant"], "en", { maxHeaderLength: Infinity }),
    samples: ["zh-Hant-TW, pt-BR;q=0.8, *;q=0"],
  },
  template: {
    read: (text) => util.createLocalizer({ en: { key: text } }, "en")("key", 1.5, "b"),
    samples: ["%05.2f %% %2$-8s", "%(a.b[0])s"],
    errors: [...PARSE, "TypeError", "RangeError", "LimitError"],
  },
  mediaType: {
    read: util.parseMediaType,
    samples: ['text/plain; charset=utf-8; a="b\\"c"'],
    errors: PARSE,
  },
  parseVersion: {
    read: (text) => util.isVersion(text) || util.parseVersion(text),
    samples: ["v1.2.3-rc.1+b"],
    errors: ["RangeError", "LimitError"],
  },
  xForwardedFor: {
    read: proxied("x-forwarded-for"),
    samples: ["203.0.113.9:4711, [2001:db8::9]:1, ::ffff:1.2.3.4"],
  },
  forwarded: {
    read: proxied("forwarded"),
    samples: ['for="[2001:db8::9]:1";proto=https, for=192.0.2.1;by="a\\"b"'],
  },
  normalizeUrl: {
    read: (text) => util.normalizeUrl(util.appendQuery(text, { a: 1 })),
    samples: ["HTTP://Example.com:80/a/../%7Eb?y=1&x=%2f#z"],
    errors: ["RangeError"],
  },
  flags: {
    read: (text) =>
      util.loadConfig({
        defaults: { n: 1, on: false, db: { hosts: ["a"] } },
        args: text.split(" "),
        env: {},
        dir: false,
      }),
    samples: ["--n -5 --no-on --db.hosts=a,b --db:hosts:1 z file -- --x", '--db {"hosts":[]}'],
    errors: ["ValidationError"],
  },
  variables: {
    read: (text) => {
      const [name, value = ""] = text.split("=");
      return util.loadConfig({
        defaults: { db: { hosts: ["a"], port: 1 } },
        args: [],
        env: { [`A_${name}`]: value },
        envPrefix: "A",
        dir: false,
      });
    },
    samples: ["DB__HOSTS__1=z", "db__port=5"],
    errors: ["ValidationError"],
  },
  parseEnv: {
    read: (text) => util.parseEnv(text),
    samples: ['export A=1 # b\r\nC: \'d\ne\'\nF="g\\"\\n"\n'],
    errors: PARSE,
  },
  yaml: {
    // The library makes an Error of each stray token, which takes too long for a million of them.
    read: (text) => yamlFormat.parse(text.slice(0, 10_000)),
    samples: ["a: &a {b: [1, 'c']} # d\ne:\n  <<: *a\n  f: |\n    g\n  h:\n  - !!str \"\\n\"\n"],
    errors: [...PARSE, "LimitError"],
  },
  toml: {
    read: tomlFormat.parse,
    samples: ['a.b = [1_0, \'c\', {d = 2024-02-29T01:00:00Z}] # e\n[[f]]\ng = """\\n"""\n'],
    errors: [...PARSE, "LimitError"],
  },
  version: {
    read: (text) => util.satisfiesVersion("1.2.3", text),
    samples: [">=1.2 <2 || ^3.0.0-a"],
    errors: ["RangeError", "LimitError"],
  },
  scalars: total(
    ["-12.5e3", "#a0b", "rgb(1, 2, 3)", " yes "],
    util.parseInteger,
    util.parseDecimal,
    util.parseColor,
    util.parseBoolean,
    util.isUuid,
    util.isBlank,
  ),
  cases: total(WORDS, util.camelCase, util.snakeCase, util.kebabCase),
  titles: total(WORDS, util.words, util.pascalCase, util.constantCase, util.titleCase),
  slugs: total(["Été, it's e\u0301 ™"], util.deburr, (text) => util.slugify(text)),
  dedent: total(["\n  a\r\n\t b\n"], util.dedent),
  suggestions: total(WORDS, (text) => util.closestString(text, ["parse", "port"])),
  keyCases: total(["_a-1.5B"], (text) => util.snakeCaseKeys({ [text]: 1 })),
  escapes: total(
    WORDS,
    util.escapeHtml,
    util.unescapeHtml,
    util.escapeRegExp,
    util.escapeJson,
    (text) => util.escapeSqlLike(text),
  ),
  widths: total(WORDS, (text) => util.truncate(text, 20), (text) => util.padEnd(text, 20)),
  globPattern: {
    read: (text) => util.matchesGlob("src/a (1)/b.test.ts", text),
    samples: ["src/**/*.{ts,t[s-x]x}", "!@(a|b)/{01..12}/\\[id\\]?"],
    errors: ["RangeError", "LimitError"],
  },
  globPath: total(NAMES, (text) => util.matchesGlob(text, ["**/*.{gz,ts}", "!**/dist"])),
  fileNames: total(
    NAMES,
    (text) => util.sanitizeFilename(text),
    util.mimeForExtension,
    util.contentType,
    util.extensionForMime,
  ),
  paths: total(["a.b[0].c"], (text) => util.getPath({ a: {} }, text)),
  log: total(WORDS, (text) => util.createLogger({ sink() {} }).info(text, { [text]: text })),
};

/** Reads `text`, and throws only if the reader throws what it does not document. */
export function tryReader({ read, errors = [] }: TextReader, text: string): void {
  try {
    read(text);
  } catch (error) {
    // The runtime's own TypeErrors and stack overflows are faults, whatever their name.
    const { name, message } = util.toError(error);
    const isOurs = !["TypeError", "RangeError"].includes(name) ||
      /^Cannot (?!read propert|set propert|convert)/.test(message);
    if (!errors.includes(name) || !isOurs) throw error;
  }
}
