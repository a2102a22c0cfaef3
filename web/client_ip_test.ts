import assert from "node:assert/strict";
import { test } from "node:test";
import { once } from "node:events";
import { createServer } from "node:http";
import { isIP } from "node:net";
import { fc } from "../tests/support/property.ts";
import { clientIp } from "./client_ip.ts";

const PROXY = "10.0.0.2";
const CLIENT = "203.0.113.9";

/** The answer for a request from a trusted proxy with one forwarding header. */
function behindProxy(value, options = {}) {
  const headers = { [options.header ?? "x-forwarded-for"]: value };
  return clientIp({ headers }, { peer: PROXY, trustedProxies: ["10.0.0.0/8"], ...options });
}

test("clientIp() ignores headers from a peer that is not trusted", () => {
  for (const trustedProxies of [undefined, 0, [], ["10.0.0.3", "192.0.2.0/24"]]) {
    assert.equal(behindProxy(`${CLIENT}:4711`, { trustedProxies }), PROXY);
    assert.equal(behindProxy("x".repeat(1e6), { trustedProxies }), PROXY);
  }
});

test("clientIp() gives a bare address in one spelling", () => {
  const cases = {
    "203.0.113.9:4711": CLIENT,
    "[2001:db8::9]:4711": "2001:db8::9",
    "[2001:db8::9]": "2001:db8::9",
    "2001:0DB8:0:0:0:0:0:9": "2001:db8::9",
    "::ffff:203.0.113.9": CLIENT,
    "[::FFFF:cb00:7109]:1": CLIENT,
    "fe80::1%eth0": "fe80::1",
    "::": "::",
    "0:0::0:0:0.0.0.0": "::",
    "1::": "1::",
    "::203.0.113.9": "::cb00:7109",
  };
  for (const [text, address] of Object.entries(cases)) {
    assert.equal(behindProxy(text), address, text);
    assert.equal(clientIp({ headers: {} }, { peer: text }), address, text);
  }
});

test("clientIp() stops at the first sender that is not a trusted proxy", () => {
  assert.equal(behindProxy(`10.9.9.9, 192.0.2.1, ${CLIENT}, 10.0.0.1`), CLIENT);
  assert.equal(behindProxy("10.9.9.9, 10.0.0.1"), "10.9.9.9");
  assert.equal(behindProxy([`192.0.2.1, ${CLIENT}`, "10.0.0.1"]), CLIENT);
  for (const missing of [undefined, "", " "]) assert.equal(behindProxy(missing), PROXY);
});

test("clientIp() counts hops from the server outwards", () => {
  const found = [1, 2, 3, 9].map((trustedProxies) =>
    behindProxy("192.0.2.3, 192.0.2.2, 192.0.2.1", { trustedProxies })
  );
  assert.deepEqual(found, ["192.0.2.1", "192.0.2.2", "192.0.2.3", "192.0.2.3"]);
});

test("clientIp() matches ranges to the bit, and mapped addresses as IPv4", () => {
  const trusts = (range, peer) => behindProxy(CLIENT, { peer, trustedProxies: [range] }) === CLIENT;
  const cases = [
    ["172.16.0.0/12", "172.31.255.255", "172.32.0.0"],
    ["172.16.5.5/12", "::ffff:172.16.0.0", "172.15.255.255"],
    ["::ffff:10.0.0.0/104", "10.1.1.1", "11.0.0.0"],
    ["10.0.0.1", "::ffff:a00:1", "::10.0.0.1"],
    ["2001:db8::/33", "2001:db8:7fff::1", "2001:db8:8000::"],
    ["::1", "0:0:0:0:0:0:0:1", "0.0.0.1"],
    ["0.0.0.0/0", "255.255.255.255", "::1"],
    ["::/0", "ffff::", "192.0.2.1"],
  ];
  for (const [range, inside, outside] of cases) {
    assert.deepEqual([trusts(range, inside), trusts(range, outside)], [true, false], range);
  }
});

test("clientIp() reads only the header that the proxy is said to write", () => {
  const options = { peer: PROXY, trustedProxies: 1 };
  const headers = {
    "x-forwarded-for": "192.0.2.1",
    "forwarded": "for=192.0.2.2",
    "x-real-ip": "192.0.2.3",
  };
  const found = [undefined, "Forwarded", "X-Real-IP", "cf-connecting-ip", "constructor"]
    .map((header) => clientIp({ headers }, { ...options, header }));
  assert.deepEqual(found, ["192.0.2.1", "192.0.2.2", "192.0.2.3", PROXY, PROXY]);
  assert.equal(clientIp({ headers: { ...headers, "x-forwarded-for": undefined } }, options), PROXY);
});

