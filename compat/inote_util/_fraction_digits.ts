const view = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Half the distance to the next larger number. */
function precisionOf(value: number): number {
  view.setFloat64(0, value);
  view.setBigUint64(0, view.getBigUint64(0) + 1n);
  return Math.max((view.getFloat64(0) - value) / 2, Number.MIN_VALUE);
}

/**
 * The digits after the point of a number from 0 to below 1, as Node's `toString(radix)` writes
 * them, and at least one. Seeded strings are made of these, and the language leaves the last digit
 * to the engine: Bun's differs in base 36.
 */
export function fractionDigits(value: number, radix: 10 | 16 | 36): string {
  // Base 10 is the same everywhere, but small numbers would get an exponent.
  if (radix === 10) return (value < 1e-6 ? value.toFixed(20) : String(value)).slice(2);
  const digits: number[] = [];
  let rest = value;
  let precision = precisionOf(value);
  do {
    rest *= radix;
    precision *= radix;
    let digit = Math.floor(rest);
    rest -= digit;
    const isNearerAbove = rest > 0.5 || (rest === 0.5 && digit % 2 === 1);
    if (isNearerAbove && rest + precision > 1) {
      while (digit === radix - 1 && digits.length > 0) digit = digits.pop()!;
      digits.push(digit + 1);
      break;
    }
    digits.push(digit);
  } while (rest >= precision);
  return digits.map((digit) => digit.toString(radix)).join("");
}
