import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { runCommand } from "./child.ts";
import { HOST } from "./free_port.ts";

/** A certificate for `localhost` and its key, with the authority that signed it and its file. */
export interface Credentials {
  ca: string;
  cert: string;
  key: string;
  caFile: string;
}

/** Writes ca.crt, localhost.crt and localhost.key into a folder. It needs `openssl`. */
export async function issueCertificates(folder: string): Promise<Credentials> {
  const issue = async (name: string, ...args: string[]): Promise<void> => {
    const { status, stderr } = await runCommand([
      ..."openssl req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256".split(" "),
      ...["-subj", `/CN=${name}`, "-keyout", `${name}.key`, "-out", `${name}.crt`, ...args],
    ], { cwd: folder });
    assert.equal(status, 0, stderr);
  };
  await issue("ca");
  await issue(
    "localhost",
    ...["-CA", "ca.crt", "-CAkey", "ca.key", "-addext", "basicConstraints=CA:FALSE"],
    ...["-addext", `subjectAltName=DNS:localhost,IP:${HOST}`],
  );
  const [ca, cert, key] = ["ca.crt", "localhost.crt", "localhost.key"]
    .map((name) => readFileSync(`${folder}/${name}`, "utf8"));
  return { ca: ca!, cert: cert!, key: key!, caFile: `${folder}/ca.crt` };
}