test("clientIp() reads the Forwarded header, quotes included", () => {
  const read = (value) => behindProxy(value, { header: "forwarded" });
  assert.equal(
    read('proto=https;For="[2001:db8::9]:4711", for=10.0.0.1;by=10.0.0.2'),
    "2001:db8::9",
  );
  assert.equal(read(`for="${CLIENT}:_port"`), CLIENT);
  assert.equal(read(`for=192.0.2.1;x=", for=${CLIENT}`), CLIENT);
  assert.equal(read(`for=${CLIENT};host="a\\",for=192.0.2.1;b=\\\\"`), CLIENT);
  for (
    const value of [
      "for=unknown",
      "for=_hidden",
      "for=192.0.2.1, proto=http",
      "for=192.0.2.1;for=192.0.2.2",
      'x";for=192.0.2.1',
    ]
  ) {
    assert.equal(read(value), undefined, value);
  }
});

test("clientIp() does not step over an entry that is not an address", () => {
  const entries = [
    "unknown",
    "",
    "010.0.0.1",
    "0x7f.0.0.1",
    "127.1",
    "256.0.0.1",
    "1::2::3",
    "192.0.2.1:x",
    "::1]/[",
    "<b>",
  ];
  for (const entry of entries) assert.equal(behindProxy(`192.0.2.1, ${entry}`), undefined, entry);
});

test("clientIp() gives the address that the proxy saw, whatever the client wrote", () => {
  const unit = fc.constantFrom(...',;"\\= []:', "for=", "10.0.0.1", "192.0.2.1", "::1");
  const address = fc.oneof(fc.ipV4(), fc.ipV6());
  fc.assert(
    fc.property(
      fc.string({ unit }),
      address,
      fc.constantFrom(1, [PROXY]),
      (forged, real, trustedProxies) => {
        const expected = clientIp({ headers: {} }, { peer: real });
        assert.equal(behindProxy(`${forged}, ${real}`, { trustedProxies }), expected);
        const element = `for="${real.includes(":") ? `[${real}]` : real}";host=${
          JSON.stringify(forged)
        }`;
        assert.equal(
          behindProxy(`${forged}, ${element}`, { trustedProxies, header: "forwarded" }),
          expected,
        );
      },
    ),
  );
});

test("clientIp() trusts an unknown peer only by count", () => {
  const request = new Request("http://localhost/", { headers: { "x-forwarded-for": CLIENT } });
  assert.equal(clientIp(request), undefined);
  assert.equal(clientIp(request, { trustedProxies: ["0.0.0.0/0", "::/0"] }), undefined);
  assert.equal(clientIp(request, { trustedProxies: 1 }), CLIENT);
});

test("clientIp() takes the peer of a Node request from its socket", async () => {
  const server = createServer((request, response) => {
    response.setHeader("connection", "close");
    response.end(`${clientIp(request)} ${clientIp(request, { trustedProxies: ["127.0.0.0/8"] })}`);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    const headers = { "X-Forwarded-For": `192.0.2.1, ${CLIENT}` };
    const response = await fetch(`http://127.0.0.1:${server.address().port}/`, { headers });
    assert.equal(await response.text(), `127.0.0.1 ${CLIENT}`);
  } finally {
    await once(server.close(), "close");
  }
});

test("clientIp() limits the length of the header, and gets through megabytes when allowed to", () => {
  assert.throws(() => behindProxy(CLIENT.padStart(16_385)), {
    name: "LimitError",
    limit: 16_384,
    message: /"maxHeaderLength"/,
  });
  for (const header of ["x-forwarded-for", "forwarded"]) {
    for (const filler of '1:[" ;\\') {
      assert.equal(
        behindProxy(`for=${filler.repeat(1e6)}!`, { header, maxHeaderLength: Infinity }),
        undefined,
      );
    }
  }
});

test("clientIp() refuses a setting that it cannot follow exactly", () => {
  for (
    const range of [
      "10.0.0.0/33",
      "10.0.0.0/",
      "10/8",
      "::/129",
      "::ffff:10.0.0.0/8",
      "localhost",
      "10.0.0.1:80",
    ]
  ) {
    assert.throws(() => behindProxy("", { trustedProxies: [range] }), {
      name: "RangeError",
      message: /"trustedProxies\[0\]"/,
    });
  }
  for (const trustedProxies of [true, "1", -1, 1.5, Infinity, [1]]) {
    assert.throws(() => behindProxy("", { trustedProxies }), /"trustedProxies/);
  }
  for (const peer of ["localhost", { hostname: PROXY }]) {
    assert.throws(() => behindProxy("", { peer }), /"peer"/);
  }
  assert.throws(() => behindProxy("", { header: "a b" }), /"header"/);
  assert.throws(() => clientIp(null), /"request"/);
});

test("clientIp() agrees with the platform on what an address is", () => {
  const group = fc.constantFrom("", "0", "0", "a", "a", "00Ff", "12345", "1.2.3.4");
  fc.assert(fc.property(fc.array(group, { minLength: 1, maxLength: 9, size: "max" }), (groups) => {
    const text = groups.join(":");
    assert.equal(behindProxy(`[${text}]`) !== undefined, isIP(text) !== 0, text);
  }));
});
