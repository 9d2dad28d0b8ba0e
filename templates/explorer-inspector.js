// The panel that explains the selected node, and the tip that explains a name.

const LONGEST_CONTEXT = 1500; // bytes of the program on each side of the statement

/**
 * @param {Formula[]} premises
 * @param {Formula} conclusion
 * @param {Formula[]} conditions
 */
function drawInference(premises, conclusion, conditions) {
  const fraction = element("div", "fraction", element("div", "premises", ...premises.map(typeset)), typeset(conclusion));
  const sides = conditions.map((condition, index) => element("div", "condition", index ? "and " : "if ", typeset(condition)));
  return element("div", "inference", fraction, ...sides);
}

/** @param {[number, number, number]} span */
function drawProgram([program, start, end]) {
  const bytes = new TextEncoder().encode(document.querySelector(`#sheet [data-program="${program}"]`)?.textContent ?? "");
  /**
   * @param {number} from
   * @param {number} to
   */
  const text = (from, to) => new TextDecoder().decode(bytes.slice(Math.max(0, from), to));
  const listing = element("pre", "program", text(start - LONGEST_CONTEXT, start), element("mark", "", text(start, end)),
    text(end, end + LONGEST_CONTEXT));
  listing.tabIndex = 0;
  return listing;
}

/** @param {Formula[]} working */
function drawWorking([call, ...steps]) {
  const line = element("p", "", typeset(call));
  if (steps[0]) {
    line.append(" is ", typeset(steps[0]), ", which");
  }
  line.append(...(steps[1] ? [" is ", typeset(steps[1])] : [" has no value"]));
  return line;
}

/** @param {Formula[]} change */
function drawChange([key, before, after]) {
  if (!after) {
    return element("p", "", typeset(key), " was ", typeset(before), " and is gone");
  }
  return element("p", "", typeset(key), ...(before ? [" goes from ", typeset(before), " to "] : [" is new, with the value "]), typeset(after));
}

/**
 * @param {number} number
 * @param {Rule} rule
 */
function describeApplication(number, rule) {
  const node = nodes[number];
  const values = rule.variables.flatMap((variable, index) => {
    const value = node.values?.[index];
    // A value that is just a name is spelt out too, since the name may look like the metavariable.
    const meaning = /^\tn\d+$/.test(value ?? "") ? [" = ", typeset(data.names[Number(value?.slice(2))].meaning)] : [];
    return [element("dt", "", typeset(variable)), element("dd", "", value ? typeset(value) : "not known", ...meaning)];
  });
  const changes = node.changes?.map(drawChange).concat(node.moreChanges ? [element("p", "", "and more")] : []);
  /** @type {[string, HTMLElement[]][]} */
  const sections = [
    ["The rule", [drawInference(rule.premises, rule.conclusion, rule.conditions)]],
    ["Here", [drawInference(premisesOf[number].map((premise) => nodes[premise].judgement), node.judgement, node.conditions ?? [])]],
    ["Metavariables", values.length > 0 ? [element("dl", "", ...values)] : []],
    ["Worked out", node.workings?.map(drawWorking) ?? []],
    ["The state", changes?.length === 0 ? [element("p", "", "Nothing changes.")] : changes ?? []],
  ];
  return sections;
}

/** @param {number} number */
function inspect(number) {
  const node = nodes[number];
  const reason = node.remark !== undefined ? node.remark || "Nothing to remark on here."
    : node.omitted ? `${node.omitted} rounds of the loop are left out above this judgement.`
    : "The derivation ends here: no rule has been applied to this judgement.";
  /** @type {[string, HTMLElement[]][]} */
  const sections = node.rule === undefined
    ? [["Here", [element("div", "inference", typeset(node.judgement)), element("p", "", reason)]]]
    : describeApplication(number, data.rules[node.rule]);
  sections.push(["In the program", node.span ? [drawProgram(node.span)] : []]);
  const facts = byId("facts");
  facts.replaceChildren(...sections.flatMap(([title, parts]) => (parts.length > 0 ? [element("h2", "", title), ...parts] : [])));
  const mark = facts.querySelector("mark");
  if (mark?.parentElement && mark.offsetTop + mark.offsetHeight > mark.parentElement.clientHeight) {
    mark.parentElement.scrollTo(0, mark.offsetTop - 2 * lineHeight);
  }
}

/** @param {EventTarget | null} target */
function showTip(target) {
  const tip = byId("tip");
  const name = target instanceof Element ? /** @type {HTMLElement | null} */ (target.closest("[data-name], [data-leads-to]")) : null;
  tip.hidden = !name;
  if (!name) {
    return;
  }
  const definition = data.names[Number(name.dataset.name)];
  tip.replaceChildren(...(definition ? [typeset(definition.name), " = ", typeset(definition.meaning)]
    : ["The derivation of ", typeset(nodes[Number(name.dataset.leadsTo)].judgement)]));
  tip.querySelectorAll("[tabindex]").forEach((inner) => inner.removeAttribute("tabindex"));
  const place = name.getBoundingClientRect();
  tip.style.left = "0";
  tip.style.left = `${Math.max(4, Math.min(place.left, document.documentElement.clientWidth - tip.offsetWidth - 4))}px`;
  const fitsBelow = place.bottom + tip.offsetHeight + 10 < innerHeight;
  tip.style.top = `${fitsBelow ? place.bottom + 6 : place.top - tip.offsetHeight - 6}px`;
}
