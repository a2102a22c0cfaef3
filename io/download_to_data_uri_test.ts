import assert from "node:assert/strict";
import { test } from "node:test";
import { serve } from "../tests/support/http.ts";
import { downloadToDataUri } from "./download_to_data_uri.ts";

test("downloadToDataUri() takes the type from the response, or else from the URL", async () => {
  for (
    const [header, path, type] of [
      ['Text/HTML; charset="UTF-8"', "/a.png", "text/html;charset=utf-8"],
      ['a/b" onload="x', "/a.png", "image/png"],
      ["", "/a", "application/octet-stream"],
    ]
  ) {
    await using server = await serve((_, response) =>
      response.writeHead(200, { "content-type": header }).end("hi")
    );
    assert.equal(await downloadToDataUri(server.url + path), `data:${type};base64,aGk=`);
  }
});
