const { ArrayUtil, Util } = require("@haversack/util/compat/inote-util");
const guy = require("@haversack/util/compat/guy");
const rods = require("@haversack/util/compat/rods-node-util");
const guts = require("@haversack/util/compat/simple-guts")();
const util = require("@haversack/util");
const { yamlFormat } = require("@haversack/util/config/yaml");

test("the drop-ins run", () => {
  expect(ArrayUtil.smart_join(["a", "b"], ", ", " and ")).toBe("a and b");
  expect(Util.uuid()).toMatch(/^[0-9a-f]{32}$/);
  expect(guy.obj.omit_nullish({ a: 1, b: null })).toEqual({ a: 1 });
  expect(rods.trim(" a ")).toBe("a");
  expect(guts.extend({}, { a: 1 })).toEqual({ a: 1 });
});

test("what loads on first use runs", async () => {
  await util.createZip("jest.zip", ["jest.test.js"]);
  expect((await util.listZip("jest.zip")).length).toBe(1);
  expect(await util.detectMime("jest.zip", { useName: false })).toBe("application/zip");
  expect(util.mimeForExtension("png")).toBe("image/png");
  expect(yamlFormat.parse("port: 80").port).toBe(80);
});

test("values from the test's own realm are read as they are", async () => {
  expect(util.deepMerge({ a: { b: 1 } }, { a: { c: 2 } })).toEqual({ a: { b: 1, c: 2 } });
  expect(await util.isFile("no-such-file")).toBe(false);
  const queue = new util.JobQueue();
  await queue.work({ echo: (payload) => payload });
  expect(await (await queue.add("echo", { a: [1] }, { attempts: 2 })).result()).toEqual({ a: [1] });
  await queue.close();
});
