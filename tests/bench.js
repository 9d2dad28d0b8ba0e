// The measurements of docs/performance.md.
import path from "node:path";
import {folder, hence, launchBrowser} from "./support.js";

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

await measureExplorer();
