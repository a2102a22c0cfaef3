import { ours } from "./built.ts";
import { RUNTIMES } from "./runtimes.ts";
import type { SpeedRow } from "./speed.ts";

const [LEFT, TOP, ROW, PLOT] = [330, 70, 26, 480];
const TICKS = [0.25, 0.5, 1, 2, 4, 8, 16];
const COLORS = { Node: "#2563eb", Deno: "#ea7a17" };

/** On a logarithmic axis, so that half as fast is as far from 1 as twice as fast. */
function x(ratio: number): number {
  const octaves = Math.log2(ours.clamp(ratio, 0.18, 22) / 0.18);
  return Math.round(LEFT + octaves / Math.log2(22 / 0.18) * PLOT);
}

const label = (
  left: number,
  top: number,
  text: string,
  extra: string = "",
): string => `<text x="${left}" y="${top}" ${extra}>${ours.escapeHtml(text)}</text>`;

const box = (
  left: number,
  top: number,
  width: number,
  height: number,
  fill: string,
): string => `<rect x="${left}" y="${top}" width="${width}" height="${height}" fill="${fill}"/>`;

/** An SVG with one bar per row and runtime, from level with the peer to the measured ratio. */
export function drawChart(rows: readonly SpeedRow[]): string {
  const [width, height] = [LEFT + PLOT + 40, TOP + rows.length * ROW + 16];
  const parts = [
    box(0, 0, width, height, "#fff"),
    label(
      16,
      26,
      "Speed as a multiple of the fastest peer's",
      'font-size="16" font-weight="bold"',
    ),
    ...RUNTIMES.flatMap((runtime, n) => [
      box(LEFT + 250 + n * 70, 16, 12, 12, COLORS[runtime]),
      label(LEFT + 267 + n * 70, 26, runtime),
    ]),
    ...TICKS.flatMap((tick) => [
      box(x(tick), TOP - 8, 1, height - TOP, tick === 1 ? "#666" : "#e5e5e5"),
      label(x(tick), TOP - 14, `${tick}×`, 'text-anchor="middle"'),
    ]),
  ];
  rows.forEach(({ job, shape, scores }, index) => {
    const top = TOP + index * ROW;
    if (job !== rows[index - 1]?.job) {
      parts.push(label(16, top + 14, job, 'font-weight="bold"'));
    }
    parts.push(
      label(LEFT - 8, top + 14, shape, 'text-anchor="end" fill="#555"'),
    );
    RUNTIMES.forEach((runtime, n) => {
      const ends = [x(1), x(scores[runtime].ratio)];
      const length = Math.max(...ends) - Math.min(...ends);
      parts.push(
        box(Math.min(...ends), top + n * 10, length, 9, COLORS[runtime]),
      );
    });
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" ` +
    `font-family="sans-serif" font-size="12">\n${parts.join("\n")}\n</svg>\n`;
}
