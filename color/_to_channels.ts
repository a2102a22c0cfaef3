import { refuse } from "../internal/check.ts";
import { parseColor, type RgbColor } from "./parse_color.ts";

/** Gives the three whole channels of a color argument, or throws. */
export function toChannels(color: Readonly<RgbColor> | string): number[] {
  const action = "write a color";
  if (typeof color === "string") {
    return parseColor(color) ?? refuse(action, "color", "#rgb, #rrggbb or rgb(…)", color, "string");
  }
  if (!Array.isArray(color) || color.length !== 3) {
    refuse(action, "color", "a string or an array of three channels", color);
  }
  return Array.from(color, (channel, index) => {
    if (typeof channel !== "number" || !(channel >= 0 && channel <= 255)) {
      refuse(action, `color[${index}]`, "a number from 0 to 255", channel, "number");
    }
    return Math.round(channel);
  });
}
