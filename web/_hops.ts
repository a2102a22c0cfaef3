// Proxies append, so the right end of a forwarding header is theirs and the left end the client's.
// Reading from the right means that nothing the client writes, not even an unclosed quote, can
// change how a proxy's entry is read.

/** Lists the senders that a forwarding header names, nearest first, and `""` for an unnamed one. */
export function* hopsIn(name: string, header: string): Generator<string> {
  if (header.trim() === "") return;
  if (name !== "forwarded") {
    for (const entry of header.split(",").reverse()) yield entry.trim();
    return;
  }
  for (const element of splitFromRight(header, ",")) {
    const senders = [...splitFromRight(element, ";")].filter((pair) => /^for=/i.test(pair));
    const sender = senders.length === 1 ? senders[0]!.slice("for=".length) : "";
    yield sender.startsWith('"') && sender.endsWith('"') ? sender.slice(1, -1) : sender;
  }
}

/** Splits at the separators that are outside quotes. A part with an unpaired quote is `""`. */
function* splitFromRight(text: string, separator: string): Generator<string> {
  let end = text.length;
  let quoted = false;
  for (let index = end - 1; index >= 0; index--) {
    if (text[index] === '"') {
      // A quote within a string follows a backslash, and the opening one follows "=".
      quoted = !quoted || text[index - 1] === "\\";
    } else if (text[index] === separator && !quoted) {
      yield text.slice(index + 1, end).trim();
      end = index;
    }
  }
  yield quoted ? "" : text.slice(0, end).trim();
}
