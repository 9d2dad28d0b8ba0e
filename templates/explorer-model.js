// The derivation as data, and its formulas as HTML. The explorer's files share one scope.

/**
 * For each atom a tab, a letter for its style (a capital after a space), and its text. The styles are t plain,
 * k keyword, v variable, m semantic function, p superscript, b subscript, and n a name, given by its number.
 * @typedef {string} Formula
 */
/**
 * Nodes are numbered in reading order, each before its premises.
 * @typedef {object} TreeNode
 * @property {Formula} judgement
 * @property {string} latex
 * @property {number} [parent]
 * @property {number} [rule] absent for an open premise
 * @property {string} [label] in LaTeX
 * @property {string} [piece] in LaTeX, the name of the piece that it is the root of
 * @property {string} [remark] in marked homework, where no node has a rule
 * @property {boolean} [cut] its premises are left out
 * @property {number} [omitted] rounds of a loop that are left out above it
 * @property {[number, number, number]} [span] a program, and the bytes of the statement in it
 * @property {Formula[]} [conditions]
 * @property {Formula[]} [values] of the rule's metavariables
 * @property {Formula[][]} [workings] a call, its expression with values put in, and its result
 * @property {Formula[][]} [changes] a key, and its values before and after
 * @property {boolean} [moreChanges]
 */
/** @typedef {{name: Formula, conclusion: Formula, premises: Formula[], conditions: Formula[], variables: Formula[]}} Rule */
/** @typedef {{name: Formula, meaning: Formula, latex: string}} Definition */

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {{nodes: TreeNode[], rules: Rule[], names: Definition[], macros: string, metrics: string}} */
const data = JSON.parse(byId("data").textContent ?? "");
const nodes = data.nodes;
const [barHeight, separation, labelGap, lineHeight, margin] = data.metrics.split(" ").map(Number);

/** @type {number[]} */
const roots = [];
/** @type {number[][]} */
const premisesOf = nodes.map(() => []);
nodes.forEach((node, number) => (node.parent === undefined ? roots : premisesOf[node.parent]).push(number));

// A node's subtree is the numbers from its own up to its end.
const subtreeEnd = nodes.map((_, number) => number + 1);
for (let number = nodes.length - 1; number >= 0; number--) {
  subtreeEnd[number] = subtreeEnd[premisesOf[number].at(-1) ?? number];
}

// By hand one writes a goal, derives its premises, and only then knows its result. An axiom is done at once.
/** @type {{node: number, concludes: boolean}[]} */
const construction = [];
const statedAt = new Uint32Array(nodes.length);
const concludedAt = new Uint32Array(nodes.length);
nodes.forEach((_, number) => {
  statedAt[number] = concludedAt[number] = construction.push({node: number, concludes: premisesOf[number].length === 0});
  for (let below = nodes[number].parent; below !== undefined && subtreeEnd[below] === number + 1; below = nodes[below].parent) {
    concludedAt[below] = construction.push({node: below, concludes: true});
  }
});

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @param {Formula} formula */
function atomsOf(formula) {
  return formula.split("\t").slice(1).map((atom) => ({
    style: atom[0].toLowerCase(), spaced: atom[0] < "a", text: atom.slice(1),
  }));
}

/**
 * @param {Formula} formula
 * @returns {HTMLElement}
 */
function typeset(formula) {
  /** @type {Record<string, string>} */
  const tags = {k: "b", v: "i", m: "i", p: "sup", b: "sub"};
  const span = element("span", "");
  for (const {style, spaced, text} of atomsOf(formula)) {
    span.append(spaced ? " " : "");
    if (style === "n") {
      const name = typeset(data.names[Number(text)].name);
      name.dataset.name = text;
      name.tabIndex = 0;
      span.append(name);
    } else {
      const shown = style === "t" && text === "*" ? "×" : style === "t" && text === "-" && spaced ? "−" : text;
      span.append(tags[style] ? element(tags[style], "", shown) : shown);
    }
  }
  return span;
}

/**
 * The definitions that a subtree needs, directly or through others, in the order of the legend.
 * @param {number} root
 */
function namesUsedBy(root) {
  /** @type {Set<number>} */
  const used = new Set();
  /** @param {Formula} formula */
  const note = (formula) => atomsOf(formula).forEach((atom) => atom.style === "n" && used.add(Number(atom.text)));
  for (const node of nodes.slice(root, subtreeEnd[root])) {
    [node.judgement, ...node.conditions ?? []].forEach(note);
  }
  used.forEach((name) => note(data.names[name].meaning)); // a set also visits what is added meanwhile
  return [...used].sort((first, second) => first - second);
}
