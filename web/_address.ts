// An address is a 128-bit number, with IPv4 in its mapped form, so that each has one value.

const IPV4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)\.){3}(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)$/;
const IPV6 = /^([\da-f:.]{2,45})(?:%[\w.~-]{1,64})?$/i;
/** A port may be a name such as `_hidden` in the Forwarded header. */
const WITH_PORT = /^(?:\[([^\]]{2,110})\]|([\d.]{7,15}))(?::(?:\d{1,5}|_[\w.-]{1,64}))?$/;
const MAPPED = 0xffffn;

/** The addresses that agree with `base` in all but the last `hostBits` bits. */
export interface AddressRange {
  base: bigint;
  hostBits: bigint;
}

/** Reads a bare address. Octal, hexadecimal and short IPv4 forms are refused; a zone is dropped. */
function parseAddress(text: string): bigint | undefined {
  if (IPV4.test(text)) return MAPPED << 32n | BigInt(`0x${ipv4ToHex(text)}`);
  const bare = IPV6.exec(text)?.[1];
  return bare ? parseIpv6(bare) : undefined;
}

function ipv4ToHex(text: string): string {
  return text.split(".").map((octet) => Number(octet).toString(16).padStart(2, "0")).join("");
}

/** `URL` could do this, but Bun's refuses some valid addresses, such as `0:0::0:0:0.0.0.0`. */
function parseIpv6(text: string): bigint | undefined {
  const last = text.slice(text.lastIndexOf(":") + 1);
  if (IPV4.test(last)) {
    const hex = ipv4ToHex(last);
    text = `${text.slice(0, -last.length)}${hex.slice(0, 4)}:${hex.slice(4)}`;
  }
  const [head = [], tail, extra] = text.split("::").map((half) => half ? half.split(":") : []);
  const missing = 8 - head.length - (tail?.length ?? 0);
  if (extra || (tail ? missing < 1 : missing !== 0)) return undefined;
  const groups: string[] = [...head, ...Array(missing).fill("0"), ...tail ?? []];
  if (!groups.every((group) => /^[\da-f]{1,4}$/i.test(group))) return undefined;
  return BigInt(`0x${groups.map((group) => group.padStart(4, "0")).join("")}`);
}

function isIpv4(address: bigint): boolean {
  return address >> 32n === MAPPED;
}

/** Reads an address that may have brackets and a port. */
export function parseEndpoint(text: string): bigint | undefined {
  const match = WITH_PORT.exec(text);
  return parseAddress(match ? match[1] ?? match[2]! : text);
}

/** Reads an address or a CIDR range. */
export function parseRange(text: string): AddressRange | undefined {
  const [, address = "", prefix] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const base = parseAddress(address);
  const bits = address.includes(":") ? 128 : 32;
  const hostBits = bits - Number(prefix ?? bits);
  // A mapped address with an IPv4 prefix, such as ::ffff:10.0.0.0/8, would cover all of IPv4.
  if (base === undefined || hostBits < 0 || (isIpv4(base) && hostBits > 32)) return undefined;
  return { base, hostBits: BigInt(hostBits) };
}

/** Whether a range holds an address. An IPv6 range, however wide, holds no IPv4 address. */
export function inRange(address: bigint, { base, hostBits }: AddressRange): boolean {
  return address >> hostBits === base >> hostBits && isIpv4(address) === isIpv4(base);
}

/** Writes IPv4 with dots, and IPv6 in its shortest form. */
export function formatAddress(address: bigint): string {
  if (isIpv4(address)) return [24n, 16n, 8n, 0n].map((shift) => address >> shift & 255n).join(".");
  const groups = address.toString(16).padStart(32, "0").match(/.{4}/g)!;
  return new URL(`http://[${groups.join(":")}]`).hostname.slice(1, -1);
}
