// The pictures: drawing them when they are needed, folding, and showing a stage of the construction.

const SVG = "http://www.w3.org/2000/svg";
const sheet = byId("sheet");

/** @type {Set<number>} */
const folded = new Set();
/** @type {Map<number, SVGGElement>} The boxes that are in the page so far. */
const boxes = new Map();
/** @type {Map<Element, {markup: string, pieces?: number[]}>} Placeholders, and what belongs in their place. */
const batches = new Map();
let stage = construction.length; // how many steps of the construction are shown

/**
 * @param {Element} parent
 * @param {string} selector
 */
function allIn(parent, selector) {
  return /** @type {SVGGElement[]} */ ([...parent.querySelectorAll(selector)]);
}

/**
 * @param {Element} parent
 * @param {string} className
 */
function partOf(parent, className) {
  return /** @type {SVGGElement | undefined} */ ([...parent.children].find((child) => child.classList.contains(className)));
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function svgElement(tag, attributes) {
  return setAttributes(document.createElementNS(SVG, tag), attributes);
}

/**
 * @template {Element} T
 * @param {T} target
 * @param {Record<string, string | number>} attributes
 */
function setAttributes(target, attributes) {
  Object.entries(attributes).forEach(([name, value]) => target.setAttribute(name, String(value)));
  return target;
}

/**
 * @param {Element | undefined} group
 * @param {number} x
 * @param {number} y
 */
function moveTo(group, x, y) {
  group?.setAttribute("transform", `translate(${x.toFixed(2)} ${y.toFixed(2)})`);
}

/** @param {number} number */
function isFoldedAway(number) {
  return [...folded].some((fold) => fold < number && number < subtreeEnd[fold]);
}

/** @param {Element} container */
function showStage(container) {
  for (const box of allIn(container, "[data-node], [data-leads-to]")) {
    const number = Number(box.dataset.node ?? box.dataset.leadsTo);
    const isPending = statedAt[number] > stage;
    box.classList.toggle("pending", isPending);
    box.classList.toggle("waiting", concludedAt[number] > stage);
    if (box.parentElement instanceof SVGSVGElement) {
      box.parentElement.classList.toggle("pending", isPending);
    }
    if (nodes[number].parent === undefined) {
      box.closest(".step")?.classList.toggle("pending", isPending);
    }
  }
}

/** @param {Element} container */
function hideFoldedPieces(container) {
  for (const root of allIn(container, ".tree > .box")) {
    root.parentElement?.toggleAttribute("hidden", isFoldedAway(Number(root.dataset.node)));
  }
}

/** @param {Element} container */
function adopt(container) {
  allIn(container, "[data-node]").forEach((box) => boxes.set(Number(box.dataset.node), box));
  if (stage < construction.length) {
    showStage(container);
  }
  if (folded.size > 0) {
    hideFoldedPieces(container);
  }
}

/** @param {Element} placeholder */
function drawBatch(placeholder) {
  const batch = batches.get(placeholder);
  if (batch) {
    const container = element("div", "");
    container.innerHTML = batch.markup; // hence's own markup, escaped when it was written
    batches.delete(placeholder);
    placeholder.replaceWith(container);
    adopt(container);
  }
}

/** @param {string} attribute such as data-node="3" */
function drawBatchesWith(attribute) {
  [...batches].filter(([, batch]) => batch.markup.includes(attribute)).forEach(([placeholder]) => drawBatch(placeholder));
}

/** @param {number} number */
function boxOf(number) {
  if (!boxes.has(number)) {
    drawBatchesWith(`data-node="${number}"`);
  }
  return /** @type {SVGGElement} */ (boxes.get(number));
}

function startFigures() {
  const observer = new IntersectionObserver((entries) => {
    entries.filter((entry) => entry.isIntersecting).forEach((entry) => drawBatch(entry.target));
  }, {rootMargin: "700px", ...{scrollMargin: "700px"}});
  for (const later of document.querySelectorAll("noscript.later")) {
    const placeholder = /** @type {Element} */ (later.nextElementSibling);
    batches.set(placeholder, {markup: later.textContent ?? ""});
    observer.observe(placeholder);
    later.remove();
  }
  adopt(sheet);
  addEventListener("beforeprint", () => [...batches.keys()].forEach(drawBatch));
}

/** @typedef {{group: Element, width: number, height: number, textX: number, textWidth: number}} Extent */

/**
 * Sets a box's premises in their rows, as the program's own layout does.
 * @param {Element} box
 */
function placePremises(box) {
  const mark = partOf(box, "fold-mark");
  /** @type {Extent[][]} */
  const rows = mark ? [[{group: mark, width: 24, height: lineHeight, textX: 0, textWidth: 24}]] : [];
  for (const child of mark ? [] : allIn(box, ":scope > .box")) {
    (rows[Number(child.dataset.row ?? 0)] ??= []).push(placeBox(child));
  }
  const widths = rows.map((row) => row.reduce((sum, extent) => sum + extent.width + separation, -separation));
  const width = Math.max(0, ...widths);
  let height = 0;
  const placed = rows.flatMap((row, index) => {
    height += Math.max(...row.map((extent) => extent.height));
    let x = (width - widths[index]) / 2;
    return row.map((extent) => {
      x += extent.width + separation;
      return {...extent, x: x - extent.width - separation, y: height - extent.height};
    });
  });
  const last = placed.at(-1);
  const spansConclusions = last && rows.length === 1 && placed.length <= 5;
  return {
    placed, width, height,
    start: spansConclusions ? placed[0].x + placed[0].textX : 0,
    end: spansConclusions ? last.x + last.textX + last.textWidth : width,
  };
}

/**
 * @param {Element} box
 * @returns {Extent}
 */
function placeBox(box) {
  const judgement = /** @type {Element} */ (partOf(box, "judgement"));
  const [textWidth, textHeight] = ["width", "height"].map((side) => Number(judgement.firstElementChild?.getAttribute(side)));
  const [bar, label] = [partOf(box, "bar"), partOf(box, "label")];
  const {placed, width, height, start, end} = placePremises(box);
  const left = Math.min(start, (start + end - textWidth) / 2);
  const barWidth = Math.max(end - start, textWidth);
  const shift = Math.max(0, -left);
  const barEnd = left + shift + barWidth;
  const textX = (start + end - textWidth) / 2 + shift;
  const textY = height + (bar || placed.length > 0 ? barHeight : 0);
  placed.forEach((premise) => moveTo(premise.group, premise.x + shift, premise.y));
  moveTo(judgement, textX, textY);
  moveTo(label, barEnd + labelGap, height + barHeight / 2);
  if (bar) {
    setAttributes(bar, {x: left + shift, y: height + barHeight / 2 - 0.2, width: barWidth});
  }
  return {
    group: box, textX, textWidth, height: textY + textHeight,
    width: Math.max(width + shift, barEnd + (label ? labelGap + Number(label.dataset.width) : 0)),
  };
}

/**
 * Places a piece's caption and tree with the top left corner at a point.
 * @param {SVGGElement | undefined} caption
 * @param {Element} root
 * @param {number} x
 * @param {number} y
 */
function placePiece(caption, root, x, y) {
  const {width, height} = placeBox(root);
  const textHeight = Number(partOf(root, "judgement")?.firstElementChild?.getAttribute("height"));
  const indent = Number(caption?.dataset.width ?? 0);
  moveTo(caption, x, y + height - textHeight);
  moveTo(root, x + indent, y);
  return {width: indent + width, height};
}

function makeFoldMark() {
  const mark = svgElement("g", {class: "fold-mark"});
  mark.append(svgElement("rect", {x: 2, y: 2.5, width: 20, height: 8, rx: 4}));
  mark.append(...[8, 12, 16].map((x) => svgElement("circle", {cx: x, cy: 6.5, r: 0.8})));
  return mark;
}

/**
 * @param {number} number
 * @param {boolean} isFolded
 */
function setFolded(number, isFolded) {
  if (premisesOf[number].length === 0 || folded.has(number) === isFolded) {
    return;
  }
  const box = boxOf(number);
  const figure = /** @type {SVGSVGElement} */ (box.ownerSVGElement);
  box.classList.toggle("folded", isFolded);
  if (isFolded) {
    folded.add(number);
    box.append(makeFoldMark());
  } else {
    folded.delete(number);
    partOf(box, "fold-mark")?.remove();
  }
  const size = placePiece(partOf(figure, "caption"), /** @type {Element} */ (partOf(figure, "box")), margin, 2 * margin);
  figure.setAttribute("viewBox", `0 0 ${size.width + 2 * margin} ${size.height + 3 * margin}`);
  figure.style.setProperty("--width", String(size.width + 2 * margin));
  hideFoldedPieces(sheet);
  for (const [placeholder, batch] of batches) {
    batch.pieces ??= [...batch.markup.matchAll(/class="tree".*?data-node="(\d+)"/g)].map((match) => Number(match[1]));
    placeholder.toggleAttribute("hidden", batch.pieces.length > 0 && batch.pieces.every(isFoldedAway));
  }
}
