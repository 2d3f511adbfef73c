import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";

const WAIT_MILLIS = 90_000;
const CODE_SERVER = path.resolve(process.env.MSSR_TEST_HOST ?? "target/host", "node_modules/code-server");
const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "git.enabled": false,
  "files.autoSave": "off",
  "workbench.startupEditor": "none",
  "workbench.enableExperiments": false,
  "workbench.colorTheme": "Default Light Modern",
  "editor.minimap.enabled": false,
  "chat.commandCenter.enabled": false,
};

/** code-server on loopback with the packed extension and a profile of its own, in a headless Chromium. */
export class Workbench {
  private readonly home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "mssr-host-")));
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;

  readonly folder = path.join(this.home, "shop");
  page!: Page;

  write(name: string, text: string): void {
    const file = path.resolve(this.folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }

  configure(settings: Record<string, unknown>): void {
    this.write(".vscode/settings.json", JSON.stringify(settings));
  }

  async start(): Promise<void> {
    this.write("../data/User/settings.json", JSON.stringify(SETTINGS));
    const env = {
      ...process.env,
      EXTENSIONS_GALLERY: "{}",
      VSCODE_CLI: "1",
      HOME: this.home,
      XDG_CACHE_HOME: this.home,
    };
    const common = [CODE_SERVER, "--config", `${this.home}/config.yaml`, "--user-data-dir", `${this.home}/data`];
    execFileSync(process.execPath, [...common, "--install-extension", path.resolve("target/mssr.vsix")], { env });
    const quiet = ["telemetry", "update-check", "workspace-trust", "proxy"].map((what) => `--disable-${what}`);
    this.server = spawn(process.execPath, [...common, ...quiet, "--bind-addr", "127.0.0.1:0", "--auth", "none"], {
      env,
    });
    let log = "";
    this.server.stdout?.on("data", (text: Buffer) => (log += text.toString()));
    this.server.stderr?.resume();
    const address = await until(() => /listening on (http\S+)/.exec(log)?.[1]);
    this.browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
      // The browser reaches no other host.
      args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    this.page = await this.browser.newPage({ viewport: { width: 1400, height: 860 } });
    this.page.setDefaultTimeout(WAIT_MILLIS);
    await this.page.goto(`${address}?folder=${encodeURIComponent(this.folder)}`);
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server?.kill()) {
      await once(this.server, "exit");
    }
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  async command(title: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${title}`);
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: title }).first().click();
  }

  async open(name: string): Promise<void> {
    await this.page.locator(".explorer-item", { hasText: name }).dblclick();
    await this.editor(name).locator(".view-line").first().waitFor();
  }

  editor(name: string): Locator {
    return this.page.locator(`.editor-instance .monaco-editor[data-uri$="/${name}"]`);
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.page.keyboard.press("Control+g");
    await this.page.locator(".quick-input-box input").fill(`:${line}:${column}`);
    await this.page.keyboard.press("Enter");
    await this.sees(".statusbar", `Ln ${line}, Col ${column}`);
  }

  async sees(selector: string, text: string | RegExp): Promise<void> {
    await this.page.locator(selector, { hasText: text }).first().waitFor();
  }

  async errors(count: number): Promise<void> {
    await this.sees('[id="status.problems"]', new RegExp(`^\\s*${count}\\s+0\\s*$`));
  }

  diagram(selector: string): Locator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame").locator(selector);
  }
}

export async function until<T>(probe: () => T | undefined | false | Promise<T | undefined | false>): Promise<T> {
  for (const deadline = Date.now() + WAIT_MILLIS; Date.now() < deadline;) {
    const found = await probe();
    if (found) {
      return found;
    }
    await new Promise((resume) => setTimeout(resume, 100));
  }
  throw new Error(`Waited in vain for ${probe.toString()}`);
}
