// Seeded data in the shapes that services handle.

import { readFileSync } from "node:fs";
import { ours } from "./built.ts";

export const random: () => number = ours.seededRandom("bench");

export const below = (limit: number): number => Math.floor(random() * limit);

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

const WORDS = ("order user cache queue retry paid open north table river stone light café 東京 " +
  "invoice shipped pending draft green market").split(" ");

const word = (): string => WORDS[below(WORDS.length)]!;

export interface User {
  id: number;
  name: string;
  email: string;
  active: boolean;
  score: number;
  manager: number | null;
  tags: string[];
  address: { street: string; city: string; geo: { lat: number; lng: number } };
}

export function user(id: number): User {
  return {
    id,
    name: `${word()} ${word()}`,
    email: `user${id}@example.com`,
    active: random() < 0.8,
    score: below(10_000) / 100,
    manager: random() < 0.3 ? null : below(1000),
    tags: times(below(5), word),
    address: {
      street: `${below(200)} ${word()} road`,
      city: word(),
      geo: { lat: random() * 90, lng: random() * 180 },
    },
  };
}

/** As JSON text, so that each contender works on what `JSON.parse` gives. */
export const DOCUMENTS: Record<string, () => string> = {
  "one record": () => JSON.stringify(user(1)),
  "2,000 records": () => JSON.stringify({ page: 1, users: times(2000, user) }),
  "a lock file": () => readFileSync(new URL("../package-lock.json", import.meta.url), "utf8"),
  "GeoJSON": () =>
    JSON.stringify({
      type: "FeatureCollection",
      features: times(100, (id) => ({
        type: "Feature",
        properties: { id, name: word() },
        geometry: {
          type: "LineString",
          coordinates: times(50, () => [random(), random()]),
        },
      })),
    }),
};

/** A server log of about `bytes` bytes. */
export function log(
  bytes: number,
  { ascii = false, newline = "\n" } = {},
): string {
  const lines: string[] = [];
  for (
    let size = 0;
    size < bytes;
    size += lines.at(-1)!.length + newline.length
  ) {
    const time = new Date(1.7e12 + size * 10).toISOString();
    const note = times(below(8), word).filter((text) => !ascii || /^\w+$/.test(text)).join(" ");
    lines.push(
      `${time} INFO [worker-${below(8)}] GET /api/items/${below(1e6)} 200 ${note}`,
    );
  }
  return lines.join(newline) + newline;
}
