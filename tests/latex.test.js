import assert from "node:assert/strict";
import test from "node:test";
import {FACTORIAL, compile, folder, hence, randomRun, run, seeded} from "./support.js";

const latex = (...args) => hence([...args, "--to", "latex"], {status: [0, 1, 3]}).stdout;
const factorial = (x, ...more) => latex("derive", "-e", FACTORIAL, "-s", `x=${x}`, ...more);
const shell = (opening, body, name = "bussproofs") => `${opening}\n\\usepackage{amsmath,amssymb,stmaryrd,${name}}\n\\begin{document}\n${body}\\end{document}`;

for (const rules of ["nielson", "imperial", "rennes", "winskel"]) {
  test(`the factorial of 3 takes one page in ${rules}`, () => {
    const pages = compile(factorial(3, "-r", rules));
    assert.equal(pages.length, 1);
    assert.match(pages[0], /where/);
  });
}

for (const engine of ["pdflatex", "xelatex", "lualatex"]) {
  test(`${engine} sets names in any script, and titles stay text`, () => {
    const cwd = folder({"a_&%$.rules": "title \\input{x} #1 ~^ <b>\nextends nielson\nsemantics ns\nrename ass as $\\a_%"});
    const source = hence(["derive", "-e", "größe := 1; сумма := α_1; 数 := 2; x₁′ := 3; a_b := 4", "-s", "α_1=2", "-r", "a_&%$.rules", "-t", "latex"], {cwd}).stdout;
    assert.match(compile(source, {engine})[0], /a_&%\$[^]*größe/);
    compile(hence(["rules", "a_&%$.rules", "-t", "latex"], {cwd}).stdout, {engine});
  });
}

test("the factorial of 40 compiles, with nothing scaled", () => {
  const source = factorial(40);
  assert.doesNotMatch(source, /resizebox|scalebox|\\tiny|\\scriptsize/);
  assert.match(compile(source).join(""), /815915283247897734345611269596115894272000000000/);
});

test("widths, packages and ways to leave things out", () => {
  for (const more of [["--width", "60mm"], ["--width", "none"], ["--width", "letter", "--package", "ebproof", "--rounds", 1],
    ["--package", "mathpartir", "--rounds", 1], ["--depth", 3, "--no-rule-names"], ["--subtree", "T1", "--states", "whole"]]) {
    assert.match(compile(factorial(6, ...more)).join(""), /720/);
  }
  compile(latex("derive", "-e", `x := ${"9".repeat(9000)}`, "-r", "winskel"));
  compile(latex("derive", "-e", "while true do skip", "--semantics", "sos"));
  compile(latex("explore", "samples/race.while", "-s", "x=0"));
  compile(latex("equiv", "-e", "x := y", "-e", "y := x"));
});

