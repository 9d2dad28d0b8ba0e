import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";
import katex from "katex";
import {FACTORIAL, folder, hence, randomRun, run, seeded} from "./support.js";

const factorial = ["derive", "-e", FACTORIAL, "-s", "x=3"];
const read = (cwd, name, encoding) => fs.readFileSync(path.join(cwd, name), encoding);

test("SVG uses only what PowerPoint understands", () => {
  const {stdout, stderr} = hence([...factorial, "-t", "svg", "--theme", "dark", "--width", "100mm"]);
  assert.deepEqual([...new Set(stdout.match(/(?<=<)[a-zA-Z]+/g))].sort(), ["defs", "desc", "g", "path", "rect", "svg", "title", "use"]);
  assert.doesNotMatch(stdout, /style|textLength|class=/);
  assert.match(stdout, /<desc>Derivation of .*Terminates/);
  assert.match(stdout, /fill="#f2f2f2"/);
  assert.ok(Number(stdout.match(/width="([\d.]+)pt"/)[1]) <= 283.5);
  assert.equal(stderr, "");
});

test("a glyph that the font lacks becomes text, with a note", () => {
  const {stdout, stderr} = hence(["derive", "-e", "数 := 1", "-t", "svg"]);
  assert.match(stdout, />数<\/text>/);
  assert.match(stderr, /note: Latin Modern lacks/);
});

test("PNG has the scale and background asked for", () => {
  const cwd = folder();
  hence([...factorial, "-o", "a.png"], {cwd});
  hence([...factorial, "-o", "b.png", "--scale", 2, "--background", "transparent"], {cwd});
  const [small, large] = ["a.png", "b.png"].map((name) => read(cwd, name));
  assert.ok(Math.abs(large.readUInt32BE(16) - 2 * small.readUInt32BE(16)) <= 2);
  assert.deepEqual([small[25], large[25]], [2, 6]); // the colour types without and with alpha
});

test("PDF needs no TeX, and a long one has pages", () => {
  const cwd = folder();
  const pages = (x) => {
    hence(["derive", "-e", FACTORIAL, "-s", `x=${x}`, "-o", "a.pdf"], {cwd, env: {PATH: ""}});
    return Number(run("pdfinfo", ["a.pdf"], {cwd}).stdout.match(/Pages: +(\d+)/)[1]);
  };
  assert.equal(pages(3), 1);
  assert.ok(pages(30) > 2);
});

test("frames have one size, and each adds a rule", () => {
  const cwd = folder();
  hence([...factorial, "--frames", "-o", "f.svg"], {cwd});
  const frames = fs.readdirSync(cwd).filter((name) => name.endsWith(".svg")).sort().map((name) => read(cwd, name, "utf8"));
  assert.deepEqual(frames.map((frame) => frame.match(/<rect/g).length), [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
  assert.equal(new Set(frames.map((frame) => frame.match(/viewBox="[^"]*"/)[0])).size, 1);
});

test("Markdown links its pictures", () => {
  const cwd = folder();
  hence([...factorial, "--trees", "svg", "-o", "my notes.md"], {cwd});
  const links = [...read(cwd, "my notes.md", "utf8").matchAll(/^!\[.+\]\((.+)\)$/gm)].map((match) => decodeURIComponent(match[1]));
  assert.ok(links.length > 3);
  links.forEach((link) => assert.match(read(cwd, link, "utf8"), /<svg/));
});

test("Markdown keeps a program's text as text", () => {
  const report = hence(["derive", "-e", "// ``` <b>\n_a_ := 1", "-t", "markdown"]).stdout;
  assert.match(report, /^```` ?while\n\/\/ ``` <b>\n_a_ := 1\n````$/m);
  assert.match(report, /`\[_a_ ↦ 1\]`/);
});

test("KaTeX renders Markdown's maths", () => {
  const random = seeded(1);
  const commands = [["rules", "scope-static"], ["rules", "nielson"], ["rules", "samples/rules/implication.rules"], [...factorial, "-s", "z=1", "--rounds", 1],
    ...["ns", "sos", "am"].map((semantics) => ["derive", ...randomRun(random), "--semantics", semantics])];
  for (const command of commands) {
    const fences = [...hence([...command, "-t", "markdown", "--trees", "math"]).stdout.matchAll(/^``` ?math\n([^]*?)^```/gm)];
    assert.ok(fences.length > 0);
    fences.forEach(([, math]) => assert.match(katex.renderToString(math, {displayMode: true, strict: "ignore"}), /katex-display/));
  }
});
