// The pickers, and starting the page.

function draw() {
  const sections = [...picked.keys()];
  element("threshold-text").textContent = percent(threshold);
  element("summary").textContent = summaryText();
  element("caption").textContent = captionText(sections);
  element("rows").replaceChildren(...sections.map(tableRow));
  drawShares(sections);
  const variable = variables[element("variable").selectedIndex - 1];
  if (variable) drawVariable(sections, variable);
  else drawDeflections(sections);
}

function pick(section) {
  const used = new Set(picked.values());
  let style = 0;
  while (used.has(style)) style++;
  picked.set(section, style);
}

function sectionChoice(section) {
  const box = Object.assign(made("input"), { type: "checkbox", checked: picked.has(section) });
  box.addEventListener("change", () => {
    if (box.checked) pick(section);
    else picked.delete(section);
    limitChoices();
    draw();
  });
  return made("label", box, data.labels.section[section]);
}

function limitChoices() {
  for (const box of element("sections").querySelectorAll("input")) {
    box.disabled = !box.checked && picked.size >= MOST_PICKED;
  }
}

// The picked sections, and then those that match the filter, whatever their case and spaces.
function listSections() {
  const folded = (text) => text.toLowerCase().replace(/\s/g, "").replace(/×/g, "x");
  const wanted = folded(element("filter").value);
  const found = [...data.labels.section.keys()].filter(
    (section) => !picked.has(section) && folded(data.labels.section[section]).includes(wanted));
  const listed = [...picked.keys(), ...found.slice(0, MOST_LISTED)];
  element("sections").replaceChildren(...listed.map(sectionChoice));
  const more = found.length - MOST_LISTED;
  element("sections-note").textContent =
    `Tick up to ${MOST_PICKED}.${more > 0 ? ` Type a name to find ${counted(more)} more.` : ""}`;
  limitChoices();
}

// Up to five sections, from a great share to a small one. Where there is a choice they are
// ordinary ones: not the extremes, and nowhere outside the theory or absurdly slender.
function pickFirst() {
  const all = data.labels.section
    .map((_, section) => [section, Math.max(...along(shares, section).filter(Number.isFinite))])
    .filter(([, greatest]) => Number.isFinite(greatest))
    .sort((one, other) => other[1] - one[1])
    .map(([section]) => section);
  const ordinary = all.filter((section) => !along(deflections, section).some(
    (value, at) => outsideTheory(section, at, value) || value * data.sizeInSpans > data.spans[at] / 150));
  const ranked = ordinary.length >= FIRST_PICKED ? ordinary : all;
  const count = Math.min(ranked.length, FIRST_PICKED);
  for (let step = 0; step < count; step++) pick(ranked[Math.floor(((step + 0.5) * ranked.length) / count)]);
}

function setUpThreshold() {
  const slider = element("threshold");
  slider.min = Math.min(Number(slider.min), 100 * threshold);
  slider.max = Math.max(Number(slider.max), 100 * threshold);
  slider.value = 100 * threshold;
  slider.addEventListener("input", () => {
    threshold = Math.max(Math.round(2 * slider.value), 1) / 200;
    draw();
  });
}

function setUpPickers() {
  const choices = {
    beam: data.beams, check: data.checks, variable: ["deflection", ...variables.map((one) => one.name)],
    shear_model: data.labels.shear_model, material: data.labels.material,
  };
  for (const [id, labels] of Object.entries(choices)) {
    element(id).append(...labels.map((label) => made("option", label)));
    element(id).addEventListener("change", draw);
  }
  element("check").parentNode.hidden = !data.checks.length;
  element("variable").parentNode.hidden = !variables.length;
  for (const heading of document.querySelectorAll(".checked")) heading.hidden = !utilisation;
  if (utilisation) element("limits").textContent = limitsText();
}

function start() {
  if (data.title) document.title = element("title").textContent = `Shear deflection: ${data.title}`;
  element("about").textContent = data.about;
  setUpPickers();
  element("across").addEventListener("change", draw);
  element("across").disabled = depths.every(Number.isNaN);
  element("controls").addEventListener("submit", (event) => event.preventDefault());
  element("filter").addEventListener("input", listSections);
  element("clear").addEventListener("click", () => {
    picked.clear();
    listSections();
    draw();
  });
  setUpThreshold();
  pickFirst();
  listSections();
  draw();
}

start();
