/** The digits of RFC 4648. */
export const BASE64_DIGITS = {
  base64: "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
  base64url: "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_",
} as const;

/** The hexadecimal digits, in lower case. */
export const HEX_DIGITS = "0123456789abcdef";
