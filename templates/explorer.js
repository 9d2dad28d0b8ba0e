// The explorer's controls: selection, stepping, zoom, and the keys and clicks that drive them.

const PLAY_INTERVAL = 1100; // milliseconds
const ZOOM_STEP = 1.2;
const PAN_STEP = 80; // pixels

/** @type {number | undefined} */
let selected;
/** @type {number | undefined} */
let player;
/** @type {HTMLDetailsElement | undefined} The step of a sequence that was opened without being asked for. */
let openedStep;
let zoom = 1;

/** @param {...(Node | string)} message */
function announce(...message) {
  byId("status").replaceChildren(...message);
  byId("status").querySelectorAll("[tabindex]").forEach((name) => name.removeAttribute("tabindex"));
}

/**
 * The names in the selected node can be reached with Tab, and then show what they stand for.
 * @param {number} number
 * @param {boolean} isSelected
 */
function markSelected(number, isSelected) {
  const box = boxOf(number);
  box.classList.toggle("selected", isSelected);
  for (const name of allIn(box, ":scope > :is(.judgement, .label) [data-name]")) {
    const definition = data.names[Number(name.dataset.name)];
    const attributes = {"tabindex": 0, "role": "img", "aria-label": `${typeset(definition.name).textContent} = ${typeset(definition.meaning).textContent}`};
    setAttributes(name, attributes);
    Object.keys(isSelected ? {} : attributes).forEach((attribute) => name.removeAttribute(attribute));
  }
}

/** @param {number} number */
function bringIntoView(number) {
  [...folded].filter((fold) => fold < number && number < subtreeEnd[fold]).forEach((fold) => setFolded(fold, false));
  const step = boxOf(number).closest("details");
  if (step && !step.open) {
    openedStep?.removeAttribute("open");
    step.open = true;
    openedStep = step;
  }
  const place = /** @type {Element} */ (partOf(boxOf(number), "judgement")).getBoundingClientRect();
  const frame = sheet.getBoundingClientRect();
  const panel = byId("inspector").getBoundingClientRect();
  const top = byId("toolbar").offsetHeight + PAN_STEP / 2;
  const bottom = (panel.left < frame.right - 1 && panel.height > 0 ? panel.top : innerHeight) - PAN_STEP / 2;
  if (place.top < top || place.bottom > bottom) {
    scrollBy(0, (place.top + place.bottom - top - bottom) / 2);
  }
  if (place.left < frame.left || place.right > frame.right) {
    sheet.scrollBy((place.left + place.right - frame.left - frame.right) / 2, 0);
  }
}

/** @param {number} number */
function ruleName(number) {
  const rule = nodes[number].rule;
  return rule === undefined ? "no rule" : typeset(data.rules[rule].name);
}

/** @param {number | undefined} number */
function select(number) {
  if (selected !== undefined) {
    markSelected(selected, false);
  }
  selected = number;
  byId("help").hidden = number !== undefined;
  byId("details").hidden = number === undefined;
  if (location.protocol !== "about:") { // a frame in a handout has no address
    history.replaceState(null, "", number === undefined ? location.href.split("#")[0] : `#node-${number + 1}`);
  }
  if (number === undefined) {
    announce();
    return;
  }
  if (statedAt[number] > stage) {
    setStage(statedAt[number]);
  }
  markSelected(number, true);
  inspect(number);
  bringIntoView(number);
  announce(typeset(nodes[number].judgement), ...(nodes[number].remark === undefined ? [" by ", ruleName(number)] : []));
  byId("fold").textContent = folded.has(number) ? "Unfold" : "Fold";
  byId("fold").toggleAttribute("disabled", premisesOf[number].length === 0);
}

/** @param {number} number */
function toggleFold(number) {
  setFolded(number, !folded.has(number));
  select(number);
}

/** @param {number} count */
function setStage(count) {
  stage = Math.max(1, Math.min(construction.length, count));
  /** @type {HTMLInputElement} */ (byId("progress")).value = String(stage);
  showStage(sheet);
}

