// The measurements of docs/performance.md.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import {FACTORIAL, HENCE, folder, hence, launchBrowser, run} from "./support.js";

const SUM = "t := 0; while 0 < n do (t := t + n; n := n - 1)";
const median = (values) => [...values].sort((first, second) => first - second)[values.length >> 1];

async function measureExplorer() {
  const file = path.join(folder(), "page.html");
  hence(["derive", "-e", SUM, "-s", "n=2500", "-o", file]);
  const browser = await launchBrowser();
  const times = {};
  for (let round = 0; round < 5; round++) {
    const page = await browser.newPage();
    const time = async (name, action) => {
      const start = performance.now();
      await action();
      await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
      (times[name] ??= []).push(performance.now() - start);
    };
    await time("open", () => page.goto(`file://${file}`));
    await time("select a far node", () => page.evaluate("location.hash = '#node-9000'"));
    await time("move by key", () => page.keyboard.press("ArrowDown"));
    await time("fold", () => page.keyboard.press("Enter"));
    await time("step", () => page.keyboard.press("n"));
    await time("zoom", () => page.keyboard.press("+"));
    await page.close();
  }
  await browser.close();
  console.log("The explorer with 10,003 nodes, median of 5:");
  Object.entries(times).forEach(([name, values]) => console.log(`  ${name}: ${median(values).toFixed(0)} ms`));
}

function measure(program, args, cwd) {
  const start = performance.now();
  const {stdout, stderr, status} = run("time", ["-f", "%M", program, ...args.map(String)], {cwd, encoding: "latin1"});
  assert.equal(status, 0, stderr);
  return {seconds: (performance.now() - start) / 1000, megabytes: Number(stderr.match(/(\d+)\n$/)[1]) / 1024, output: stdout};
}

// A shell holds the clock, because starting `time`, or any process from Node.js, takes half as long as a short run.
function clock(program, args) {
  const script = 'start=$EPOCHREALTIME; "$@" >/dev/null || exit; echo "$start $EPOCHREALTIME"';
  const {stdout, status} = run("bash", ["-c", script, "clock", program, ...args]);
  assert.equal(status, 0);
  const [start, end] = stdout.replaceAll(",", ".").split(" ").map(Number);
  return end - start;
}

const racer = (counter, copy) => `(while ${counter} < 12 do (${copy} := x; x := ${copy} + 1; ${counter} := ${counter} + 1))`;
const RACES = [
  ["a tree of 1,000,003 nodes", 7, /1000003/, ["derive", "-e", SUM, "-s", "n=250000, t=0", "-t", "summary"], ["sum", "250000"]],
  ["728,318 configurations", 5, /728318/, ["explore", "-e", `${racer("i", "a")} par ${racer("j", "b")}`, "-s", "a=0, b=0, i=0, j=0, x=0", "-t", "summary"], ["race", "12"]],
  ["the factorial of 3 to HTML", 41, /<html|nodes/, ["derive", "-e", FACTORIAL, "-s", "x=3", "-t", "html"], ["sum", "3"]],
];

function measureAgainstBaseline() {
  const baseline = process.env.BASELINE;
  const hasBaseline = baseline && fs.existsSync(baseline) && run("sh", ["-c", "command -v swipl"]).status === 0;
  console.log(`| work | hence |${hasBaseline ? " SWI-Prolog | times faster | share of the memory |" : ""}`);
  for (const [name, rounds, expected, own, other] of RACES) {
    const sides = [[HENCE, own], ...hasBaseline ? [["swipl", ["-O", baseline, ...other]]] : []];
    const peaks = sides.map((side) => measure(...side));
    peaks.forEach(({output}) => assert.match(output, expected));
    const times = Array.from({length: rounds}, () => sides.map((side) => clock(...side)));
    const cells = sides.map((_, side) => `${median(times.map((pair) => pair[side])).toPrecision(2)} s, ${peaks[side].megabytes.toFixed(0)} MB`);
    const ratios = hasBaseline ? [median(times.map(([ours, theirs]) => theirs / ours)).toFixed(1), (peaks[0].megabytes / peaks[1].megabytes).toFixed(2)] : [];
    console.log(`| ${[name, ...cells, ...ratios].join(" | ")} |`);
  }
}

// Each student hands in the answer key of their own variant.
function prepareClass(size) {
  const cwd = folder({"roster.txt": Array.from({length: size}, (_, index) => `s${index}\n`).join("")});
  hence(["handout", "samples/course/exercises.md", "--solutions", "--roster", "roster.txt", "-o", "class/a.tex"], {cwd});
  fs.readdirSync(path.join(cwd, "class")).forEach((name) => fs.renameSync(path.join(cwd, "class", name), path.join(cwd, "class", name.slice(2))));
  return [["grade", "samples/course/exercises.md", "class"], cwd];
}

const sum = (nodes, format, ...more) => ["derive", "-e", SUM, "-s", `n=${nodes / 4}`, "-t", format, ...more];
const listOf = (count, item, joint) => Array.from({length: count}, (_, index) => item(index)).join(joint);
const homework = (format, name) => (nodes) => [["check", name, "-r", "nielson"], folder({[name]: hence(sum(nodes, format)).stdout})];
const SCALES = [
  ["deriving, nodes", 1e6, (nodes) => [sum(nodes, "summary")]],
  ["small steps", 1e6, (steps) => [sum(steps, "summary", "--semantics", "sos")]],
  ...["text", "outline", "latex", "beamer", "markdown", "svg", "html", "json"].map((format) => [`${format}, nodes`, 1e5, (nodes) => [sum(nodes, format)]]),
  ["pdf, nodes", 1e4, (nodes) => [sum(nodes, "pdf")]],
  ["checking LaTeX, nodes", 1e4, homework("latex", "a.tex")],
  ["checking text, nodes", 1e4, homework("text", "a.txt")],
  ["grading, submissions", 1000, prepareClass],
  ["LaTeX of 4,000 nodes, variables", 1000, (count) => [sum(4000, "latex", "-s", listOf(count, (index) => `v${index}=${index}`, ","))]],
  ["LaTeX, statements", 1e4, (count) => [["derive", "p.while", "-s", "x=0", "-t", "latex"], folder({"p.while": listOf(count, (index) => `x := x + ${index}`, ";\n")})]],
];

function measureScaling() {
  console.log("| work | size | time | peak | times a tenth's time | memory | output |");
  for (const [name, size, prepare] of SCALES.filter(([title]) => title.match(process.env.ONLY ?? ""))) {
    const [small, large] = [size / 10, size].map((count) => {
      const job = prepare(count);
      return [1, 2, 3].map(() => measure(HENCE, ...job)).sort((first, second) => first.seconds - second.seconds)[1];
    });
    const ratios = [large.seconds / small.seconds, large.megabytes / small.megabytes, large.output.length / small.output.length];
    console.log(`| ${name} | ${size.toLocaleString("en")} | ${large.seconds.toPrecision(2)} s | ${large.megabytes.toFixed(0)} MB | ${ratios.map((ratio) => ratio.toFixed(1)).join(" | ")} |`);
  }
}

const PARTS = {baseline: measureAgainstBaseline, scaling: measureScaling, explorer: measureExplorer};
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
  await PARTS[name]();
}
