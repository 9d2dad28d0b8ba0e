// Sheets: handouts in each format, exercises, marks and the autograder.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";
import {HENCE, ROOT, compile, folder, hence, henceJson, launchBrowser, run} from "./support.js";

const COURSE = "samples/course";
const EXERCISES = `${COURSE}/exercises.md`;
const block = (line, body = "") => `\`\`\`hence ${line}\n${body}\n\`\`\`\n`;
const handout = (sheet, args = [], status = 0, files = {}) => hence(["handout", "s.md", ...args], {cwd: folder({"s.md": sheet, ...files}), status});
const read = (cwd, name) => fs.readFileSync(path.join(cwd, name), "utf8");

for (const name of fs.readdirSync(path.join(ROOT, COURSE)).filter((file) => file.endsWith(".md"))) {
  test(`the sample ${name} builds in every format, and fits`, () => {
    const title = read(ROOT, `${COURSE}/${name}`).match(/^title: (.*)/m)[1];
    for (const format of ["latex", "beamer", "html", "markdown"]) {
      const {stdout, stderr} = hence(["handout", `${COURSE}/${name}`, "--solutions", "-t", format]);
      assert.equal(stderr, "");
      assert.ok((["html", "markdown"].includes(format) ? stdout : compile(stdout)[0]).includes(title));
    }
  });
}

const PROSE = `---
title: "R&D: 100% #1"
paper: letter
---
# Größe _x_ $a_1$

Costs $5 or $6, 50% & a_b <skip> a < b \\\\ {x} ~ σ → "quoted" \`$code_$\` $a_1 * b_1 * c$ <!-- private -->
| left | a \\| b | $|x|$ |
|:--|:-:|--:|
| [1] | - 2 | **3** |

3. [link](https://example.org/a%20b#c_d)

![a picture](p.png)

    \\end{verbatim} 'x'

$$
\\begin{aligned} f(x) &= \\frac{1}{2}
- \\mathbb{Z} \\\\ &= \\text{if } y^{2}_i \\end{aligned}
$$
`;

function withPicture() {
  const cwd = folder({"s.md": PROSE});
  hence(["derive", "-e", "skip", "-o", "p.png"], {cwd});
  return cwd;
}

test("prose stays prose in LaTeX", () => {
  const cwd = withPicture();
  for (const format of ["latex", "beamer"]) {
    const text = compile(hence(["handout", "s.md", "-t", format], {cwd}).stdout, {cwd}).join("").replaceAll(/\s+/g, " ");
    for (const expected of ["R&D: 100% #1", "Costs $5 or $6, 50% & a_b <skip> a < b", "$code_$", "[1] -", "3. link", "\\end{verbatim}"]) {
      assert.ok(text.includes(expected), `${expected} in ${text}`);
    }
    assert.doesNotMatch(text, /private/);
  }
  hence(["handout", path.join(cwd, "s.md"), "-o", path.join(cwd, "s.pdf")]);
  assert.match(run("pdfinfo", ["s.pdf"], {cwd}).stdout, /letter/);
  assert.match(run("pdfimages", ["-list", "s.pdf"], {cwd}).stdout, /image/);
});

test("Markdown keeps maths and tables", () => {
  const text = hence(["handout", "s.md", "-t", "md"], {cwd: withPicture()}).stdout;
  assert.ok(text.includes("$a_1 * b_1 * c$") && text.includes("|---|:-:|--:|") && text.includes("a \\| b"), text);
});