/** @param {number} count */
function goToStage(count) {
  setStage(count);
  const {node, concludes} = construction[stage - 1];
  select(node);
  const isAxiom = concludes && premisesOf[node].length === 0;
  const action = nodes[node].rule === undefined ? [nodes[node].remark ?? "This goal stays open."] : isAxiom ? [ruleName(node), " gives the result at once."]
    : concludes ? ["The premises of ", ruleName(node), " are done, which gives its result."] : ["A new goal. ", ruleName(node), " fits; its premises come next."];
  announce(`${stage} of ${construction.length}. `, ...action);
}

// From the finished derivation, going on means starting again.
function stepForward() {
  goToStage(stage === construction.length ? 1 : stage + 1);
}

/** @param {boolean} plays */
function setPlaying(plays) {
  clearInterval(player);
  player = undefined;
  byId("play").textContent = plays ? "Pause" : "Play";
  if (plays) {
    player = setInterval(() => (stage < construction.length ? stepForward() : setPlaying(false)), PLAY_INTERVAL);
    stepForward();
  }
}

/**
 * Keeps the point of the page at height `y` of the window where it is.
 * @param {number} factor
 * @param {number} [y]
 */
function setZoom(factor, y = innerHeight / 2) {
  const before = sheet.getBoundingClientRect();
  const across = (sheet.scrollLeft + sheet.clientWidth / 2) / sheet.scrollWidth;
  zoom = Math.max(0.3, Math.min(5, factor));
  document.documentElement.style.setProperty("--zoom", String(zoom));
  byId("zoom-reset").textContent = `${Math.round(zoom * 100)}%`;
  const after = sheet.getBoundingClientRect();
  scrollBy(0, after.top + (y - before.top) * after.height / before.height - y);
  sheet.scrollLeft = across * sheet.scrollWidth - sheet.clientWidth / 2;
}

/**
 * @param {string} text
 * @param {string} what
 * @param {string} [fileName] where it goes if the browser keeps its clipboard closed
 */
async function copy(text, what, fileName) {
  try {
    await navigator.clipboard.writeText(text);
    announce(`Copied ${what}.`);
  } catch {
    announce(fileName ? `The clipboard is not available, so ${what} is saved as ${fileName}.` : text);
    if (fileName) {
      saveFile(fileName, "text/plain", text);
    }
  }
}

/** @param {string} key an arrow */
function moveSelection(key) {
  if (selected === undefined) {
    select(0);
    return;
  }
  const parent = nodes[selected].parent;
  const neighbours = parent === undefined ? roots : premisesOf[parent];
  const target = key === "ArrowUp" ? premisesOf[selected][0] : key === "ArrowDown" ? parent
    : neighbours[neighbours.indexOf(selected) + (key === "ArrowLeft" ? -1 : 1)];
  select(target ?? selected);
}

/** @type {Record<string, () => void>} */
const actions = {
  "restart": () => goToStage(1),
  "back": () => goToStage(stage - 1),
  "forward": stepForward,
  "finish": () => goToStage(construction.length),
  "zoom-in": () => setZoom(zoom * ZOOM_STEP),
  "zoom-out": () => setZoom(zoom / ZOOM_STEP),
  "zoom-reset": () => setZoom(1),
  "fold": () => toggleFold(selected ?? 0),
  "copy-latex": () => copy(subtreeAsLatex(selected ?? 0), "the subtree's LaTeX", "subtree.tex"),
  "save-svg": () => saveFile("subtree.svg", "image/svg+xml", subtreeAsSvg(selected ?? 0)),
  "copy-link": () => copy(location.href, "the link"),
  "deselect": () => {
    select(undefined);
    showTip(null);
    sheet.focus({preventScroll: true});
  },
};

