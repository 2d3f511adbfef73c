import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { findJava, NoJava, withUnicodeNames } from "../src/java";

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "mssr java "));
after(() => {
  fs.rmSync(folder, { recursive: true });
});

function jdk(name: string, script: string): string {
  const home = path.join(folder, name);
  fs.mkdirSync(path.join(home, "bin"), { recursive: true });
  fs.writeFileSync(path.join(home, "bin/java"), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return home;
}

const java8 = jdk("8", `echo 'java version "1.8.0_402"' >&2`);
const java11 = jdk("11", `echo 'openjdk version "11.0.2" 2019-01-15' >&2`);
const java17 = jdk("17", `echo 'Picked up JAVA_TOOL_OPTIONS: -Xmx1g\nopenjdk version "17.0.15" 2025-04-15' >&2`);
const java26 = jdk("26", `echo 'openjdk version "26-ea"' >&2`);

function saying(text: RegExp) {
  return (failure: unknown) => failure instanceof NoJava && text.test(failure.message);
}

test("takes the setting, then JAVA_HOME, then PATH", async () => {
  const env = { JAVA_HOME: java17, PATH: `${java26}/bin` };
  assert.equal(await findJava(java26, env), `${java26}/bin/java`);
  assert.equal(await findJava("", env), `${java17}/bin/java`);
  assert.equal(await findJava("", { ...env, JAVA_HOME: java11 }), "java");
});

test("does not pass over a wrong setting", async () => {
  const env = { JAVA_HOME: java17 };
  await assert.rejects(findJava(java11, env), saying(/mssr\.java\.home \(.*11\) has Java 11\./));
  await assert.rejects(findJava(`${java17}/bin/java`, env), saying(/has no Java/));
  await assert.rejects(findJava(jdk("broken", "exit 1"), env), saying(/does not start/));
  await assert.rejects(findJava(jdk("silent", ""), env), saying(/does not tell its version/));
});

test("says what each place has", async () => {
  await assert.rejects(
    findJava("", { JAVA_HOME: java8, PATH: folder }),
    saying(/needs Java 17 or later, but JAVA_HOME \(.*\) has Java 8, and PATH has no Java\. Set mssr\.java\.home/),
  );
});

test("replaces only an ASCII locale", { skip: process.platform !== "linux" }, () => {
  assert.equal(withUnicodeNames({ LC_ALL: "", LANG: "POSIX" }).LC_ALL, "C.UTF-8");
  assert.equal(withUnicodeNames({ LANG: "de_DE.UTF-8" }).LC_ALL, undefined);
});
