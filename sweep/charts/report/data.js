// The report's numbers, the view that is chosen of them, and how they are worded.
// Names come from users' files. They reach the page only as text nodes, or through plain().

const data = JSON.parse(document.getElementById("data").textContent);
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9", "#777777"];
const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "x", "triangle-down", "cross"];
const STANDARD = ["beam", "check", "shear_model", "material", "section", "span", "row"];
const MOST_PICKED = 12;

// The data have one dimension for beams and their checks. The reader picks the two apart.
const axes = [
  { name: "beam", labels: data.beams },
  ...(data.checks.length ? [{ name: "check", labels: data.checks }] : []),
  ...data.dimensions.slice(1),
];
const axisNamed = new Map(axes.map((axis) => [axis.name, axis]));
const entries = new Map(data.entries.map((pair, entry) => [String(pair), entry]));

// Each of these gives a number for a place, which is a Map from each axis to an index.
const everywhere = data.dimensions.map((one) => one.name);
const shareAt = reader(data.shares, everywhere);
const deflectionAt = reader(data.deflections, everywhere);
const [spanAt, depthAt] = [data.lengths.span, data.lengths.depth].map(
  (one) => reader(one.values, one.dimensions));
const variables = data.variables.map((one) => ({ ...one, at: reader(one.values, everywhere) }));
const utilisation = variables.find((one) => one.name === "utilisation");

const acrossChoices = choicesAcross();
const view = {
  place: new Map(),
  picked: new Map(), // from an entry of `by` to the number of its colour, which it keeps
  zooms: new Map(), // by chart
  across: null, by: null, variable: null, threshold: data.threshold,
};

function element(id) {
  return document.getElementById(id);
}

function made(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

function unpacked(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Float32Array(bytes.buffer);
}

// The entry of the beam dimension at a place; NaN if the report lacks that check of that beam.
function entryAt(place) {
  return entries.get(`${place.get("beam")},${place.get("check") ?? 0}`) ?? NaN;
}

function reader(base64, names) {
  const values = unpacked(base64);
  const sizes = names.map((name) => data.dimensions.find((one) => one.name === name).labels.length);
  const step = (place, name) => (name === "beam" ? entryAt(place) : place.get(name));
  return (place) => values[names.reduce((at, name, n) => at * sizes[n] + step(place, name), 0)] ?? NaN;
}

// What can run across the charts: a quantity, the axis along which it changes, and its value.
function choicesAcross() {
  const own = (axis) => ({
    id: axis.name, axis, name: noun(axis), unit: axis.unit,
    at: (place) => axis.values?.[place.get(axis.name)] ?? place.get(axis.name),
    names: axis.values ? null : axis.labels,
  });
  const several = axes.filter((axis) => axis.labels.length > 1);
  const choices = several.filter((axis) => axis.values || axis.name === "row").map(own);
  if (!choices.length) choices.push(own(axisNamed.get("span") ?? several.at(-1) ?? axes.at(-1)));
  const axis = several.findLast((one) => data.lengths.span.dimensions.includes(one.name))
    ?? axisNamed.get("span");
  if (!axis) return choices;
  if (axis.name !== "span") choices.push({ id: "span", axis, name: "span", unit: data.units.span, at: spanAt });
  if (unpacked(data.lengths.depth.values).every(Number.isNaN)) return choices;
  const ratio = (place) => spanAt(place) / depthAt(place);
  return [...choices, { id: "ratio", axis, name: "span over depth", at: ratio }];
}

// The places along the line of one entry of what is compared.
function placesOf(line) {
  const place = new Map(view.place).set(view.by.name, line);
  return view.across.axis.labels.map((_, at) => new Map(place).set(view.across.axis.name, at));
}

// Why beam theory does not cover a case; "" if it does.
function outsideTheory(place) {
  if (Number.isNaN(deflectionAt(place))) return "";
  if (spanAt(place) < 1.999999 * depthAt(place)) return "span under two depths";
  return deflectionAt(place) * data.sizeInSpans > spanAt(place) / 10 ? "deflection over L/10" : "";
}

// Plotly reads some tags and entities in its labels, and %{...} in its hover templates.
function plain(text) {
  return text.replace(/[&<>%$]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function noun(axis) {
  return STANDARD.includes(axis.name) ? axis.name.replace("_", " ") : axis.name;
}

function plural(axis) {
  return STANDARD.includes(axis.name) ? `${noun(axis)}s` : `values of ${axis.name}`;
}

function capital(text) {
  return text[0].toUpperCase() + text.slice(1);
}

function heading(axis) {
  return STANDARD.includes(axis.name) ? capital(noun(axis)) : axis.name;
}

function lineName(line) {
  return `${view.by.values ? `${noun(view.by)} ` : ""}${view.by.labels[line]}`;
}

function figure(value, digits = 4) {
  return String(Number(value.toPrecision(digits)));
}

function percent(share) {
  return `${figure(100 * share, 3)}%`;
}

function counted(count) {
  return count.toLocaleString("en");
}
