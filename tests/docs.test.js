// Runs every example in the README, the docs, the man pages and --help.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";
import {ROOT, folder, hence, run} from "./support.js";

const read = (name) => fs.readFileSync(path.join(ROOT, name), "utf8");
const inFolder = (name, extension) => fs.readdirSync(path.join(ROOT, name)).filter((file) => file.match(extension)).map((file) => `${name}/${file}`);
const COMMANDS = hence(["--help"]).stdout.match(/(?<=^ {2})[a-z]+(?= {2,})/gm);

function runExamples(text, cwd) {
  const examples = text.replaceAll(/\\\n */g, "").match(/^ *hence .*/gm) ?? [];
  for (const example of examples) {
    const result = run("sh", ["-c", example], {cwd});
    assert.notEqual(result.status, 2, `${example}\n${result.stderr}`);
  }
  return examples.length;
}

// A block marked `file=NAME` is saved, an `sh` block is run, and a `console` block must print what it shows.
for (const name of ["README.md", ...inFolder("docs", /\.md$/)]) {
  test(name, () => {
    const cwd = folder();
    for (const [, , info, body] of read(name).matchAll(/^(`{3,})(.*)\n([^]*?)^\1$/gm)) {
      const file = info.match(/file=(\S+)/)?.[1];
      if (file) {
        fs.mkdirSync(path.dirname(path.join(cwd, file)), {recursive: true});
        fs.writeFileSync(path.join(cwd, file), body);
      } else if (info === "sh") {
        runExamples(body, cwd);
      } else if (info === "console") {
        assert.equal(body.match(/^\$ .*/gm).map((line) => `${line}\n${run("sh", ["-c", `${line.slice(2)} 2>&1`], {cwd}).stdout}`).join(""), body);
      }
    }
    for (const [, link] of read(name).matchAll(/\]\((?!http)([^)#]+)/g)) {
      assert.ok(fs.existsSync(path.join(ROOT, path.dirname(name), link)), link);
    }
  });
}

test("the examples of hence(1)", () => {
  const examples = read("man/hence.1").match(/(?<=^\.Bd -literal.*\n)[^]*?(?=^\.Ed)/gm).join("");
  assert.ok(runExamples(examples.replaceAll("\\e", "\\").replaceAll("\\(aq", "'"), folder()) > 0);
});

test("the rule files of hence-rules(5) load", () => {
  for (const example of read("man/hence-rules.5").match(/(?<=^\.Bd -literal.*\n)[^]*?(?=^\.Ed)/gm)) {
    hence(["rules", "-"], {input: example.replaceAll("\\e", "\\").replaceAll("\\(aq", "'")});
  }
});

test("the derivations of hence-derivation(5) are correct", () => {
  for (const example of read("man/hence-derivation.5").match(/(?<=^\.Bd -literal.*\n)[^]*?(?=^\.Ed)/gm)) {
    hence(["check", "-"], {input: example});
  }
});

for (const command of COMMANDS) {
  test(`the help of ${command} runs, and its options are in the manual`, () => {
    const help = hence([command, "--help"]).stdout;
    assert.ok(runExamples(help.split("Examples:")[1], folder()) > 0);
    help.match(/(?<=--)[a-z][a-z-]+/g).forEach((option) => assert.match(read("man/hence.1"), new RegExp(`Fl -${option}\\b`)));
  });
}

test("the samples' own suggestions work", () => {
  for (const name of inFolder("samples/rules", /\.rules$/)) {
    assert.equal(run("sh", ["-c", read(name).match(/Try: (.*)/)[1]], {cwd: ROOT}).status, 0);
  }
});

test("the README's picture is what hence draws", () => {
  assert.equal(read("docs/factorial.svg"), hence(["derive", "samples/factorial.while", "-s", "x=3", "-t", "svg", "--background", "white", "--scale", 1.3]).stdout);
});

test("a folder of src includes only those before it", () => {
  const order = read("docs/architecture.md").match(/(?<=^\| `src\/)\w+/gm);
  for (const [place, name] of order.entries()) {
    for (const file of inFolder(`src/${name}`, /\.[ch]$/)) {
      const used = read(file).match(/(?<=^#include ")\w+/gm) ?? [];
      assert.deepEqual(used.filter((other) => !order.slice(0, place + 1).includes(other)), [], file);
      if (!["base", "cli", "generate"].includes(name)) {
        assert.doesNotMatch(read(file), /<(stdio|unistd|fcntl|dirent|signal)\.h>|base\/(file|stack|process)\.h|\b(exit|getenv)\(/, file);
      }
    }
  }
  assert.deepEqual([...order].sort(), fs.readdirSync(path.join(ROOT, "src")).sort());
});
