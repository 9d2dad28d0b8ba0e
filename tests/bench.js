// The measurements of docs/performance.md.
import fs from "node:fs";
import path from "node:path";
import {HENCE, folder, hence, launchBrowser, run} from "./support.js";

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

// Each student hands in the answer key of their own variant.
function measureGrading() {
  const cwd = folder({"roster.txt": Array.from({length: 1000}, (_, index) => `s${index}\n`).join("")});
  const sheet = "samples/course/exercises.md";
  hence(["handout", sheet, "--solutions", "--roster", "roster.txt", "-o", "class/a.tex"], {cwd});
  fs.readdirSync(path.join(cwd, "class")).forEach((name) => fs.renameSync(path.join(cwd, "class", name), path.join(cwd, "class", name.slice(2))));
  const rounds = [1, 2, 3, 4, 5].map(() => run("time", ["-f", "%e %M", HENCE, "grade", sheet, "class", "-o", "marks.csv"], {cwd}).stderr.split(" ").map(Number));
  const marked = fs.readFileSync(path.join(cwd, "marks.csv"), "utf8").match(/,10,5,3,/g).length;
  console.log(`Grading 1,000 submissions (${marked} with full marks), median of 5:`);
  console.log(`  ${median(rounds.map(([seconds]) => seconds))} s, ${(median(rounds.map(([, size]) => size)) / 1024).toFixed(0)} MB in the largest process`);
}

measureGrading();
await measureExplorer();
