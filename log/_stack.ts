/** The lines of a stack trace, without the message that some engines put first. */
export function framesOf(stack: string, message: string): string[] {
  // Only a message of several lines could be mistaken for frames.
  const start = message.includes("\n") ? stack.indexOf(message) : -1;
  const trace = start < 0 ? stack : stack.slice(start + message.length);
  // V8 writes "    at name (place)", and Firefox and Safari write "name@place".
  return trace.split("\n").filter((line) => /^\s+at |^[^\s@]*@/.test(line));
}
