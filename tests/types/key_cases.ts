// The compiler holds these tables to the types, and object/_key_case_test.ts to the functions.

import type { CamelCaseKeys, SnakeCaseKeys } from "../../object/mod.ts";

/** Each key, with its `camelCase` and its `snake_case`. */
export const KEY_CASES = {
  "": ["", ""],
  "*": ["*", "*"],
  "_": ["_", "_"],
  "-1.5": ["-1.5", "-1.5"],
  "_id": ["_id", "_id"],
  "$ref_name": ["$refName", "$ref_name"],
  "__typeName__": ["__typeName", "__type_name"],
  "LOG_LEVEL": ["logLevel", "log_level"],
  "Content-Type": ["contentType", "content_type"],
  "XMLHttpRequest": ["xmlHttpRequest", "xml_http_request"],
  "isAValue": ["isAValue", "is_a_value"],
  "userID": ["userId", "user_id"],
  "userIDs": ["userIds", "user_ids"],
  "URLsToFetch": ["urlsToFetch", "urls_to_fetch"],
  "URLIsValid": ["urlIsValid", "url_is_valid"],
  "HTTPUser": ["httpUser", "http_user"],
  "parseIPv4Address": ["parseIpv4Address", "parse_ipv4_address"],
  "base64URL": ["base64Url", "base64_url"],
  "S3Bucket": ["s3Bucket", "s3_bucket"],
  "I18N_2FA": ["i18n2fa", "i18n_2fa"],
  "address_line_1": ["addressLine1", "address_line_1"],
  "user's name": ["usersName", "users_name"],
  "имяПользователя": ["имяПользователя", "имя_пользователя"],
  "ユーザーID": ["ユーザーId", "ユーザー_id"],
} as const;

KEY_CASES satisfies {
  [K in keyof typeof KEY_CASES]: readonly [
    keyof CamelCaseKeys<Record<K, 1>>,
    keyof SnakeCaseKeys<Record<K, 1>>,
  ];
};
