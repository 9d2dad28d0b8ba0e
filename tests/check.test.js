// hence check: homework as it is handed in, the levels of hints, and files that are not to be trusted.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";
import {ROOT, compile, folder, hence, henceJson, run} from "./support.js";

const HOMEWORK = path.join(ROOT, "tests/homework");
const findingsOf = (report) => report.derivations.flatMap((derivation) => derivation.findings);
const check = (files, args = [], status = [0, 1, 2]) => henceJson(["check", Object.keys(files)[0], ...args], {cwd: folder(files), status});

// The first line of each file gives its verdict, and the line and kind of its one finding.
for (const name of fs.readdirSync(HOMEWORK)) {
  test(name, () => {
    const [, verdict, line, kind] = fs.readFileSync(path.join(HOMEWORK, name), "utf8").match(/expect: (\w+)(?: (\d+) ([a-z-]+))?/);
    const report = henceJson(["check", name], {cwd: HOMEWORK, status: verdict === "correct" ? 0 : 1});
    assert.equal(report.verdict, verdict);
    const findings = findingsOf(report).filter((finding) => finding.kind !== "unknown-label");
    assert.deepEqual(findings.map((finding) => [finding.line, finding.kind]), line ? [[Number(line), kind]] : []);
  });
}

const SLIP = `<u := u - 2; v := u * 2111, [u -> 6]> -> [u -> 4, v -> 12666]  by comp
  <u := u - 2, [u -> 6]> -> [u -> 4]  by ass
  <v := u * 2111, [u -> 4]> -> [u -> 4, v -> 12666]  by ass
`;

test("a slip is explained by its likely cause", () => {
  assert.match(findingsOf(check({"a.drv": SLIP}))[0].message, /v should be 8444 here, not 12666.*old value of u \(6\)/);
});

test("lower levels of hints give nothing away in any format", () => {
  const cwd = folder({"a.drv": SLIP});
  for (const format of ["text", "json", "html", "latex", "markdown", "outline"]) {
    const [place, kind, all] = [0, 1, 2].map((hints) => hence(["check", "a.drv", "--hints", hints, "-t", format], {cwd, status: 1}).stdout);
    assert.match(all, /8444/, format);
    assert.doesNotMatch(kind, /8444|old value/, format);
    assert.doesNotMatch(place, /8444|old value|wrong.value/, format);
  }
});

test("neither padding nor leaving out raises the score", () => {
  const score = (text) => check({"a.drv": text}, ["-e", "u := u - 2; v := u * 2111", "-s", "u=6"]).derivations[0].score;
  const lines = SLIP.split("\n");
  assert.equal(score(SLIP).toFixed(2), "0.67");
  assert.ok(score(SLIP + `${lines[1]}\n`.repeat(5)) <= score(SLIP));
  assert.ok(score(`${lines[0]}\n${lines[1]}\n`) <= score(SLIP));
});

test("a student's text stays text in the reports", () => {
  const cwd = folder({"a.txt": SLIP.replace("by comp", "by <img>\\end{x}%&").replace("<u := u - 2,", "<</script><b>\\def\\x{$,")});
  assert.doesNotMatch(hence(["check", "a.txt", "-t", "html"], {cwd, status: 1}).stdout, /<img|<\/script><b>/);
  assert.match(compile(hence(["check", "a.txt", "-t", "latex"], {cwd, status: 1}).stdout).join(""), /script/);
});

const USES_MACRO = "\\input{FILE}\n\\[\\frac{}{\\J{x := 1}{[]}{[x \\mapsto 1]}}\\]\n";
const MACRO = "\\newcommand\\J[3]{\\langle #1, #2\\rangle \\to #3}\n";

test("included files must lie inside the submission's folder", () => {
  const cwd = folder({"macros.tex": MACRO, "in/own.tex": MACRO});
  fs.symlinkSync("../macros.tex", path.join(cwd, "in/link.tex"));
  const verdict = (name, ...args) => {
    fs.writeFileSync(path.join(cwd, "in/a.tex"), USES_MACRO.replace("FILE", name));
    return henceJson(["check", "in/a.tex", ...args], {cwd, status: [0, 2]}).verdict;
  };
  assert.equal(verdict("own"), "correct");
  for (const name of ["../macros", "link", path.join(cwd, "macros.tex")]) {
    assert.equal(verdict(name), "unreadable", name);
    assert.equal(verdict(name, "--root", "."), "correct", name);
  }
  assert.equal(verdict("missing", "--preamble", "macros.tex"), "correct");
});

