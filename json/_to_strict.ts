import {
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COMMA,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  skipComments,
  skipSpace,
  skipString,
  SLASH,
} from "./_scan.ts";

/**
 * Cuts comments and trailing commas, so that the native parser can do the rest. It checks nothing,
 * but a document that is wrong stays wrong. Text with nothing to cut is returned without a copy.
 */
export function toStrict(text: string): string {
  let result = "";
  let keptFrom = 0;
  let previous = 0;
  for (let at = 0; at < text.length;) {
    const code = text.charCodeAt(at);
    if (code <= 0x20) {
      at++;
      continue;
    }
    if (code === QUOTE) {
      at = skipString(text, at);
    } else if (code === SLASH) {
      const end = skipComments(text, at);
      if (end === at) break;
      // The space keeps the tokens on either side apart.
      result += text.slice(keptFrom, at) + " ";
      keptFrom = at = end;
      continue;
    } else if (code === COMMA && previous !== OPEN_ARRAY && previous !== OPEN_OBJECT) {
      const afterSpace = skipSpace(text, at + 1);
      const end = skipComments(text, afterSpace);
      const next = text.charCodeAt(end);
      const isTrailing = next === CLOSE_ARRAY || next === CLOSE_OBJECT;
      if (isTrailing || end !== afterSpace) {
        result += text.slice(keptFrom, isTrailing ? at : at + 1);
        keptFrom = end;
      }
      at = end;
    } else {
      at++;
    }
    previous = code;
  }
  return keptFrom === 0 ? text : result + text.slice(keptFrom);
}
