// The view in the page's address, by names, so that a link also serves a later report of the study.
// Whatever an address gets wrong is left as the report opens.

const FIRST_PICKED = 5;
const CHARTS = ["share", "deflection"];

// Entries may share a name, as rows do. Each but the first then has its number too.
function keyOf(axis, index) {
  const label = axis.labels[index];
  return axis.labels.indexOf(label) === index ? label : `${label}~${index}`;
}

function indexOf(axis, key) {
  if (axis.labels.includes(key)) return axis.labels.indexOf(key);
  const index = Number(key?.split("~").at(-1));
  return index in axis.labels && keyOf(axis, index) === key ? index : -1;
}

function writeAddress() {
  const fields = new URLSearchParams({
    across: view.across.id, by: view.by.name, chart: view.variable?.name ?? "deflection",
    threshold: figure(100 * view.threshold, 12),
    colours: [...view.picked.values()].join("."),
  });
  for (const line of view.picked.keys()) fields.append("line", keyOf(view.by, line));
  for (const axis of axes.filter(isPicker)) fields.set(`at.${axis.name}`, keyOf(axis, view.place.get(axis.name)));
  for (const [id, sides] of view.zooms) {
    fields.set(`zoom.${id}`, sides.flatMap((side) => [side.type, ...side.range]).join("_"));
  }
  try {
    history.replaceState(null, "", `#${fields}`);
  } catch {
    // A sandboxed preview has no address to keep.
  }
}

function readAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  for (const axis of axes) {
    const usual = axis.values ? Math.floor(axis.labels.length / 2) : 0;
    const index = indexOf(axis, fields.get(`at.${axis.name}`));
    view.place.set(axis.name, index < 0 ? usual : index);
  }
  view.across = acrossChoices.find((one) => one.id === fields.get("across")) ?? acrossChoices[0];
  view.by = choicesBy().find((axis) => axis.name === fields.get("by")) ?? choicesBy()[0];
  view.variable = variables.find((one) => one.name === fields.get("chart"));
  const threshold = Number(fields.get("threshold")) / 100;
  view.threshold = threshold > 0 && threshold < 1 ? threshold : data.threshold;
  readLines(fields);
  view.zooms = new Map(CHARTS.map((id) => [id, zoomIn(fields.get(`zoom.${id}`))]).filter(([, one]) => one));
}

function readLines(fields) {
  const [keys, colours] = [fields.getAll("line"), (fields.get("colours") ?? "").split(".")];
  view.picked.clear();
  keys.slice(0, MOST_PICKED).forEach((key, at) => {
    const line = indexOf(view.by, key);
    if (line >= 0) view.picked.set(line, /^\d\d?$/.test(colours[at]) ? Number(colours[at]) : at);
  });
  if (!view.picked.size && (keys.length || !fields.has("colours"))) pickFirst();
}

function zoomIn(text) {
  const parts = (text ?? "").split("_");
  const sides = [0, 3].map((at) => ({ type: parts[at], range: [1, 2].map((n) => Number(parts[at + n])) }));
  return sides.every((side) => side.range.every(Number.isFinite)) ? sides : null;
}

function isPicker(axis) {
  return axis !== view.by && axis !== view.across.axis;
}

// The axes whose entries can be lines, the most telling first.
function choicesBy() {
  const free = axes.filter((axis) => axis !== view.across.axis);
  const rank = (axis) => (axis.name === "section" ? 0 : STANDARD.includes(axis.name) ? 2 : 1);
  const hasParameters = free.some((axis) => rank(axis) === 1 || axis.name === "row");
  const several = free.filter((axis) => axis.labels.length > 1 || (rank(axis) === 0 && !hasParameters));
  return (several.length ? several : [free[0]]).sort((one, other) => rank(one) - rank(other));
}

function pick(line) {
  const used = new Set(view.picked.values());
  let style = 0;
  while (used.has(style)) style++;
  view.picked.set(line, style);
}

// Up to five lines, from a great share to a small one. Where there is a choice they are
// ordinary ones: not the extremes, and nowhere outside the theory or absurdly slender.
function pickFirst() {
  const all = view.by.labels
    .map((_, line) => [line, Math.max(...placesOf(line).map(shareAt).filter(Number.isFinite))])
    .filter(([, greatest]) => Number.isFinite(greatest))
    .sort((one, other) => other[1] - one[1])
    .map(([line]) => line);
  const odd = (place) => outsideTheory(place) || deflectionAt(place) * data.sizeInSpans > spanAt(place) / 150;
  const ordinary = all.filter((line) => !placesOf(line).some(odd));
  const ranked = ordinary.length >= FIRST_PICKED ? ordinary : all;
  const count = Math.min(ranked.length, FIRST_PICKED);
  view.picked.clear();
  for (let step = 0; step < count; step++) pick(ranked[Math.floor(((step + 0.5) * ranked.length) / count)]);
}
