import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const FILE = "syntaxes/mssr.tmLanguage.json";
const registry = new Registry({
  onigLib: loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
    createOnigScanner,
    createOnigString,
  })),
  loadGrammar: () => Promise.resolve(parseRawGrammar(fs.readFileSync(FILE, "utf8"), FILE)),
});

/** The pieces of the text whose scope matches, parted by spaces. */
async function styled(text: string, scope: RegExp): Promise<string> {
  const grammar = await registry.loadGrammar("source.mssr");
  assert.ok(grammar);
  let state = INITIAL;
  return text
    .split("\n")
    .flatMap((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      return tokens
        .filter(({ scopes }) => scope.test(scopes.at(-1) ?? ""))
        .map(({ startIndex, endIndex }) => line.slice(startIndex, endIndex));
    })
    .join(" ");
}

const KEYWORD = /^(keyword\.(control|other)|storage|constant\.language)/;

test("knows each word of the language", async () => {
  const text = `package a; import b.*; const N = 1; type T = "x"; local L {}
    protocol P { roles unreliable A; buffer 2; choice {} exists {} rec X { continue X; } state S { end; } }
    process Q(a: int, b: bool, c: real, d: string) { for (i in S) {} if (true) {} else { print(false); } }
    service R() { either {} or {} let x = 1; select { timeout; } } system M { new s; par {} }`;
  const rules = fs.readFileSync("../../org.mssr.dsl/src/org/mssr/dsl/Mssr.xtext", "utf8");
  const words = new Set(rules.match(/(?<=')[a-z]{2,}(?=')/g));
  assert.deepEqual(new Set((await styled(text, KEYWORD)).split(" ")), words);
});

test("leaves labels and names alone", async () => {
  const text =
    "buffer -> select: end(timeout: int); c[A] ! choice; state[B] ? if; timeout(système); for (type in x) {}";
  assert.equal(await styled(text, KEYWORD), "int for in");
  assert.equal(await styled(text, /label/), "end choice if");
});

test("finds roles", async () => {
  assert.equal(
    await styled("roles Hub, Élève[1..N];\nÉlève[i] -> Hub: m; Hub -> Élève[i + 1]: n;", /role/),
    "Hub Élève Élève Hub Hub Élève",
  );
});

test("ends comments and strings where the lexer does", async () => {
  const text = '/**/ new /* par\n par */ let "par \\" // par" print // par\n"par\nend';
  assert.equal(await styled(text, KEYWORD), "new let print end");
});
