// A subtree as LaTeX or SVG, with the pieces and names that it refers to.

const INFERENCES = ["UnaryInfC", "UnaryInfC", "BinaryInfC", "TrinaryInfC", "QuaternaryInfC", "QuinaryInfC"];

/**
 * The subtree's own root, and then the roots of the pieces inside it.
 * @param {number} root
 */
function piecesOf(root) {
  const inside = nodes.slice(root + 1, subtreeEnd[root]).flatMap((node, offset) => (node.piece ? [root + 1 + offset] : []));
  const pieces = inside.map((number) => ({number, order: Number(nodes[number].piece?.replace(/\D/g, ""))}));
  return [root, ...pieces.sort((first, second) => first.order - second.order).map((piece) => piece.number)];
}

/**
 * @param {number} number
 * @param {string} indent
 * @returns {string[]}
 */
function proofLines(number, indent) {
  const node = nodes[number];
  const premises = premisesOf[number];
  if (node.rule === undefined && !node.omitted && premises.length === 0 && !node.label) {
    return [`${indent}\\AxiomC{$${node.latex}$}`];
  }
  // More premises than bussproofs can set are all named, and stand together as one.
  const isCrowded = premises.length >= INFERENCES.length;
  const above = isCrowded || premises.length === 0
    ? [`${indent}  \\AxiomC{${node.cut ? "$\\vdots$" : premises.map((premise) => `$${nodes[premise].piece ?? nodes[premise].latex}$`).join("\\quad")}}`]
    : premises.flatMap((premise) => (nodes[premise].piece ? [`${indent}  \\AxiomC{$${nodes[premise].piece}$}`] : proofLines(premise, `${indent}  `)));
  const bar = node.omitted ? [`${indent}\\noLine`] : node.label ? [`${indent}\\RightLabel{\\hlabel ${node.label}}`] : [];
  return [...above, ...bar, `${indent}\\${INFERENCES[isCrowded ? 1 : premises.length]}{$${node.latex}$}`];
}

/** @param {number} root */
function subtreeAsLatex(root) {
  const lines = piecesOf(root).flatMap((piece) => [
    `\\begin{prooftree}${piece === root ? "" : `$${nodes[piece].piece} = {}$\\bottomAlignProof`}`,
    ...proofLines(piece, "  "), "\\end{prooftree}"]);
  const legend = namesUsedBy(root).map((name) => `  $${data.names[name].latex}$`);
  const body = [...lines, ...(legend.length > 0 ? ["where", "\\begin{flushleft}", legend.join(" \\\\\n"), "\\end{flushleft}"] : [])].join("\n");
  const macros = data.macros.split(/^(?=\\providecommand)/m).reduceRight((kept, definition) => {
    const command = definition.slice(definition.indexOf("{") + 2, definition.indexOf("}"));
    return new RegExp(`\\\\${command}(?![a-zA-Z])`).test(body + kept) ? definition + kept : kept;
  }, "");
  return `% Needs \\usepackage{amsmath,amssymb,stmaryrd,bussproofs}\n${macros}${body}\n`;
}

/** @param {Element} original */
function copyOf(original) {
  const copy = /** @type {SVGGElement} */ (original.cloneNode(true));
  copy.querySelectorAll(".fold-mark").forEach((mark) => mark.remove());
  return copy;
}

/**
 * Leaves only what every program that reads SVG understands.
 * @param {Element} picture
 */
function makePlain(picture) {
  picture.querySelectorAll(".area").forEach((area) => area.remove());
  const glyphs = new Set(allIn(picture, "use").map((use) => use.getAttribute("href") ?? ""));
  for (const part of picture.querySelectorAll("*")) {
    if (part.hasAttribute("href")) {
      part.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", part.getAttribute("href") ?? "");
    }
    part.getAttributeNames().filter((name) => /^(data-|aria-|class$|href$|tabindex$|role$)/.test(name)).forEach((name) => part.removeAttribute(name));
  }
  const definitions = svgElement("defs", {});
  glyphs.forEach((glyph) => definitions.append(copyOf(byId(glyph.slice(1)))));
  picture.prepend(definitions);
}

/** @param {number} root */
function subtreeAsSvg(root) {
  const picture = svgElement("svg", {role: "img"});
  let [width, y] = [0, 2 * margin];
  for (const piece of piecesOf(root)) {
    const original = piece === root ? undefined : partOf(/** @type {Element} */ (boxOf(piece).parentElement), "caption");
    const [caption, box] = [original && copyOf(original), copyOf(boxOf(piece))];
    picture.append(...(caption ? [caption] : []), box);
    const size = placePiece(caption, box, margin, y);
    width = Math.max(width, size.width);
    y += size.height + lineHeight;
  }
  for (const name of namesUsedBy(root)) {
    drawBatchesWith(`data-defines="${name}"`);
    const [head, ...lines] = allIn(sheet, `[data-defines="${name}"]`).map(copyOf);
    const indent = Number(head.dataset.width) + labelGap;
    moveTo(head, margin, y);
    for (const line of lines) {
      moveTo(line, margin + indent, y);
      width = Math.max(width, indent + Number(line.dataset.width));
      y += lineHeight + 2;
    }
    picture.append(head, ...lines);
  }
  makePlain(picture);
  const [title, description] = [svgElement("title", {}), svgElement("desc", {})];
  title.textContent = document.title;
  description.textContent = `Derivation of ${typeset(nodes[root].judgement).textContent}`;
  picture.prepend(title, description);
  width += 2 * margin;
  setAttributes(picture, {viewBox: `0 0 ${width.toFixed(2)} ${y.toFixed(2)}`, width: `${width.toFixed(2)}pt`, height: `${y.toFixed(2)}pt`});
  return new XMLSerializer().serializeToString(picture);
}

/**
 * @param {string} name
 * @param {string} type
 * @param {string} contents
 */
function saveFile(name, type, contents) {
  const link = Object.assign(document.createElement("a"), {href: URL.createObjectURL(new Blob([contents], {type})), download: name});
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
