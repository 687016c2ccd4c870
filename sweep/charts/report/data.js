// The report's numbers, what is chosen among them, and how they are worded.
// Names come from users' files. They reach the page only as text nodes, or through plain().

const data = JSON.parse(document.getElementById("data").textContent);
const [shares, deflections, depths] = [data.shares, data.deflections, data.depths].map(unpacked);
const variables = data.variables.map((one) => ({ ...one, values: unpacked(one.values) }));
const utilisation = variables.find((one) => one.name === "utilisation");
const PICKERS = ["shear_model", "material"];
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9", "#777777"];
const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "x", "triangle-down", "cross"];
const FIRST_PICKED = 5;
const MOST_MARKERS = 40; // on a line; hovering reads the other cases too
const MOST_PICKED = 12;
const MOST_LISTED = 300;

const picked = new Map(); // from a section to the number of its colour, which it keeps
let threshold = data.threshold;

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

// Plotly reads some tags and entities in its labels, and %{...} in its hover templates.
function plain(text) {
  return text.replace(/[&<>%$]/g, (character) => `&#${character.charCodeAt(0)};`);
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

// The entry of the beam axis for the chosen beam under one check; -1 if the report lacks it.
function entry(check = Math.max(element("check").selectedIndex, 0)) {
  const beam = element("beam").selectedIndex;
  return data.entries.findIndex((one) => one[0] === beam && one[1] === check);
}

// One section's values at every span, for the chosen model and material.
function along(values, section, beam = entry()) {
  if (beam < 0) return data.spans.map(() => NaN);
  const group = PICKERS.reduce(
    (index, axis) => index * data.labels[axis].length + element(axis).selectedIndex, beam);
  const start = (group * depths.length + section) * data.spans.length;
  return Array.from(values.subarray(start, start + data.spans.length));
}

// Why beam theory does not cover a case; "" if it does.
function outsideTheory(section, at, deflection) {
  if (Number.isNaN(deflection)) return "";
  if (data.spans[at] < 1.999999 * depths[section]) return "span under two depths";
  return deflection * data.sizeInSpans > data.spans[at] / 10 ? "deflection over L/10" : "";
}
