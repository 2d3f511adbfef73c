import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";
import { until, Workbench } from "./workbench";

const SHOP = `package shop;

/** Whoever comes first is served. */
protocol Shop {
  roles Seller, Buyer, Supplier;

  exists {
    Buyer -> Seller: order {
      Seller -> Buyer: price(int);
      choice {
        Buyer -> Seller: pay;
        Buyer -> Seller: quit;
      }
    }
    Supplier -> Seller: deliver(string);
  }
}

process Buy(c: Shop[Buyer]) {
  c[Seller] ! order;
  c[Seller] ? price(amount);
  c[Seller] ! pay;
}
`;
const MARKUP = "<img src=x onerror=alert(1)>";
const STUCK = `protocol Sizes { roles A, B; if ("${MARKUP}" == "") { A -> B: m; } }
system Stuck { new s; par { s[A][B] ! x;
s[B][A] ! y; } }
`;
const OUTPUT = ".output-view .view-lines";
const code = new Workbench();

before(async () => {
  code.write("shop.mssr", SHOP);
  code.write("demo.mssr", "");
  code.write("other.mssr", "");
  await code.start();
});
after(() => code.stop());

/** The steps share one workbench, and go on from each other. A failure leaves a screenshot in `target`. */
function step(name: string, work: () => Promise<void>): void {
  test(name, async () => {
    try {
      await work();
    } catch (failure) {
      await code.page.screenshot({ path: `target/failed ${name}.png` });
      throw failure;
    }
  });
}

step("checks as one types, completes by the protocol and fixes", async () => {
  const { keyboard } = code.page;
  await code.open("shop.mssr");
  await code.goTo(22, 15);
  await keyboard.type("x");
  await keyboard.press("Escape");
  await code.errors(1);
  await keyboard.press("Control+.");
  await code.sees(".action-widget", "Change to 'pay'");
  await keyboard.press("Enter");
  await code.errors(0);
  await code.goTo(22, 15);
  await keyboard.press("Control+Space");
  await code.sees(".suggest-widget", /pay.*quit/s);
  await keyboard.press("Escape");
});

step("draws beside the editor, follows the caret and leads back", async () => {
  await code.goTo(4, 11);
  await code.command("MSSR: Show Diagram");
  await code.diagram("svg text").getByText("deliver").waitFor();
  const width = async () => Number(await code.diagram("svg").getAttribute("width"));
  const fitted = await width();
  await code.diagram("#in").click();
  assert.ok((await width()) > fitted);
  await code.diagram("#fit").click();
  assert.equal(await width(), fitted);
  await code.diagram("svg text").getByText("price").click({ force: true });
  await code.sees(".statusbar", "Ln 9,");
  await code.diagram("#export").click();
  await until(async () => (await code.page.locator(".quick-input-box input").inputValue()).endsWith("Shop.svg"));
  await code.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
  const exported = path.join(code.folder, "Shop.svg");
  await until(() => fs.existsSync(exported) && fs.readFileSync(exported, "utf8").includes("deliver"));
  fs.rmSync(exported);
  await code.command("View: Focus First Editor Group");
  await code.goTo(5, 10);
  await code.diagram("svg text").getByText("Seller in Shop").waitFor();
});

step("shows a deadlock, and the user's text as text", async () => {
  code.write("other.mssr", STUCK);
  await code.open("other.mssr");
  await code.sees(".editor-instance", "Stuck");
  await code.goTo(1, 11);
  await code.diagram("svg text").getByText(MARKUP).waitFor();
  assert.equal(await code.diagram("img").count(), 0);
  await code.goTo(3, 2);
  await code
    .diagram("svg text")
    .getByText(/deadlock/i)
    .waitFor();
});

step("runs a system from its lens, and says where it is stuck", async () => {
  await code.editor("other.mssr").locator(".codelens-decoration a", { hasText: "Run" }).click();
  await code.sees(OUTPUT, /Failed\./);
  await code.sees(OUTPUT, /other\.mssr:\d/);
  code.write("other.mssr", "");
  await code.errors(0);
});

