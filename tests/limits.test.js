// Inputs that are meant to exhaust something, and runs that are cut short.
import assert from "node:assert/strict";
import {spawn} from "node:child_process";
import {once} from "node:events";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";
import {HENCE, folder, hence, henceJson, run} from "./support.js";

const SMALL = ["--max-steps", 50000];
const PATHOLOGIES = [
  ["nested brackets", `x := ${"(".repeat(300000)}1${")".repeat(300000)}`, [], "max-nesting"],
  ["a long sum", `x := ${Array(300000).fill(1).join("+")}`, [], "max-nesting"],
  ["statements in a row", Array(200000).fill("x := 1").join(";"), [], "max-nesting"],
  ["squaring", "x := 2; while true do x := x * x", [], "max-digits"],
  ["squaring, denotationally", "x := 2; while true do x := x * x", ["--semantics", "ds"], "max-digits"],
  ["counting, as a transition system", "x := 2; while true do x := x + 1", ["--semantics", "ts", ...SMALL], "max-steps"],
  ["endless recursion", "begin proc p is (x := x + 1; call p; skip); call p end", ["-r", "scope-static", "-s", "x=0", ...SMALL], "max-steps"],
  ["memory", "x := 2; while true do x := x + 1", ["--max-memory", 20], "max-memory"],
];
for (const [name, program, args, flag] of PATHOLOGIES) {
  test(`the refusal of ${name} names its limit`, () => {
    const {stdout, stderr} = hence(["derive", "-", ...args], {input: program, status: 3});
    assert.match(stdout + stderr, new RegExp(`--${flag}`));
  });
}

test("a sheet may nest without end", () => {
  const cwd = folder({"s.md": `${">".repeat(30000)} a\n\n${"* ".repeat(10000)}x\n\n$${"{".repeat(50000)}$\n`});
  for (const format of ["html", "latex", "markdown"]) {
    assert.ok(hence(["handout", "s.md", "-t", format], {cwd}).stdout.length > 50000);
  }
});

// Long derivations and explored steps take quicker paths than the search, which --all and short runs use.
test("a long derivation is the same by either path", () => {
  const program = "t := 0; while 0 < n do (if n % 2 = 0 then t := t + n else skip; n := n - 1)";
  for (const rules of ["nielson", "winskel", "reynolds", "scope-static"]) {
    const rulesOf = (count) => henceJson(["derive", "-e", program, "-s", `n=${count}`, "-r", rules]).nodes.map((node) => node.rule);
    const [short, long] = [rulesOf(2), rulesOf(600)];
    assert.deepEqual(long.slice(-short.length + 4), short.slice(4));
    assert.equal(long.length - short.length, 299 * (rulesOf(4).length - short.length));
    assert.equal(henceJson(["derive", "-e", program, "-s", "n=600", "-r", rules]).final.t, String(300 * 301));
  }
  const late = (statement) => henceJson(["derive", "-e", `${program}; ${statement}`, "-s", "n=600", "--all"], {status: [0, 1]});
  assert.deepEqual(late("t := 1 or t := 2").finals.map((state) => state.t), ["1", "2"]);
  assert.equal(late("t := 1 / 0").outcome, "stuck");
  assert.equal(late("while true do skip").outcome, "loops");
});

test("a step with a deep derivation is explored too", () => {
  const program = `${"(".repeat(100)}x := 1 par x := 2${"); skip".repeat(100)}`;
  assert.deepEqual(henceJson(["explore", "-e", program]).finals, [{x: "1"}, {x: "2"}]);
});

const ENDLESS = ["derive", "-e", "x := 0; while true do x := x + 1", "--semantics", "sos", "--max-steps", "4000000000"];

test("an interruption leaves the earlier file, and no other", async () => {
  const cwd = folder({"out/a.tex": "earlier"});
  const child = spawn(HENCE, [...ENDLESS, "-o", "out/a.tex"], {cwd});
  await once(child, "spawn");
  child.kill("SIGINT");
  assert.deepEqual(await once(child, "exit"), [null, "SIGINT"]);
  assert.deepEqual(fs.readdirSync(path.join(cwd, "out")).map((name) => fs.readFileSync(path.join(cwd, "out", name), "utf8")), ["earlier"]);
});

test("an interruption of TeX leaves no temporary folder", async () => {
  // This stands in for TeX, and presses Ctrl-C: the signal goes to the whole process group.
  const cwd = folder({"bin/pdflatex": "#!/bin/sh\nkill -INT 0\n", "temporary/kept": "", "s.md": "Text.\n", "s.pdf": "earlier"});
  fs.chmodSync(path.join(cwd, "bin/pdflatex"), 0o755);
  const env = {...process.env, PATH: path.join(cwd, "bin"), TMPDIR: path.join(cwd, "temporary")};
  const child = spawn(HENCE, ["handout", "s.md", "-o", "s.pdf"], {cwd, env, detached: true});
  assert.deepEqual(await once(child, "exit"), [null, "SIGINT"]);
  assert.deepEqual(fs.readdirSync(env.TMPDIR), ["kept"]);
  assert.equal(fs.readFileSync(path.join(cwd, "s.pdf"), "utf8"), "earlier");
});

test("running out of memory inside GMP is a message", () => {
  // Squaring takes GMP several times the room that the result takes in the arena, so GMP is refused first.
  // AddressSanitizer cannot start under a cap on address space, and has a cap of its own.
  const isSanitized = fs.readFileSync(HENCE).includes("__asan_init");
  const script = `${isSanitized ? "" : "ulimit -v 150000;"} exec hence derive -e 'x := 3; while true do x := x * x' --max-digits 4000000000 --max-nesting 100`;
  const env = {ASAN_OPTIONS: "max_allocation_size_mb=4:allocator_may_return_null=1:detect_leaks=0:log_path=log"};
  const {status, stdout, stderr} = run("sh", ["-c", script], {cwd: folder(), env});
  assert.deepEqual([status, stdout], [3, ""]);
  assert.match(stderr, /^hence: error: out of memory/);
});

test("a closed pipe sets the status", () => {
  assert.equal(run("bash", ["-c", "set -o pipefail; hence derive samples/factorial.while -s x=300 -t json | head -c 1"], {cwd: folder()}).status, 141);
});

test("no file that a sheet reads is overwritten", () => {
  const cwd = folder({"s.md": "```hence exercise p.txt\n```\n", "p.txt": "skip", "c/a.txt": "answer"});
  for (const args of [["handout", "s.md", "-o", "s.md"], ["handout", "s.md", "-o", "p.txt"], ["grade", "s.md", "c/a.txt", "-o", "c/a.txt"], ["grade", "s.md", "c", "-o", "c/a.txt"]]) {
    assert.match(hence(args, {cwd, status: 2}).stderr, /is an input/, args.join(" "));
  }
});

test("a long run shows progress on a terminal", async (context) => {
  const child = spawn("script", ["-qfec", `'${HENCE}' ${ENDLESS.map((word) => `'${word}'`).join(" ")} --max-memory 4000`, "/dev/null"]);
  context.after(() => child.stdin.end("\x03"));
  const [chunk] = await once(child.stdout, "data");
  assert.match(String(chunk), /^\r\d+ of 4000000000 allowed steps/);
});
