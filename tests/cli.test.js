// Each file in cli/ is a transcript: commands after "$ ", each followed by all that it prints and its status.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";
import {FACTORIAL, ROOT, folder, hence, henceJson, run} from "./support.js";

for (const name of fs.readdirSync(path.join(ROOT, "tests/cli"))) {
  test(`transcript ${name}`, () => {
    const expected = fs.readFileSync(path.join(ROOT, "tests/cli", name), "utf8");
    const cwd = folder();
    const found = expected.match(/^\$ .*/gm).map((line) => {
      const result = run("sh", ["-c", `{ ${line.slice(2)}\n} 2>&1`], {cwd});
      return `${line}\n${result.stdout}[${result.status}]\n`;
    });
    assert.equal(found.join("\n"), expected);
  });
}

test("JSON records each application", () => {
  const report = henceJson(["derive", "-e", "if x > 0 then y := x * 2", "--state", "x=3"]);
  assert.deepEqual([report.format, report.rules, report.semantics, report.outcome], [1, "nielson", "ns", "terminates"]);
  assert.deepEqual(report.final, {x: "3", y: "6"});
  const root = report.nodes[report.roots[0]];
  assert.deepEqual([root.rule, root.conditions, root.bindings.b], ["if^tt", ["B⟦x > 0⟧[x ↦ 3] = tt"], "x > 0"]);
  assert.deepEqual(root.premises.map((index) => report.nodes[index].judgement), ["⟨y := x * 2, [x ↦ 3]⟩ → [x ↦ 3, y ↦ 6]"]);
});

test("JSON gives every outcome its own roots", () => {
  const report = henceJson(["derive", "-e", "x := 1 or x := 2 or x := 1", "--all", "--semantics", "sos"]);
  assert.deepEqual(report.finals, [{x: "1"}, {x: "2"}]);
  assert.deepEqual(report.runs.map((each) => each.roots.map((root) => report.nodes[root].rule)), [["or^1", "ass"], ["or^2", "or^1", "ass"]]);
});

test("text is no wider than the terminal", () => {
  for (const columns of [32, 60, 132]) {
    for (const more of [["-r", "winskel"], ["--semantics", "am"], ["--semantics", "sos", "--step-trees"]]) {
      const lines = hence(["derive", "-e", `${FACTORIAL}; z := y * 1${"0".repeat(200)}`, "-s", "x=3", ...more], {env: {COLUMNS: columns}}).stdout.split("\n");
      assert.ok(Math.max(...lines.map((line) => [...line].length)) <= columns);
    }
  }
});

test("programs and rule files read the same in every encoding", () => {
  const texts = {
    "p.while": "größe := 1;\nunless ¬(größe = 1) do größe := 2\n",
    "r.rules": `# café\n${fs.readFileSync(path.join(ROOT, "samples/rules/unless.rules"), "utf8")}`,
  };
  const savers = [
    (text) => text, (text) => `\ufeff${text}`, (text) => text.replaceAll("\n", "\r\n"), (text) => text.replaceAll(" ", "\u00a0"),
    (text) => Buffer.from(`\ufeff${text}`, "utf16le"), (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(), (text) => Buffer.from(text, "latin1"),
  ];
  for (const save of savers) {
    const cwd = folder(Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, save(text)])));
    assert.deepEqual(henceJson(["derive", "p.while", "-r", "r.rules"], {cwd}).final, {größe: "2"});
    assert.deepEqual(henceJson(["explore", "-", "-r", "r.rules"], {cwd, input: save(texts["p.while"])}).finals, [{größe: "2"}]);
    assert.equal(henceJson(["equiv", "p.while", "-e", "größe := 2", "-r", "r.rules"], {cwd}).verdict, "agree");
  }
});

test("a rule file extends those beside it, but not itself", () => {
  const cwd = folder({"c/a.rules": "extends ../samples/rules/unless.rules", "c/b.rules": "extends a", "x.rules": "extends ./y.rules", "y.rules": "\nextends x"});
  assert.equal(henceJson(["derive", "-r", "c/b.rules", "-e", "unless true do abort"], {cwd}).outcome, "terminates");
  assert.match(hence(["rules", "x.rules"], {cwd, status: 2}).stderr, /y\.rules:2:9: error: a cycle of 'extends': x.rules extends y.rules extends x.rules/);
});

test("no file is lost", () => {
  const cwd = folder({"p.txt": "skip", "old.tex": "kept"});
  assert.match(hence(["derive", "p.txt", "-o", "./p.txt"], {cwd, status: 2}).stderr, /is an input/);
  hence(["derive", "-e", "x :=", "-o", "old.tex"], {cwd, status: 2});
  const full = run("sh", ["-c", "trap '' XFSZ; ulimit -f 1; hence derive samples/gcd.while -s a=9,b=30 -o old.tex"], {cwd});
  assert.deepEqual([full.status, /cannot write 'old.tex'/.test(full.stderr)], [2, true]);
  assert.deepEqual(fs.readdirSync(cwd).sort(), ["old.tex", "p.txt", "samples"]);
  assert.deepEqual(["p.txt", "old.tex"].map((name) => fs.readFileSync(path.join(cwd, name), "utf8")), ["skip", "kept"]);
  assert.equal(run("sh", ["-c", "hence derive -e skip > /dev/full"]).status, 2);
});

test("huge inputs are refused by the name of their limit", () => {
  const refusal = (input, ...more) => hence(["derive", "-", "-t", "summary", "-s", "x=2", ...more], {input, status: 3}).stderr;
  assert.match(refusal(`x := ${"(".repeat(300000)}1${")".repeat(300000)}`), /--max-nesting/);
  assert.match(refusal(`x := ${"1+".repeat(30000)}1`), /--max-nesting/);
  assert.match(refusal("while true do x := x * x"), /--max-digits/);
  assert.match(refusal("while true do x := x * 2", "--max-memory", "32"), /--max-memory/);
  assert.match(refusal(" ".repeat(1100000), "--max-input", "1"), /--max-input/);
  hence(["derive", "-", "-t", "outline"], {input: `${"if true then ".repeat(20000)}skip`});
});

test("Graphviz reads the graph", () => {
  const graph = hence(["explore", "-e", "x := 1 par (x := 2; x := x + 2)", "-s", "x=0", "-t", "dot"]).stdout;
  const plain = run("dot", ["-Tplain"], {input: graph}).stdout;
  assert.deepEqual([plain.match(/^node /gm).length, plain.match(/^edge /gm).length], [9, 8]);
});

test("being stuck for lack of a rule in this semantics names the one that has it", () => {
  const cwd = folder({"r.rules": "extends nielson\nstatement pause\nsemantics ns\n  --- pause\n  <pause, s> -> s\n"});
  assert.match(hence(["derive", "-r", "r.rules", "-e", "skip; pause", "--semantics", "sos"], {cwd, status: 1}).stderr, /no rule in semantics sos, but has in ns/);
});
