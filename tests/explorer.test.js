import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";
import axe from "axe-core";
import {FACTORIAL, compile, folder, hence, launchBrowser} from "./support.js";

const browser = await launchBrowser();
test.after(() => browser.close());

const factorial = (x, ...more) => ["derive", "-e", FACTORIAL, "-s", `x=${x}`, ...more];
const judgement = (number) => `[data-node="${number}"] > .judgement`;

// Any console message, error or request for another file fails the test.
async function open(t, args, {hash = "", ...options} = {}) {
  const file = path.join(folder(), "page.html");
  hence([...args, "-o", file], {status: [0, 1]});
  const context = await browser.newContext({viewport: {width: 1280, height: 900}, permissions: ["clipboard-read", "clipboard-write"], ...options});
  const page = await context.newPage();
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.stack));
  page.on("request", (request) => request.url().startsWith(`file://${file}`) || complaints.push(request.url()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(complaints, []);
  });
  await page.goto(`file://${file}${hash}`);
  return page;
}

async function press(page, ...keys) {
  for (const key of keys) {
    await page.keyboard.press(key);
  }
}

const selected = (page) => page.getAttribute(".selected", "data-node");

function overlaps(page) {
  return page.evaluate(() => {
    const places = [...document.querySelectorAll("#sheet :is(.judgement, .label, .cell, .caption, .fold-mark)")]
      .filter((part) => part.checkVisibility()).map((part) => part.getBoundingClientRect()).filter((place) => place.width > 0);
    const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
    return places.length === 0 ? "nothing is drawn" : places.filter((a, index) => places.slice(0, index).some((b) => meet(a, b))).length;
  });
}

async function violations(page) {
  await page.evaluate(axe.source);
  return (await page.evaluate("axe.run()")).violations.map((violation) => `${violation.id}: ${violation.nodes[0].html}`);
}

test("selecting a node explains it", async (t) => {
  const page = await open(t, factorial(3));
  await page.click(judgement(2));
  const facts = await page.textContent("#facts");
  for (const part of ["⟨while b do S, s⟩ → s′′", "⟨S2, s1⟩ → s5", "b¬(x = 1)", "is ¬(3 = 1), which is tt", "y goes from 1 to 6"]) {
    assert.ok(facts.includes(part), `${part} is not in ${facts}`);
  }
  assert.equal(await page.textContent("#facts mark"), FACTORIAL.slice(8));
});

test("equal statements are told apart in the program, whose text stays text", async (t) => {
  const page = await open(t, ["derive", "-e", "// </script><img src=x> é\nx := 1; x := 1"]);
  await page.click(judgement(2));
  assert.equal(await page.$eval("#facts mark", (mark) => mark.previousSibling.textContent), "// </script><img src=x> é\nx := 1; ");
});

test("folding closes up the layout, and unfolding restores it", async (t) => {
  const page = await open(t, factorial(3, "-r", "winskel"));
  const places = () => page.$$eval(".tree .judgement", (parts) => parts.map((part) => Math.round(part.getBoundingClientRect().left)));
  const [before, whole] = [await places(), await page.locator(".tree").first().boundingBox()];
  await page.dblclick(judgement(3));
  const folded = await page.locator(".tree").first().boundingBox();
  assert.ok(folded.width < whole.width && folded.height < whole.height);
  assert.equal(await page.locator(".tree:visible").count(), 1);
  assert.equal(await overlaps(page), 0);
  await page.click(".fold-mark");
  (await places()).forEach((left, index) => assert.ok(Math.abs(left - before[index]) <= 1));
});

test("names explain themselves, and lead to their subtrees", async (t) => {
  const page = await open(t, factorial(3));
  await page.hover(`${judgement(1)} [data-name]`);
  assert.equal(await page.textContent("#tip:visible"), "s0 = [x ↦ 3]");
  await page.click('[data-leads-to="3"] > .judgement');
  assert.equal(await selected(page), "3");
  await page.mouse.move(0, 0);
  await page.focus(".selected > .judgement [data-name]");
  assert.equal(await page.textContent("#tip:visible"), "S1 = y := y × x; x := x − 1");
});

test("the keyboard does it all", async (t) => {
  const page = await open(t, factorial(3));
  await page.focus("#sheet");
  await press(page, "ArrowUp", "ArrowUp", "ArrowRight", "ArrowUp");
  assert.equal(await selected(page), "3");
  await press(page, "ArrowDown", "Enter");
  assert.equal(await page.getAttribute(".folded", "data-node"), "2");
  const {width} = await page.locator(".tree").first().boundingBox();
  await press(page, "Enter", "+", "+", "+", "Shift+ArrowRight");
  assert.ok((await page.locator(".tree").first().boundingBox()).width > 1.7 * width);
  assert.ok(await page.$eval("#sheet", (sheet) => sheet.scrollLeft) > 0);
  await press(page, "0", "Escape");
  assert.equal(await page.locator(".selected").count(), 0);
});

