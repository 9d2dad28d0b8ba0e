// What the tests share: running hence and other programs in scratch folders, and seeded random programs.
import assert from "node:assert/strict";
import {spawnSync} from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import {chromium} from "playwright-core";

export const ROOT = path.resolve(import.meta.url.replace("file://", ""), "../..");
export const HENCE = process.env.HENCE ?? path.join(ROOT, "build/hence");
export const FACTORIAL = "y := 1; while not (x = 1) do (y := y * x; x := x - 1)";

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "hence-"));
process.on("exit", () => fs.rmSync(scratch, {recursive: true, force: true}));

// A new folder in which samples/ is the project's.
export function folder(files = {}) {
  const made = fs.mkdtempSync(path.join(scratch, "t"));
  fs.cpSync(path.join(ROOT, "samples"), path.join(made, "samples"), {recursive: true});
  for (const [name, contents] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(made, name)), {recursive: true});
    fs.writeFileSync(path.join(made, name), contents);
  }
  return made;
}

// A missing program is a failure, never a reason to skip.
export function run(program, args, options = {}) {
  const env = {...process.env, COLUMNS: "80", PATH: `${path.dirname(HENCE)}:${process.env.PATH}`, ...options.env};
  const result = spawnSync(program, args, {encoding: "utf8", maxBuffer: 1 << 30, input: "", ...options, env});
  assert.ifError(result.error);
  assert.equal(result.signal, null, result.stderr);
  assert.doesNotMatch(result.stderr, /Sanitizer|runtime error/);
  return result;
}

export function hence(args, options = {}) {
  const result = run(HENCE, args.map(String), {cwd: ROOT, ...options});
  assert.ok([options.status ?? 0].flat().includes(result.status), `hence ${args.join(" ")} gave ${result.status}\n${result.stderr}`);
  return result;
}

export function henceJson(args, options) {
  return JSON.parse(hence([...args, "--to", "json"], options).stdout);
}

// Compiles a document, fails on any error, overfull box or missing glyph, and gives its pages as text.
export function compile(source, {engine = "pdflatex", files = {}, cwd = folder(files)} = {}) {
  fs.writeFileSync(path.join(cwd, "document.tex"), source);
  const result = run(engine, ["-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "document.tex"], {cwd});
  const problems = fs.readFileSync(path.join(cwd, "document.log"), "latin1").match(/^(!|Overfull|Missing character).*\n.*\n.*/gm);
  assert.equal(problems, null, `${problems?.[0]}\n${source.slice(0, 6000)}`);
  assert.equal(result.status, 0);
  return run("pdftotext", ["-layout", "document.pdf", "-"], {cwd}).stdout.split("\f").slice(0, -1);
}

export function launchBrowser() {
  const executablePath = process.env.CHROMIUM ?? run("sh", ["-c", "command -v chromium"]).stdout.trim();
  assert.ok(executablePath, "chromium is not on PATH");
  const args = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
  return chromium.launch({executablePath, args});
}

export function seeded(seed) {
  let state = seed * 2654435761 + 1;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor(state / 2 ** 32 * bound);
  };
}

// A terminating program with names and numbers of many widths, and a state for it.
export function randomRun(random) {
  const pick = (choices) => choices[random(choices.length)];
  const names = ["x", "y'", "f", pick(["total_so_far", "WWW", "größe", "mmmmmmmmmmmmmmmmmmmm", "α", "жук"])];
  const value = (depth) => (depth === 0 ? pick([...names, "2", "-3", "123456789012345678901234567890"])
    : `(${value(depth - 1)} ${pick(["+", "-", "+", "*"])} ${value(random(depth))})`);
  const guard = () => `${pick(["", "not "])}${value(random(2))} ${pick(["<", "=", "<="])} ${value(0)}${pick(["", "", " and true"])}`;
  const statement = (depth) => pick(depth === 0 ? [() => `${pick(names)} := ${value(random(3))}`] : [
    () => `(${statement(depth - 1)}; ${statement(depth - 1)})`,
    () => `(if ${guard()} then ${statement(depth - 1)} else ${statement(random(depth))})`,
    () => `(k${depth} := 0; while k${depth} < 2 do (${statement(depth - 1)}; k${depth} := k${depth} + 1))`,
  ])();
  return ["-e", statement(1 + random(3)), "--state", names.map((name) => `${name}=${random(9) - 4}`).join(", ")];
}
