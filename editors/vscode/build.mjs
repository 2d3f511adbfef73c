// Packs target/mssr.vsix. The server is this checkout's, or that of the unpacked archive in MSSR_HOME.
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const NOTICES = "THIRD-PARTY-NOTICES.txt";
const STAGE = "target/extension";

if (!process.env.MSSR_HOME) {
  execFileSync("sh", ["../../mssr", "--version"], { stdio: "inherit" });
}
const archive = process.env.MSSR_HOME ?? "../../org.mssr.cli/target/mssr-cli/mssr";

fs.rmSync(STAGE, { recursive: true, force: true });
for (const file of ["package.json", "README.md", "syntaxes", "webview/diagram.css"]) {
  fs.cpSync(file, path.join(STAGE, file), { recursive: true });
}
for (const jar of ["mssr.jar", "mssr-runtime.jar"]) {
  fs.cpSync(path.join(archive, "lib", jar), path.join(STAGE, "server", jar));
}
await build({ entryPoints: ["webview/diagram.ts"], outdir: `${STAGE}/webview`, bundle: true, target: "es2022" });
const { metafile } = await build({
  entryPoints: ["src/extension.ts"],
  outdir: STAGE,
  bundle: true,
  platform: "node",
  target: "node18",
  external: ["vscode"],
  metafile: true,
});

const bundled = new Set(
  Object.keys(metafile.inputs).flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []),
);
const notices = [fs.readFileSync(path.join(archive, NOTICES), "utf8"), ...[...bundled].sort().map(noticeOf)];
fs.writeFileSync(path.join(STAGE, NOTICES), notices.join("\n"));

// All that has been staged is meant to be packed.
fs.writeFileSync(path.join(STAGE, ".vscodeignore"), "");
await createVSIX({
  cwd: path.resolve(STAGE),
  packagePath: path.resolve("target/mssr.vsix"),
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});

/** @param {string} folder of an npm package that extension.js holds */
function noticeOf(folder) {
  /** @type {unknown} */
  const manifest = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
  const { name, version, license } = /** @type {{ name: string, version: string, license: string }} */ (manifest);
  const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|notice|thirdpartynotices)/i.test(file));
  if (files.length === 0) {
    throw new Error(`${name} comes without the text of its licence, so it cannot be shipped.`);
  }
  const texts = files.sort().map((file) => fs.readFileSync(path.join(folder, file), "utf8").trim());
  return `${"=".repeat(80)}\n${name} ${version} (${license}), in extension.js\n\n${texts.join("\n\n")}\n`;
}