test("macro expansion has limits", () => {
  for (const text of ["\\def\\a{\\a\\a}\\a", "\\def\\a#1{\\a{#1#1}}\\a x", "\\input{a}", "\\def\\a{\\a}\\a"]) {
    assert.match(hence(["check", "a.tex"], {cwd: folder({"a.tex": text}), status: [2, 3]}).stderr, /^a\.tex:1:\d+: (error|warning)/);
  }
});

test("a PDF, a Word file and a picture are refused by name", () => {
  for (const [name, bytes, said] of [["a.pdf", "%PDF-1.5\n", /PDF/], ["a.docx", "PK\x03\x04\0word/", /Word/], ["a.png", "\x89PNG\r\n\x1a\n\0", /picture/]]) {
    const message = hence(["check", name], {cwd: folder({[name]: Buffer.from(bytes, "latin1")}), status: 2}).stderr;
    assert.match(message, said);
    assert.match(message, /hand in the source/);
  }
});

test("a score does not depend on whether the goal is given", () => {
  const files = {"a.txt": "<x := 1; x := 2, []> => <x := 2, [x -> 1]> => <skip, [x -> 2]> => [x -> 2]\n"};
  // Of the two steps that are needed, the second is wrong.
  assert.deepEqual([[], ["-e", "x := 1; x := 2"]].map((args) => check(files, ["-r", "nielson", ...args]).derivations[0].score), [0.5, 0.5]);
});

test("a sequence that stops early is noted, and is incomplete once it is asked for", () => {
  const files = {"a.txt": "<x := 1; x := 2; x := 3, []>\n=> <x := 2; x := 3, [x -> 1]>\n"};
  const kinds = (report) => [report.verdict, ...findingsOf(report).map((finding) => finding.kind)];
  assert.deepEqual(kinds(check(files)), ["correct", "goes-on"]);
  assert.deepEqual(kinds(check(files, ["-e", "x := 1; x := 2; x := 3"])), ["incomplete", "unfinished"]);
});

test("a wrong initial state is held only against the derivation of that program", () => {
  const files = {"a.txt": "<skip, []> -> []  by skip\n\n<x := x, [x -> 1]> -> [x -> 1]  by ass\n"};
  assert.deepEqual(check(files, ["-e", "x := x", "-s", "x=2"]).derivations.map(({verdict}) => verdict), ["correct", "incorrect"]);
});

test("a branch that swallows the next statement is explained", () => {
  const tree = "<if false then skip else skip; x := 1, []> -> [x -> 1]  by if-ff\n  <skip; x := 1, []> -> [x -> 1]\n    <skip, []> -> []\n    <x := 1, []> -> [x -> 1]\n";
  assert.match(findingsOf(check({"a.txt": tree}))[0].message, /x := 1 comes after the whole if/);
});

test("a student's notation is drawn as it was meant", () => {
  const tree = String.raw`\begin{prooftree}\AxiomC{}\RightLabel{[if$^{tt}_{ns}$]}\UnaryInfC{$<x := 1, s_{-1,2}> \to s_{-1,2}[x \to 1]$}\end{prooftree}`;
  const {stdout} = hence(["check", "a.tex", "-t", "latex", "--fragment"], {cwd: folder({"a.tex": tree}), status: [0, 1]});
  assert.match(stdout, /\\hopen .*s_\{.*-1,2\}+\s*\\hclose .*\\hmapsto/);
  assert.match(stdout, /if\}(\^\{.*tt.*\}_\{.*ns|_\{.*ns.*\}\^\{.*tt)/);
  compile(hence(["check", "a.tex", "-t", "latex"], {cwd: folder({"a.tex": tree}), status: [0, 1]}).stdout);
});

test("a mistake's colour stays with it", () => {
  const cwd = folder({"a.txt": `${SLIP}\n<x := 1, []> => [x -> 2]  by ass\n=> [x -> 2]\n\n<skip, []> -> []  by skip\n`});
  for (const name of ["bussproofs", "ebproof", "mathpartir"]) {
    compile(hence(["check", "a.txt", "-t", "latex", "--package", name], {cwd, status: 1}).stdout, {cwd});
    const page = run("pdftohtml", ["-xml", "-stdout", "document.pdf"], {cwd}).stdout;
    const colours = new Map([...page.matchAll(/<fontspec id="(\d+)".*color="(.*)"/g)].map((match) => [match[1], match[2]]));
    const coloursOf = (word) => new Set([...page.matchAll(new RegExp(`font="(\\d+)">.*${word}`, "g"))].map((match) => colours.get(match[1])));
    assert.deepEqual([...coloursOf("Derivation")], ["#000000"], name);
    assert.equal(coloursOf("12666").size, 2, name);
  }
});