step("has snippets, brackets and comments", async () => {
  const { keyboard } = code.page;
  await code.open("demo.mssr");
  await keyboard.type("example");
  await code.sees(".suggest-widget", "example");
  await keyboard.press("Enter");
  await code.sees(".editor-instance", /protocol\sEcho/);
  await keyboard.press("Escape");
  await keyboard.press("Control+End");
  await keyboard.type("process Idle() {");
  await keyboard.press("Enter");
  await keyboard.type("end;");
  await keyboard.press("Control+/");
  await keyboard.press("Control+s");
  const text = () => fs.readFileSync(path.join(code.folder, "demo.mssr"), "utf8");
  await until(() => text().endsWith("process Idle() {\n  // end;\n}"));
});

step("saves, runs and generates", async () => {
  await code.page.keyboard.press("Control+End");
  await code.page.keyboard.insertText('\nsystem Unsaved { print("héllo"); }');
  await code.command("MSSR: Run System");
  await code.sees(OUTPUT, /héllo.*Done\./s);
  await code.goTo(1, 1);
  await code.command("MSSR: Run System");
  await code.page.locator(".quick-input-list .monaco-list-row", { hasText: /^Main/ }).click();
  await code.sees(OUTPUT, /4[12].*4[12].*Done\./s);
  await code.command("MSSR: Generate Java");
  await code.sees(OUTPUT, /Generating.*Done\./s);
  const written = fs.readdirSync(path.join(code.folder, "src-gen"), { recursive: true, encoding: "utf8" });
  assert.ok(written.some((file) => file.endsWith("ShopSession.java")));
});

step("imports from a jar, and goes into it", async () => {
  code.write("../packed/META-INF/mssr/bank/bank.mssr", "package bank;\nprotocol Pay { roles A, B; A -> B: pay; }\n");
  execFileSync("jar", ["cf", "../bank.jar", "-C", "../packed", "."], { cwd: code.folder });
  code.write("other.mssr", "import bank.Pay;\n");
  await code.errors(1);
  code.configure({ "mssr.libraries": ["../bank.jar"] });
  await code.errors(0);
  await code.open("other.mssr");
  await code.goTo(1, 14);
  await code.command("Go to Definition");
  await code.editor("bank.mssr").waitFor();
  code.write("other.mssr", "");
});

step("follows a folder that is renamed or deleted", async () => {
  const folder = (name: string) => path.join(code.folder, name);
  code.write("other.mssr", "import post.Mail;\n");
  await code.errors(1);
  code.write("old/post.mssr", "package post;\nprotocol Mail { roles A, B; A -> B: letter; }\n");
  await code.errors(0);
  fs.renameSync(folder("old"), folder("new"));
  await code.sees(".explorer-item", /^new/);
  code.write("new/post.mssr", "package post;\nprotocol Mail { roles A, B; A -> B: letter(x); A -> B: card(y); }\n");
  await code.errors(2);
  fs.rmSync(folder("new"), { recursive: true });
  await code.errors(1);
  code.write("other.mssr", "");
  await code.errors(0);
});

step("stops a run when asked", async () => {
  code.configure({ "mssr.run.arguments": ["--max-steps=1000000000000"] });
  code.write(
    "other.mssr",
    'system Endless { new s; print("off");\npar { rec X { s[A][B] ! m; continue X; } rec Y { s[B][A] ? m; continue Y; } } }',
  );
  await code.open("other.mssr");
  await code.sees(".editor-instance", "Endless");
  await code.command("MSSR: Run System");
  await code.sees(OUTPUT, "off");
  await code.page.locator(".notifications-toasts").getByRole("button", { name: "Cancel" }).click();
  await code.sees(OUTPUT, "Stopped.");
  code.write("other.mssr", "");
});

step("says when no Java fits, and recovers", async () => {
  code.configure({ "mssr.java.home": code.folder });
  await code.sees(".notifications-toasts", /needs Java 17 or later, but mssr\.java\.home .* has no Java/);
  code.configure({});
  await code.command("Notifications: Clear All Notifications");
  await code.open("shop.mssr");
  await code.goTo(22, 18);
  await code.page.keyboard.type("x");
  await code.page.keyboard.press("Escape");
  await code.errors(1);
});

if (process.env.MSSR_SCREENSHOT) {
  step("poses for the manual", async () => {
    await code.command("View: Close Other Editors in Group");
    await code.goTo(4, 11);
    await code.command("View: Focus Problems");
    await code.diagram("svg text").getByText("protocol Shop").waitFor();
    await code.sees(".markers-panel", "payx");
    await code.page.mouse.move(0, 0);
    await code.page.screenshot({ path: process.env.MSSR_SCREENSHOT });
  });
}
