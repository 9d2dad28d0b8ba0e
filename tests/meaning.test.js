// Denotational semantics, transition systems and Hoare logic.
import assert from "node:assert/strict";
import test from "node:test";
import {FACTORIAL, folder, hence, henceJson, randomRun, run, seeded} from "./support.js";

const SEED = Number(process.env.SEED ?? 0);
const derive = (args, options) => henceJson(["derive", ...args], {status: [0, 1, 3], ...options});
const result = ({outcome, final}) => ({outcome, final});

// Loops may be endless here, variables unset, and divisors zero.
function wildStatement(random, depth) {
  const variable = () => "xyz"[random(3)];
  const operand = () => (random(2) ? variable() : random(4));
  const expression = () => `(${operand()} ${"+-*/%"[random(5)]} ${operand()}) % 5`;
  const guard = () => `${operand()} ${["<", "=", "!=", ">="][random(4)]} ${expression()}${["", " and x < 3", " or y = 1"][random(3)]}`;
  const inner = () => `(${wildStatement(random, depth - 1)})`;
  const forms = [() => `${variable()} := ${expression()}`, () => (random(4) ? "skip" : "fail"), () => `${inner()}; ${inner()}`, () => `${inner()}; ${inner()}`,
    () => `if ${guard()} then ${inner()} else ${inner()}`, () => `while ${guard()} do ${inner()}`, () => `newvar ${variable()} := ${expression()} in ${inner()}`];
  return forms[depth ? random(forms.length) : random(2)]();
}

test("the denotation of a program is what the rules derive", () => {
  const random = seeded(SEED);
  const outcomes = new Set();
  for (let round = 0; round < 150; round++) {
    const args = ["-e", wildStatement(random, 4), "-s", "x=1, y=2"];
    const expected = result(derive([...args, "-r", "reynolds"]));
    assert.deepEqual(result(derive([...args, "--semantics", "ds"])), expected, args[1]);
    outcomes.add(expected.outcome);
  }
  assert.deepEqual([...outcomes].sort(), ["error", "loops", "stuck", "terminates"]);
});

test("a transition system runs as the rules do", () => {
  const random = seeded(SEED);
  for (let round = 0; round < 40; round++) {
    const args = randomRun(random);
    assert.deepEqual(result(derive([...args, "--semantics", "ts"])), result(derive(args)), args[1]);
  }
});

test("an approximant is defined one round later, and proved ⊥ differs from undecided", () => {
  const args = ["-e", "while not (x = 0) do if x = -1 then skip else x := x - 1", "--semantics", "ds", "-s", "x=-2..2", "--max-steps", 9000];
  assert.deepEqual(derive(args).approximants.map((row) => [row.defined_from, row.outcome]), [[null, "limit"], [null, "loops"], [1, "terminates"], [2, "terminates"], [3, "terminates"]]);
  assert.match(hence(["derive", "-e", "while 0 < x do x := x - 1", "--semantics", "ds", "-s", "x=-1..4"]).stdout, /stationary from F⁵⊥ on/);
});

test("labels follow the source, and every variable is kept", () => {
  const {transitions} = derive(["-e", "if x < 1 then skip else (skip; pc := x); skip", "--semantics", "ts", "-s", "x=0"]);
  assert.deepEqual(transitions.map(({from, to}) => `${from}-${to}`), ["1-2", "1-3", "2-5", "3-4", "4-5", "5-6"]);
  assert.equal(transitions[4].formula, "pcc = 4 ∧ pcc' = 5 ∧ pc' = x ∧ x' = x");
  assert.equal(run("dot", ["-Tplain"], {input: hence(["derive", "-e", FACTORIAL, "--semantics", "ts", "-t", "dot"]).stdout}).stdout.match(/^edge/gm).length, 6);
});

const triple = (pre, program, post) => ["--semantics", "hoare", "--pre", pre, "-e", program, "--post", post];
const LOOP = triple("x = n and n >= 0", "z := 1; while x > 0 invariant x >= 0 and z * x! = n! do (z := z * x; x := x - 1)", "z = n!");
const ABSOLUTE = triple("true", "skip; if x < 0 then y := -x else y := x", "y >= 0 and (x > 0 => y = x)");

test("the rule of consequence stands only where it is needed", () => {
  assert.deepEqual(derive(triple("y = 1", "x := y; skip", "x = 1")).nodes.map((node) => node.rule), ["comp", "ass", "skip"]);
  assert.equal(derive(LOOP).nodes.filter((node) => node.rule === "cons").length, 3);
});

