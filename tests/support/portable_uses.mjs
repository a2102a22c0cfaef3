/**
 * For each portable topic, a use of its exports and the result. A use is sent as source text to a
 * browser or a worker, so it may refer to nothing outside itself.
 */
export const USES = {
  array: [(u) => u.chunk(u.unique([1, 1, 2, 3]), 2), [[1, 2], [3]]],
  async: [
    (u) =>
      u.mapConcurrent([2, 1], (n, _, signal) => u.sleep(n, { signal }).then(() => n), {
        timeout: 60_000,
      }),
    [2, 1],
  ],
  cache: [async (u) => {
    const memory = new u.MemoryCache({ max: 1, ttl: 60_000, purgeInterval: 1000 });
    for (const key of "ab") memory.set(key, 1);
    return [memory.keys(), await new u.SharedCache().getOrLoad("k", () => 7)];
  }, [["b"], 7]],
  color: [(u) => u.toHexColor(u.parseColor("rgb(255, 0, 16)")), "#ff0010"],
  compare: [(u) => ["b", "C", null, "a"].sort(u.compareValues), [null, "a", "b", "C"]],
  date: [(u) => u.formatDuration(u.parseDuration("90s")), "1m 30s"],
  encoding: [
    (u) => [u.decodeText(u.decodeHex("fffe6800e900")), u.encodeBase64(Uint8Array.of(255))],
    ["hé", "/w=="],
  ],
  errors: [(u) => u.wrapError("Cannot", new DOMException("denied")).message, "Cannot: denied"],
  function: [(u) => new Promise((resolve) => [1, 2].forEach(u.debounce((n) => resolve(n), 1))), 2],
  json: [(u) => u.parseJsonc('{"a": [1,], /* note */}'), { a: [1] }],
  l10n: [
    (u) =>
      u.createLocalizer({ pl: { files: { few: "%d pliki", other: "%d plików" } } }, "pl")(
        "files",
        3,
      ),
    "3 pliki",
  ],
  log: [
    (u) =>
      new Promise((sink) => u.createLogger({ format: "json", sink }).info("hi")).then((line) =>
        JSON.parse(line).message
      ),
    "hi",
  ],
  number: [(u) => u.round(4.015, 2), 4.02],
  object: [(u) => {
    const base = { at: new Date(0), url: new URL("https://example.com/"), list: [1] };
    return [
      u.deepEqual(u.deepClone(base), base),
      u.diff(base, u.update(base, (draft) => draft.list.pop())),
    ];
  }, [true, [{ op: "remove", path: ["list", 0], oldValue: 1 }]]],
  random: [(u) => /^[ab]{40}$/.test(u.randomString(40, { alphabet: "ab" })), true],
  semver: [(u) => u.satisfiesVersion("1.4.0", "^1.2"), true],
  string: [(u) => u.truncate("👩‍👩‍👧👩‍👩‍👧👩‍👩‍👧", 2), "👩‍👩‍👧…"],
  uuid: [(u) => [1, 4, 7].map((version) => u.generateUuid({ version })[14]), ["1", "4", "7"]],
  web: [(u) => u.appendQuery("/a#top", { q: "x&y" }), "/a?q=x%26y#top"],
  workqueue: [async (u) => {
    const jobs = new u.JobQueue();
    await jobs.work({ double: (n) => n * 2 });
    return [await new u.WorkQueue().add(() => 1), await (await jobs.add("double", 2)).result()];
  }, [1, 4]],
};