test("dragging pans", async (t) => {
  const page = await open(t, factorial(8));
  const {x, y} = await page.locator(judgement(0)).boundingBox();
  await page.mouse.move(x + 5, y + 5);
  await page.mouse.down();
  await page.mouse.move(x + 5, y - 195, {steps: 4});
  await page.mouse.up();
  assert.equal(await page.evaluate("scrollY"), 200);
  assert.equal(await page.locator(".selected").count(), 0);
});

test("the construction goes goal first, result last", async (t) => {
  const page = await open(t, ["derive", "samples/swap.while", "-s", "x=5, y=7"]);
  const order = [];
  for (let step = 0; step < 7; step++) {
    await page.click("#forward");
    order.push(`${await selected(page)}:${await page.locator("[data-node]:not(.pending)").count()}:${await page.locator("[data-node]:not(.waiting)").count()}`);
  }
  assert.deepEqual(order, ["0:1:0", "1:2:0", "2:3:1", "3:4:2", "1:4:3", "4:5:4", "0:5:5"]);
  await page.click("#play");
  await page.waitForSelector('.selected[data-node="1"]');
  await page.click("#play");
  assert.equal(await page.textContent("#play"), "Play");
});

test("each step of a sequence opens its tree", async (t) => {
  const page = await open(t, factorial(3, "--semantics", "sos"));
  assert.equal(await page.locator(".tree:visible").count(), 0);
  await page.locator(".step summary").nth(3).click();
  assert.equal(await page.locator(".tree:visible [data-node]").count(), 3);
  assert.equal(await page.textContent("#facts mark"), "y := y * x");
  await page.click("#restart");
  assert.equal(await page.locator(".step:not(.pending)").count(), 2);
  assert.deepEqual([await overlaps(page), await violations(page)], [0, []]);
});

test("a subtree is copied as LaTeX and saved as SVG", async (t) => {
  const page = await open(t, factorial(3), {hash: "#node-3"});
  await page.click("#copy-latex");
  const copied = await page.evaluate("navigator.clipboard.readText()");
  const [text] = compile(`\\documentclass{article}\\usepackage[margin=2cm]{geometry}\\usepackage{amsmath,amssymb,stmaryrd,bussproofs}\\begin{document}${copied}\\end{document}`);
  assert.deepEqual([text.match(/\[ass/g).length, /s5 =/.test(text), /s0 =/.test(text)], [4, true, false]);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save-svg")]);
  const picture = fs.readFileSync(await download.path(), "utf8");
  assert.equal(picture.match(/<rect/g).length, 9);
  picture.match(/(?<=href="#)\w+/g).forEach((id) => assert.ok(picture.includes(`id="${id}"`)));
});

test("a link reopens at its node, even one that is not drawn yet", async (t) => {
  const page = await open(t, ["derive", "-e", "while x > 0 do x := x - 1", "-s", "x=1000"], {hash: "#node-1800"});
  assert.equal(await selected(page), "1799");
  const {y} = await page.locator(".selected > .judgement").boundingBox();
  assert.ok(y > 0 && y < 900);
  await press(page, "ArrowDown");
  assert.match(page.url(), /#node-1799$/);
  assert.ok(await page.locator("[data-node]").count() < 2001);
  await page.evaluate("dispatchEvent(new Event('beforeprint'))");
  assert.equal(await page.locator("[data-node]").count(), 2001);
});

test("without scripts every node is drawn and listed", async (t) => {
  const page = await open(t, ["derive", "-e", "while x > 0 do x := x - 1", "-s", "x=200"], {javaScriptEnabled: false});
  assert.equal(await page.locator("[data-node]:visible").count(), 401);
  assert.equal((await page.textContent("#outline")).match(/ by /g).length, 401);
  assert.equal(await page.locator("button:visible").count(), 0);
});

for (const [name, args] of Object.entries({
  winskel: factorial(3, "-r", "winskel"), machine: factorial(2, "--semantics", "am"), stuck: ["derive", "-e", "skip; x := y"],
  scopes: ["derive", "samples/scopes.while", "-r", "scope-static"], sheet: ["rules", "nielson"], comparison: ["equiv", "-e", "x := y", "-e", "y := x"],
})) {
  for (const options of [{colorScheme: "light"}, {colorScheme: "dark", viewport: {width: 375, height: 700}}]) {
    test(`${name} is clean in ${options.colorScheme} colours`, async (t) => {
      const page = await open(t, args, {...options, hash: "#node-2"});
      assert.deepEqual([await overlaps(page), await violations(page)], [0, []]);
      assert.ok(await page.evaluate("document.documentElement.scrollWidth <= innerWidth"));
      assert.equal(await page.evaluate("getComputedStyle(document.body).backgroundColor < 'rgb(25'"), options.colorScheme === "dark");
    });
  }
}