test("z3 divides as the evaluator does", () => {
  for (const [left, right] of [[7, 2], [-7, 2], [7, -2], [-7, -2]]) {
    const {q, r} = derive(["-e", "q := a / b; r := a % b", "-s", `a=${left}, b=${right}`]).final;
    assert.equal(derive(triple(`a = ${left} and b = ${right}`, "q := a / b; r := a % b", `q = ${q} and r = ${r}`)).outcome, "proved");
  }
  assert.equal(derive(triple("true", "y := x % 2", "y >= 0")).outcome, "refuted");
  assert.equal(derive(triple("true", "y := x / 0", "y = 0")).outcome, "open");
});

test("a counterexample beyond the small values comes from z3", () => {
  assert.deepEqual(derive(triple("true", "skip", "3 * x != -3000003"), {status: 1}).obligations[0].counterexample, {x: "-1000001"});
});

test("without z3 nothing is proved", () => {
  const env = {PATH: "/none"};
  assert.match(derive(LOOP, {env, status: 3}).message, /^Open.*install/);
  assert.equal(derive(triple("true", "y := x", "y > 0"), {env, status: 1}).outcome, "refuted");
});

test("a loop without an invariant is shown the syntax", () => {
  assert.match(hence(["derive", ...triple("true", "skip; while x > 0 do skip", "true")], {status: 2}).stderr, /1:7: error: .*while x > 0 invariant I do/);
});

test("a state is refused for a triple", () => {
  assert.match(hence(["derive", ...triple("true", "skip", "true"), "-s", "x=1"], {status: 2}).stderr, /give --pre/);
});

test("assertions that double are refused", () => {
  hence(["derive", ...triple("true", "x := x + x; ".repeat(60).concat("skip"), "x = 0")], {status: 3});
});

const checkProof = (text, args = ["--semantics", "hoare"], name = "a.txt") => henceJson(["check", name, ...args], {cwd: folder({[name]: text}), status: [0, 1]});
const findingsOf = (report) => report.derivations.flatMap((derivation) => derivation.findings).map((finding) => [finding.line, finding.kind]);

test("the proofs that hence writes are correct", () => {
  for (const args of [LOOP, ABSOLUTE]) {
    for (const [name, ...format] of [["a.tex", "latex"], ["a.tex", "latex", "--package", "ebproof"], ["a.tex", "latex", "--package", "mathpartir"], ["a.md", "markdown"], ["a.txt", "text"], ["a.drv", "outline"]]) {
      const report = checkProof(hence(["derive", ...args, "-t", ...format]).stdout, args, name);
      assert.equal(report.verdict, "correct", `${format} ${JSON.stringify(report)}`);
    }
  }
});

test("one changed assertion is found once", () => {
  const lines = hence(["derive", ...LOOP, "-t", "outline", "--fragment", "--full-statements"]).stdout.trim().split("\n");
  for (const row of lines.keys()) {
    const changed = lines.with(row, lines[row].replace(/\} +by/, " and x = 7}   by"));
    assert.deepEqual(findingsOf(checkProof(changed.join("\n"))).map(([line]) => line), [row + 1], changed[row]);
  }
});

test("a student's proof may name assertions, substitute, and show its implications", () => {
  const proof = String.raw`\newcommand{\hoare}[3]{\{#1\}\ #2\ \{#3\}}
Let $I = x \leq n$.
\begin{prooftree}
\AxiomC{$x < n \wedge I \Rightarrow x + 1 \leq n$}
\AxiomC{}\UnaryInfC{$\hoare{I[x \mapsto x + 1]}{x := x + 1}{I}$}
\BinaryInfC{$\hoare{I \wedge x < n}{x := x + 1}{I}$}
\UnaryInfC{$\hoare{I}{\textbf{while}\ x < n\ \textbf{do}\ x := x + 1}{I \wedge x \geq n}$}
\end{prooftree}`;
  assert.equal(checkProof(proof, undefined, "a.tex").verdict, "correct");
  for (const [written, verdict] of [["x + 1/x", "correct"], ["(2 * x + 2) / 2 / x", "correct"], ["x := x + 1", "correct"], ["x / x", "incorrect"]]) {
    assert.equal(checkProof(proof.replace("x \\mapsto x + 1", written), undefined, "a.tex").verdict, verdict, written);
  }
  assert.deepEqual(findingsOf(checkProof(proof.replace("I \\wedge x \\geq n", "x > n"), undefined, "a.tex")), [[7, "wrong-value"]]);
  assert.deepEqual(findingsOf(checkProof(proof, ["--semantics", "hoare", "--post", "x > n"], "a.tex")), [[7, "wrong-goal"]]);
  assert.match(checkProof("{x = 1} x := x + 1 {x + 1 = 1}  by ass").derivations[0].findings[0].message, /wrong way/);
  assert.deepEqual(findingsOf(checkProof("{x = 1} x := x + 1 {x > 0}  by ass")), [[1, "missing-premise"]]);
});
