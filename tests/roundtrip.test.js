// What derive writes is checked as correct, and one wrong change to it is found once, where it was made.
import assert from "node:assert/strict";
import test from "node:test";
import {folder, hence, henceJson, randomRun, seeded} from "./support.js";

const SEED = Number(process.env.SEED ?? 0);
const FORMATS = [
  ["a.tex", "-t", "latex"], ["a.tex", "-t", "latex", "--package", "ebproof"], ["a.tex", "-t", "latex", "--package", "mathpartir"],
  ["a.md", "-t", "markdown"], ["a.md", "-t", "markdown", "--trees", "math"], ["a.txt", "-t", "text"], ["a.drv", "-t", "outline"], ["a.tex", "-t", "beamer"],
];
const VARIATIONS = [[], [], ["--width", "none"], ["--width", "110mm"], ["--states", "updates"], ["--states", "whole"], ["--step-trees"], ["--no-rule-names"]];
const SPECIAL = {
  "nielson ns": "begin var t := 1; repeat t := t + 1 until t > 2; for i := 1 to 2 do (x := t or abort) end",
  "nielson sos": "begin var t := 1; x := t par protect t := 2; x := 3 end end",
  "reynolds ns": "newvar x := 1 in (y := x; fail)",
  "abort-error sos": "x := 1; abort; x := 2",
  "scope-static ns": "begin var y := 2; proc p(a) is x := a + y; proc q is call p(y); call q end",
  "scope-mixed ns": "begin var y := 2; proc p is x := y; proc q is call p; call q end",
};

function check(name, text, args) {
  return henceJson(["check", name, ...args], {cwd: folder({[name]: text}), status: [0, 1, 2]});
}

const settings = henceJson(["rules"]).systems.flatMap((system) => system.semantics.map((semantics) => [system.name, semantics]))
  .filter(([rules, semantics]) => semantics !== "hoare" && (semantics !== "am" || ["nielson", "am-addressed"].includes(rules)));

for (const [index, [rules, semantics]] of settings.entries()) {
  const system = ["-r", rules, "--semantics", semantics];
  test(`what derive writes is correct in ${rules} ${semantics}`, () => {
    const random = seeded(SEED + index);
    const special = SPECIAL[`${rules} ${semantics}`];
    for (const [name, ...format] of FORMATS) {
      for (const goal of [randomRun(random), ...special ? [["-e", special, "--state", "x=0"]] : []]) {
        const args = ["derive", ...goal, ...system, ...format, ...VARIATIONS[random(VARIATIONS.length)]];
        const text = hence(args, {status: [0, 1]}).stdout;
        const report = check(name, text, random(3) ? [...system, ...goal] : []);
        const findings = report.derivations.flatMap((derivation) => derivation.findings);
        assert.equal(report.verdict, "correct", `hence '${args.join("' '")}'\n${JSON.stringify(findings.slice(0, 2))}`);
      }
    }
  });

  test(`one changed number is found once in ${rules} ${semantics}`, () => {
    const random = seeded(SEED + index);
    for (let round = 0; round < 6; round++) {
      const goal = randomRun(random);
      const lines = hence(["derive", ...goal, ...system, "-t", "outline", "--states", "whole", "--full-statements"]).stdout.split("\n");
      const places = lines.flatMap((line, row) => (line.startsWith("#") || /CS\[\[/.test(line) ? []
        : [...line.replace(/ by .*/, "").matchAll(/(?<![\w^])\d+/g)].map((match) => [row, match.index])));
      const [row, column] = places[random(places.length)];
      lines[row] = `${lines[row].slice(0, column)}77${lines[row].slice(column)}`;
      const mistakes = check("a.drv", lines.join("\n"), [...system, ...goal]).derivations.flatMap((derivation) => derivation.findings);
      assert.deepEqual(mistakes.map((finding) => [finding.severity, finding.line]), [["mistake", row + 1]], `${JSON.stringify(mistakes)}\n${lines[row]}\nhence derive '${[...goal, ...system].join("' '")}'`);
    }
  });

  // A leaf is missed at its conclusion, a step at the next one, and a wrong rule name where it stands.
  test(`one line left out, or one wrong rule name, is found once in ${rules} ${semantics}`, () => {
    const random = seeded(SEED + index);
    const names = henceJson(["rules", ...system]).sheet.map((entry) => entry.rule);
    for (let round = 0; round < 4; round++) {
      const goal = randomRun(random);
      const lines = hence(["derive", ...goal, ...system, "-t", "outline", "--states", "whole", "--full-statements", "--fragment"]).stdout.trimEnd().split("\n");
      const depth = (row) => lines[row]?.search(/\S/) ?? 0;
      const isTree = semantics === "ns";
      const rows = [...lines.keys()].filter((row) => row > 0 && (isTree ? depth(row + 1) <= depth(row) : row < lines.length - 1));
      if (rows.length === 0) {
        continue;
      }
      const row = rows[random(rows.length)];
      const places = (changed) => check("a.drv", changed.join("\n"), [...system, ...goal]).derivations.flatMap((derivation) => derivation.findings).map((finding) => finding.line);
      const context = `line ${row + 1} of hence derive '${[...goal, ...system].join("' '")}'`;
      assert.deepEqual(places(lines.toSpliced(row, 1)), [1 + (isTree ? lines.findLastIndex((_, above) => above < row && depth(above) < depth(row)) : row)], context);
      const other = names.find((name) => !lines[row].split(" by ")[1].includes(name) && !/comp|seq/i.test(name));
      assert.deepEqual(places(lines.with(row, lines[row].replace(/ by .*/, ` by ${other}`))), [row + 1], `${other} at ${context}`);
    }
  });
}
