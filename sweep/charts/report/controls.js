// The pickers, and starting the page.

const MOST_LISTED = 300;
const pickers = new Map(); // from an axis to its list

function draw() {
  const lines = [...view.picked.keys()];
  element("threshold-text").textContent = percent(view.threshold);
  element("summary").textContent = summaryText();
  element("caption").textContent = captionText(lines);
  const tabulated = isTabulated() || !data.passing.cells ? data.passing.about : "";
  element("limits").textContent = [...data.limits, tabulated].join(" ");
  element("headings").replaceChildren(...tableHeadings());
  element("rows").replaceChildren(...lines.map(tableRow));
  drawShares(lines);
  if (view.variable) drawVariable(lines, view.variable);
  else drawDeflections(lines);
}

function changed() {
  draw();
  writeAddress();
}

function lineChoice(line) {
  const box = Object.assign(made("input"), { type: "checkbox", checked: view.picked.has(line) });
  box.addEventListener("change", () => {
    if (box.checked) pick(line);
    else view.picked.delete(line);
    limitChoices();
    changed();
  });
  return made("label", box, view.by.labels[line]);
}

function limitChoices() {
  for (const box of element("sections").querySelectorAll("input")) {
    box.disabled = !box.checked && view.picked.size >= MOST_PICKED;
  }
}

// Whether a name has the text in it, or matches it as a pattern with * and ?. Case and spaces do
// not count, and | separates patterns, as in --where.
function matcher(text) {
  const folded = (one) => one.toLowerCase().replace(/\s/g, "").replace(/×/g, "x");
  const tests = folded(text).split("|").map((pattern) => {
    if (!/[*?]/.test(pattern)) return (name) => name.includes(pattern);
    const [first, ...rest] = pattern.split("*").map(
      (part) => part.replace(/[^\w?]/g, "\\$&").replaceAll("?", "."));
    // Each part but the last is taken where it first fits, so that no pattern is slow.
    const later = rest.map((part, n) => (n < rest.length - 1 ? `(?=(.*?${part}))(?:\\${n + 1})` : `.*${part}`));
    const whole = new RegExp(`^${first}${later.join("")}$`);
    return (name) => whole.test(name) || name.includes(pattern);
  });
  return (name) => tests.some((test) => test(folded(name)));
}

// The picked lines, and then those that match the filter.
function listLines() {
  const matches = matcher(element("filter").value);
  const found = [...view.by.labels.keys()].filter((line) => !view.picked.has(line) && matches(view.by.labels[line]));
  const listed = [...view.picked.keys(), ...found.slice(0, MOST_LISTED)];
  element("sections").replaceChildren(...listed.map(lineChoice));
  const more = found.length - MOST_LISTED;
  element("sections-note").textContent =
    `Tick up to ${MOST_PICKED}.${more > 0 ? ` Type a name to find ${counted(more)} more.` : ""}`;
  limitChoices();
}

function option(text, value = text) {
  return Object.assign(made("option", text), { value });
}

// Make every control agree with the view.
function showView() {
  for (const [axis, list] of pickers) {
    list.selectedIndex = view.place.get(axis.name);
    list.parentNode.hidden = !isPicker(axis);
  }
  element("by").replaceChildren(...choicesBy().map((axis) => option(noun(axis), axis.name)));
  element("by").value = view.by.name;
  element("by").parentNode.hidden = choicesBy().length < 2;
  element("across").value = view.across.id;
  element("variable").value = view.variable?.name ?? "deflection";
  element("lines-name").textContent = capital(plural(view.by));
  const [slider, share] = [element("threshold"), 100 * view.threshold];
  Object.assign(slider, { min: Math.min(0.5, share), max: Math.max(50, share), value: share });
  listLines();
}

function on(id, event, act) {
  element(id).addEventListener(event, () => act(element(id)));
}

// Other lines or another quantity across have other ranges, so the zoom ends.
function rearrange(across, by) {
  view.across = across;
  view.zooms.clear();
  const before = view.by;
  view.by = choicesBy().includes(by) ? by : choicesBy()[0];
  if (view.by !== before) {
    element("filter").value = "";
    pickFirst();
  }
  showView();
  changed();
}

function setUpPickers() {
  axes.forEach((axis, number) => {
    const list = made("select", ...axis.labels.map((label) => option(label)));
    list.id = STANDARD.includes(axis.name) ? axis.name : `parameter-${number}`;
    element("pickers").append(made("label", heading(axis), list));
    pickers.set(axis, list);
    on(list.id, "change", () => {
      view.place.set(axis.name, list.selectedIndex);
      changed();
    });
  });
  element("across").append(...acrossChoices.map((one) => option(one.name, one.id)));
  on("across", "change", (list) => rearrange(acrossChoices[list.selectedIndex], view.by));
  on("by", "change", (list) => rearrange(view.across, axisNamed.get(list.value)));
  element("variable").append(option("deflection"), ...variables.map((one) => option(one.name)));
  element("variable").parentNode.hidden = !variables.length;
  on("variable", "change", (list) => {
    view.variable = variables[list.selectedIndex - 1];
    view.zooms.delete("deflection");
    changed();
  });
}

function setUpLines() {
  on("threshold", "input", (slider) => {
    view.threshold = Math.max(Math.round(2 * slider.value), 1) / 200;
    changed();
  });
  on("filter", "input", listLines);
  on("clear", "click", () => {
    element("filter").value = "";
    listLines();
  });
  on("untick", "click", () => {
    view.picked.clear();
    listLines();
    changed();
  });
}

function setUpChart(id) {
  for (const format of ["png", "svg"]) on(`${id}-${format}`, "click", () => savePicture(id, format));
  element(id).on("plotly_relayout", (change) => {
    if (!Object.keys(change).some((key) => key.includes("range"))) return;
    const sides = [element(id).layout.xaxis, element(id).layout.yaxis];
    if (sides.every((side) => side.autorange)) view.zooms.delete(id);
    else view.zooms.set(id, sides.map(({ type, range }) => ({ type, range: [...range] })));
    writeAddress();
  });
}

function followAddress() {
  readAddress();
  showView();
  draw();
}

function start() {
  if (data.title) document.title = element("title").textContent = `Shear deflection: ${data.title}`;
  element("about").textContent = data.about;
  element("controls").addEventListener("submit", (event) => event.preventDefault());
  setUpPickers();
  setUpLines();
  followAddress();
  CHARTS.forEach(setUpChart);
  window.addEventListener("hashchange", followAddress);
}

start();