test("the page has MathML, tables, pictures and explorers that work", async (context) => {
  const cwd = withPicture();
  fs.appendFileSync(path.join(cwd, "s.md"), block("derive -s x=1", "x := x + 1; skip") + block("derive -s y=7", "y := y * y"));
  assert.equal(hence(["handout", "s.md", "-o", "s.html"], {cwd}).stderr, "");
  const browser = await launchBrowser();
  context.after(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(`file://${cwd}/s.html`);
  assert.equal(await page.title(), "R&D: 100% #1");
  assert.deepEqual(await page.locator("td").allTextContents(), ["[1]", "- 2", "3"]);
  assert.equal(await page.locator("mtable mfrac").textContent(), "12");
  assert.equal(await page.locator("p math em, skip").count(), 0);
  assert.ok(await page.locator("img").evaluate((image) => image.naturalWidth > 0));
  const frame = page.frameLocator("iframe").last();
  await frame.locator(".judgement").first().click();
  assert.match(await frame.locator("#inspector").textContent(), /49/);
  assert.deepEqual(errors, []);
});

test("unknown maths is warned of at its place", () => {
  assert.match(handout("a\n\nb $x \\odd y$\n", ["-t", "html"]).stderr, /^s\.md:3:6: warning: \\odd/);
});

test("an error is reported at its line, and the earlier output stays", () => {
  const cases = [[block("derive", "skip;\nx := := 1"), "7:6"], [block("derive --stat3 x=1", "skip"), "5:4"], [block("derive -s x=", "skip"), "5:4"],
    [block("derive none.while"), "5:4"], [block("rules", "nothing"), "5:4"], [block("prove", "skip"), "5:4"], [block("derive -s 'x", "skip"), "5:20"],
    [block("exercise -s x=1..3", "while true do skip"), "5:4"], ["![](none.png)", "5:1"], ["- item\n\n  ```hence derive\n  x := ;\n  ```", "8:8"]];
  for (const [text, place] of cases) {
    const cwd = folder({"s.md": `$$a\n+ b$$\n\n\n${text}`, "out.tex": "earlier"});
    assert.ok(hence(["handout", "s.md", "-o", "out.tex"], {cwd, status: 2}).stderr.startsWith(`s.md:${place}: error`), text);
    assert.equal(read(cwd, "out.tex"), "earlier");
  }
});

test("without TeX it says what to install", () => {
  assert.match(hence(["handout", "s.md", "-o", "s.pdf"], {cwd: folder({"s.md": "a"}), env: {PATH: "/none"}, status: 2}).stderr, /install texlive/);
});

test("a template and a style replace the built-in ones", () => {
  const files = {"t.html": "<style>@style@</style>@title@|@body@", "t.css": "p{}"};
  assert.equal(handout("---\ntitle: A<\n---\nb", ["-t", "html", "--template", "t.html", "--style", "t.css"], 0, files).stdout, "<style>p{}</style>A&lt;|<p>b</p>\n");
});

test("answers are nowhere in a sheet without --solutions", () => {
  for (const task of ["--task derive", "--task blanks", "--task blanks --semantics sos", "--task mistake"]) {
    const sheet = block(`exercise -s x=4321 ${task}`, "x := x * 1234");
    for (const format of ["latex", "beamer", "html", "markdown"]) {
      assert.doesNotMatch(handout(sheet, ["-t", format]).stdout, /5332114/, `${task} ${format}`);
      assert.match(handout(sheet, ["-t", format, "--solutions"]).stdout, /5332114/);
    }
  }
  assert.doesNotMatch(handout(block("exercise --blanks rules", "skip; skip"), ["-t", "md"]).stdout, /comp/);
});

test("a planted slip is one mistake", () => {
  const program = "t := 0; while 0 < k do (t := t + k; k := k - 1)";
  for (const system of ["-r nielson", "-r winskel", "--semantics sos", "-r rennes --semantics sos", "--semantics am"]) {
    for (const student of ["a", "b", "c"]) {
      const text = handout(block(`exercise --task mistake -s k=2 ${system}`, program), ["--student", student]).stdout;
      const report = henceJson(["check", "a.tex", ...system.split(" ")], {cwd: folder({"a.tex": text}), status: 1});
      assert.deepEqual(report.derivations.flatMap((derivation) => derivation.findings).map((finding) => finding.severity), ["mistake"], system);
    }
  }
});

const stateOf = (sheet, student) => handout(sheet, ["--student", student, "--starter", "-t", "outline"]).stdout.match(/x -> (-?\d+)/)[1];

// These are promised to stay as they are.
test("a student's variant never changes", () => {
  const sheet = block("exercise -s x=1..900", "x := x + 1");
  assert.deepEqual(["student-1", "Student 1", "student-2", "étudiant"].map((student) => stateOf(sheet, student)), ["121", "121", "510", "886"]);
});

// From 0..9 there are 1 to 19 nodes, with the median 11; below 0 the loop never ends.
test("variants terminate and are of similar size", () => {
  const sheet = block("exercise -s x=-9..9", "while not (x = 0) do x := x - 1");
  assert.deepEqual([...new Set([..."abcdefghijklmnopqrst"].map((student) => stateOf(sheet, student)))].sort(), ["4", "5", "6"]);
});

test("each student's own key earns full marks, and another's goes to review", () => {
  const cwd = folder();
  hence(["handout", EXERCISES, "--solutions", "--roster", `${COURSE}/roster.txt`, "-o", "keys/k.tex"], {cwd});
  for (const [from, to] of [[1, 1], [2, 2], [3, 3], [4, "other"]]) {
    fs.renameSync(path.join(cwd, `keys/k-student-${from}.tex`), path.join(cwd, `keys/student-${to}.tex`));
  }
  const {students} = henceJson(["grade", EXERCISES, "keys"], {cwd});
  assert.deepEqual(students.slice(0, 3).map((student) => student.exercises.map((exercise) => exercise.score)), Array(3).fill([10, 5, 3, null]));
  assert.match(students[3].status, /another state/);
});

test("a roster finds its students within the names of files", () => {
  const names = ["Åsa Ström", "a 1", "a 12", "Li O'Ng", "b", "c"];
  const cwd = folder({"s.md": block("exercise -s x=1..999", "x := x + 1"), "r.txt": names.join("\n")});
  hence(["handout", "s.md", "--solutions", "--roster", "r.txt", "-o", "in/key.tex"], {cwd});
  const handedIn = {"Åsa Ström": "STROM, A\u030Asa (2)", "a 12": "a_12_late", "Li O'Ng": "ongli_4711_answers", "b": "b and c"};
  Object.entries(handedIn).forEach(([name, file]) => fs.renameSync(path.join(cwd, `in/key-${name}.tex`), path.join(cwd, `in/${file}.tex`)));
  fs.rmSync(path.join(cwd, "in/key-c.tex"));
  assert.match(hence(["grade", "s.md", "in"], {cwd}).stderr, /--roster/);
  const {stdout, stderr} = hence(["grade", "s.md", "in", "--roster", "r.txt", "-t", "json"], {cwd});
  const absent = "missing: nothing was handed in";
  assert.deepEqual(JSON.parse(stdout).students.map(({student, status}) => [student, status]), [
    ...names.slice(0, 4).map((name) => [name, "ok"]), ["b", absent], ["c", absent], ["b and c", "review: exercise 1 (starts in another state)"]]);
  assert.match(stderr, /'in\/b and c.tex' is not named after one student/);
});

test("feedback gives the total, the goal, and what was derived instead", () => {
  const cwd = folder({"s.md": block("exercise -s x=1 --points 2", "x := x + 1") + block("exercise -s x=1", "y := 1"),
    "in/a.txt": "<x := 1 + x, [x -> 1]> -> [x -> 2]  by ass\n\n<y := 1, [x -> 1]> -> s1  by ass\n"});
  assert.match(hence(["grade", "s.md", "in", "--feedback", "f"], {cwd}).stdout, /1 \(no derivation of this goal.*2 \(marked down for a name/);
  const page = read(cwd, "f/a.html").replace(/<[^>]*>/g, "");
  assert.match(page, /0.5 of 3 points, before review/);
  assert.match(page, /asks about ⟨y := 1, \[x ↦ 1\]⟩/);
  assert.match(page, /asks about x := x \+ 1, not x := 1 \+ x/);
});

test("maths may have LaTeX's own delimiters", () => {
  const sheet = String.raw`\(a*b*c\) and \[x_1 * y_1\] cite \[1\]. \begin{align*} p &= \underline{q} \\ &= r \end{align*}`;
  assert.equal(handout(sheet, ["-t", "markdown"]).stdout.trim(), String.raw`$a*b*c$ and $$x_1 * y_1$$ cite \[1\]. $$\begin{align*} p &= \underline{q} \\ &= r \end{align*}$$`);
  assert.match(compile(handout(sheet).stdout)[0], /cite \[1\]/);
  const {stdout, stderr} = handout(sheet, ["-t", "html"]);
  assert.deepEqual([stdout.match(/<math/g).length, stderr], [3, ""]);
});

test("each kind of block shows what its command does, however many follow it", () => {
  const commands = [["equiv", "-e", "x:=1", "-e", "x:=2"], ["equiv", "-e", "skip", "-e", "abort", "--semantics", "sos"], ["explore", "-e", "skip"],
    ...["ds", "ts", "am"].map((semantics) => ["derive", "-e", "x:=1", "-s", "x=0", "--semantics", semantics])];
  const show = (some) => handout(some.map((words) => block(words.join(" "))).join("\n"), ["-t", "markdown"]).stdout;
  assert.equal(show(commands).trim(), commands.map((words) => show([words]).trim()).join("\n\n"));
  assert.match(show(commands), /⟨x := 1, .*⟩ → .*\[x ↦ 1\][^]*⟨x := 2, .*⟩ → .*\[x ↦ 2\]/);
});

test("what a sheet cannot give is warned of", () => {
  assert.match(handout("a[^1]\n\n[^1]: b c\n").stderr, /s.md:3:1: warning: a sheet has no footnotes/);
  assert.match(handout(block("exercise -s n=1..2,t=0..3", "while 0 < n do n := n - 1")).stderr, /^s.md:1:4: warning: every student gets n = 2/);
});

test("a roster may be a spreadsheet's export", () => {
  const cwd = folder({"s.md": "a", "r.csv": Buffer.from('Class list;\r\nid;Name\r\n1;"../\xe9; ""x"""\r\n;\r\n2;b, c\r\n', "latin1")});
  assert.match(hence(["handout", "s.md", "--roster", "r.csv", "-o", "o/s.md"], {cwd}).stderr, /Windows-1252/);
  assert.deepEqual(fs.readdirSync(path.join(cwd, "o")).sort(), ["s-_._é; _x_.md", "s-b, c.md"]);
});

test("a starter compiles, and earns nothing as it is", () => {
  const starter = hence(["handout", EXERCISES, "--student", "a", "--starter"]).stdout;
  assert.match(compile(starter)[0], /Exercise 2/);
  assert.equal(henceJson(["grade", EXERCISES, "c"], {cwd: folder({"c/a.tex": starter})}).students[0].total, 0);
});

test("a class is marked whatever is handed in", () => {
  const cwd = folder({[`${COURSE}/submissions/=1+1,"x.pdf`]: "%PDF-1.4", [`${COURSE}/submissions/bomb.tex`]: "\\def\\a{\\a\\a}\\a",
    [`${COURSE}/submissions/student_1.tex`]: "\\input{student-1.md}", [`${COURSE}/submissions/<b>.txt`]: ""});
  hence(["grade", EXERCISES, `${COURSE}/submissions`, "-o", "m.csv", "--feedback", "f"], {cwd});
  const rows = read(cwd, "m.csv").split("\r\n");
  assert.equal(rows[0], "\uFEFFstudent,exercise 1,exercise 2,exercise 3,exercise 4,total,status");
  assert.match(rows[2], /^"'=1\+1,""x",,,,,,"review: .*PDF/);
  assert.match(rows[3], /^bomb,,,,,,"review: .*limit/);
  // One of student-2's three steps is wrong, and student-3 has one of three right.
  assert.deepEqual(rows.slice(4, 8).map((row) => row.split(",").slice(0, 6).join()), ["student-1,10,5,3,,18", "student-2,0,3.33,3,,6.33", "student-3,0,1.67,0,,1.67", "student_1,,,,,0"]);
  assert.match(read(cwd, "f/student-2.html"), /old value/);
  assert.match(read(cwd, "f/index.html"), /skipped step: 1 student \(student-3\)/);
  assert.doesNotMatch(read(cwd, "f/index.html"), /<b>/);
});

test("leaving rule names out costs when they are asked for", () => {
  const sheet = block("exercise --blanks rules --points 3", "skip; skip");
  const answer = "<skip; skip, []> -> []  by comp\n  <skip, []> -> []  by skip\n  <skip, []> -> []\n";
  assert.equal(henceJson(["grade", "s.md", "c"], {cwd: folder({"s.md": sheet, "c/a.txt": answer})}).students[0].total, 2);
});

test("the autograder builds, and marks a submission", () => {
  const root = folder({"submission_metadata.json": JSON.stringify({users: [{name: "Student 2"}]}), "submission/a.tex": read(ROOT, `${COURSE}/submissions/student-2.tex`)});
  assert.equal(run("autograder/pack", [HENCE, EXERCISES, `${root}/a.zip`], {cwd: ROOT}).status, 0);
  run("unzip", ["-q", "a.zip", "-d", "source"], {cwd: root});
  const env = {AUTOGRADER: root, CFLAGS: "-O0", LDFLAGS: "", BUILD: "build", MAKEFLAGS: ""};
  for (const script of ["setup.sh", "run_autograder"]) {
    const result = run(`${root}/source/${script}`, [], {env});
    assert.equal(result.status, 0, result.stderr);
  }
  const {tests} = JSON.parse(read(root, "results/results.json"));
  assert.deepEqual(tests.map((entry) => [entry.number, entry.score, entry.max_score, entry.status]), [["1", 0, 10, "failed"], ["2", 3.33, 5, "failed"], ["3", 3, 3, "passed"], ["4", 0, 2, "failed"]]);
  assert.match(tests[3].name, /needs review/);
});