test("more than five premises", () => {
  const premises = [0, 1, 2, 3, 4, 5, 6].map((index) => `<S, s${index}> -> s${index + 1}`).join("  ");
  const cwd = folder({"r.rules": `extends nielson\nstatement week S\nsemantics ns\n${premises}\n--- week\n<week S, s0> -> s7`});
  for (const name of ["bussproofs", "ebproof", "mathpartir"]) {
    const args = ["-r", "r.rules", "--package", name, "-t", "latex"];
    assert.equal(compile(hence(["derive", "-e", "week x := x + 1", "-s", "x=0", ...args], {cwd}).stdout).join("").match(/\[ass/g).length, 7);
    compile(hence(["rules", "--semantics", "ns", ...args], {cwd}).stdout);
  }
});

test("every rule sheet fits an article", () => {
  const names = JSON.parse(hence(["rules", "-t", "json"]).stdout).systems.map((system) => system.name);
  const sheets = [...names, ...["leq", "implication", "signs"].map((name) => `samples/rules/${name}.rules`)].map((name) => latex("rules", name, "--fragment"));
  assert.ok(compile(shell("\\documentclass{article}", sheets.join("\n"))).length > names.length);
});

test("a fragment works in an article, standalone and a frame, and its notation can be changed", () => {
  const fragment = factorial(3, "--fragment");
  assert.match(fragment, /^%.*\n% +\\usepackage\{amsmath,amssymb,stmaryrd,bussproofs\}/);
  assert.match(compile(shell("\\documentclass[12pt]{article}\\newcommand{\\hgets}{\\mathrel{\\text{gets}}}", fragment))[0], /y gets 1/);
  assert.equal(compile(shell("\\documentclass{standalone}", fragment)).length, 1);
  compile(shell("\\documentclass{beamer}", `\\begin{frame}\n${factorial(2, "--fragment", "--width", "slide")}\\end{frame}`));
});

test("slides reveal one rule at a time, and nothing moves", () => {
  const cwd = folder();
  const pages = compile(hence(["derive", "samples/swap.while", "-s", "x=5, y=7", "-t", "beamer", "--reveal"]).stdout, {cwd});
  assert.deepEqual(pages.map((page) => page.match(/\[(ass|comp)/g).length), [1, 2, 3, 4, 5]);
  const boxes = run("pdftotext", ["-bbox", "document.pdf", "-"], {cwd}).stdout.split("<page").slice(1).map((page) => page.match(/<word.*/g));
  boxes.slice(1).forEach((later, index) => assert.deepEqual(boxes[index].filter((word) => !later.includes(word)), []));
});

const SYSTEMS = [["nielson", "ns"], ["imperial", "ns"], ["winskel", "ns"], ["scope-static", "ns"], ["nielson", "sos"], ["cornell", "sos"], ["eth", "sos"], ["nielson", "am"]];

for (const [seed, name] of ["bussproofs", "ebproof", "mathpartir"].entries()) {
  test(`random programs leave no overfull box with ${name}`, () => {
    const random = seeded(seed + Number(process.env.SEED ?? 0));
    const parts = SYSTEMS.flatMap(([rules, semantics]) => [55 + random(40), 100 + random(70)].map((width) => {
      const more = [["--states", "whole"], ["--states", "updates"], [], [], ["--rounds", 1]][random(5)];
      const fragment = latex("derive", ...randomRun(random), "-r", rules, "--semantics", semantics, "--fragment", "--package", name, "--width", `${width}mm`, ...more);
      return `{\\hsize=${width}mm \\linewidth=\\hsize \\columnwidth=\\hsize\n${fragment}}\n`;
    }));
    assert.ok(compile(shell("\\documentclass{article}\\usepackage[margin=1cm]{geometry}", parts.join("\n"), name)).length > 1);
  });
}

test("random programs fit their slides", () => {
  const random = seeded(9 + Number(process.env.SEED ?? 0));
  const decks = SYSTEMS.map(([rules, semantics]) => ["derive", ...randomRun(random), "-r", rules, "--semantics", semantics, "-t", "beamer", "--fragment"]);
  const frames = [...decks, ["rules", "scope-static", "-t", "beamer", "--fragment"]].map((args) => hence(args).stdout);
  assert.ok(compile(shell("\\documentclass[aspectratio=169]{beamer}", frames.join("\n"))).length > SYSTEMS.length);
});

test("frames with a title of one's own go into one's own deck, and a fragment too tall for a frame is warned of", () => {
  const derive = (...args) => hence(["derive", "samples/factorial.while", "--fragment", ...args]);
  assert.equal(hence(["derive", "-e", "x := 1; x := 2", "--fragment", "-t", "latex", "--width", "slide"]).stderr, "");
  assert.match(derive("-s", "x=5", "-t", "latex", "--width", "slide").stderr, /too tall for one slide/);
  const files = {"tree.tex": derive("-s", "x=5", "-t", "beamer", "--title", "100% & more").stdout};
  const pages = compile(String.raw`\documentclass[aspectratio=169]{beamer}\usepackage{amsmath,amssymb,stmaryrd,bussproofs}\begin{document}\input{tree}\end{document}`, {files});
  assert.ok(pages.length > 1 && pages.every((page) => page.includes("100% & more")));
});