/** @param {string} name */
function act(name) {
  if (!name.startsWith("zoom")) {
    setPlaying(name === "play" && player === undefined);
  }
  actions[name]?.();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  /** @type {Record<string, string>} */
  const keys = {"Home": "restart", "p": "back", "k": "play", "n": "forward", "End": "finish", "+": "zoom-in", "=": "zoom-in",
    "-": "zoom-out", "0": "zoom-reset", "Escape": "deselect"};
  const target = /** @type {Element} */ (event.target);
  const isOnTree = target === sheet || target instanceof SVGElement || (target === document.body && selected !== undefined);
  if (event.ctrlKey || event.metaKey || event.altKey || (target.id === "progress" && event.key.length > 1)) {
    return;
  }
  if (event.key.startsWith("Arrow") && isOnTree && event.shiftKey) {
    sheet.scrollBy(PAN_STEP * (Number(event.key === "ArrowRight") - Number(event.key === "ArrowLeft")), 0);
    scrollBy(0, PAN_STEP * (Number(event.key === "ArrowDown") - Number(event.key === "ArrowUp")));
  } else if (event.key.startsWith("Arrow") && isOnTree) {
    sheet.focus({preventScroll: true});
    moveSelection(event.key);
  } else if ((event.key === "Enter" || event.key === " ") && isOnTree && selected !== undefined) {
    act("fold");
  } else if (keys[event.key] && (isOnTree || !["Home", "End"].includes(event.key))) {
    act(keys[event.key]);
  } else {
    return;
  }
  event.preventDefault();
}

/** @param {MouseEvent} event */
function onClick(event) {
  const target = /** @type {Element} */ (event.target);
  const box = /** @type {SVGGElement | null} */ (target.closest("[data-node], [data-leads-to]"));
  const step = target.closest("summary")?.parentElement;
  if (box) {
    setPlaying(false);
    const number = Number(box.dataset.node ?? box.dataset.leadsTo);
    (target.closest(".fold-mark") || (event.detail === 2 && number === selected) ? toggleFold : select)(number);
  } else if (step instanceof HTMLDetailsElement && !step.open) {
    event.preventDefault();
    step.open = true;
    select(Number(allIn(step, "[data-node]")[0].dataset.node));
  }
}

function startPanning() {
  let [isHeld, distance] = [false, 0];
  sheet.addEventListener("pointerdown", (event) => {
    isHeld = event.pointerType === "mouse" && event.button === 0 && (event.target instanceof SVGElement || event.target === sheet);
    distance = 0;
  });
  addEventListener("pointermove", (event) => {
    isHeld &&= event.buttons === 1;
    if (isHeld) {
      distance += Math.abs(event.movementX) + Math.abs(event.movementY);
      sheet.scrollBy(-event.movementX, 0);
      scrollBy(0, -event.movementY);
    }
  });
  // The end of a drag is no click.
  sheet.addEventListener("click", (event) => (distance > 6 && event.detail > 0 ? event.preventDefault() : onClick(event)));
  sheet.addEventListener("wheel", (event) => {
    if (event.ctrlKey) {
      event.preventDefault();
      setZoom(zoom * Math.exp(-Math.max(-25, Math.min(25, event.deltaY)) / 150), event.clientY);
    }
  }, {passive: false});
}

function followLink() {
  const number = Number(/^#node-(\d+)$/.exec(location.hash)?.[1]) - 1;
  if (nodes[number]) {
    select(number);
    sheet.focus({preventScroll: true});
  }
}

function startExplorer() {
  byId("toolbar").hidden = byId("inspector").hidden = false;
  const progress = /** @type {HTMLInputElement} */ (byId("progress"));
  progress.max = String(construction.length);
  progress.value = progress.max;
  progress.addEventListener("input", () => {
    setPlaying(false);
    goToStage(Number(progress.value));
  });
  document.querySelectorAll("button").forEach((button) => button.addEventListener("click", () => act(button.id)));
  addEventListener("keydown", onKey);
  addEventListener("hashchange", followLink);
  startPanning();
  followLink();
}

document.documentElement.classList.add("scripted");
document.documentElement.classList.toggle("exploring", nodes.length > 0);
startFigures();
addEventListener("pointerover", (event) => showTip(event.target));
addEventListener("focusin", (event) => showTip(event.target));
addEventListener("scroll", () => showTip(document.activeElement), {passive: true});
if (nodes.length > 0) {
  startExplorer();
}
