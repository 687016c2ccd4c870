"use strict";
// Names come from users' files. They reach the page only as text nodes, or through plain().

const data = JSON.parse(document.getElementById("data").textContent);
const [shares, deflections, depths] = [data.shares, data.deflections, data.depths].map(unpacked);
const PICKERS = ["beam", "shear_model", "material"];
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9", "#777777"];
const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "x", "triangle-down", "cross"];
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

// One section's values at every span, for the chosen beam, model and material.
function along(values, section) {
  const group = PICKERS.reduce(
    (index, axis) => index * data.labels[axis].length + element(axis).selectedIndex, 0);
  const start = (group * depths.length + section) * data.spans.length;
  return Array.from(values.subarray(start, start + data.spans.length));
}

function byRatio() {
  return element("across").value === "ratio";
}

function trace(section, y, more) {
  const style = picked.get(section);
  const [share, total] = [along(shares, section), along(deflections, section)];
  const readings = data.spans.map((span, at) => [
    `span ${figure(span)} ${data.units.span}`
      + (Number.isNaN(depths[section]) ? "" : `, L/d ${figure(span / depths[section], 3)}`),
    `shear share ${percent(share[at])}`,
    `deflection ${figure(total[at])} ${data.units.size}`,
    `ignoring shear ${figure(total[at] * (1 - share[at]))} ${data.units.size}`,
  ].join("<br>"));
  const name = plain(data.labels.section[section]);
  const colour = COLOURS[style % COLOURS.length];
  const symbol = SYMBOLS[style % SYMBOLS.length];
  return {
    x: data.spans.map((span) => (byRatio() ? span / depths[section] : span)),
    y, name, text: readings, mode: "lines+markers",
    hovertemplate: `<b>${name}</b><br>%{text}<extra></extra>`,
    line: { color: colour, width: 1.5 },
    marker: {
      color: colour, line: { width: 1, color: colour },
      symbol: share.map((value) => (value > threshold ? symbol : `${symbol}-open`)),
      size: share.map((value) => (value > threshold ? 6 : 4)),
    },
    ...more,
  };
}

function scale(title, values) {
  const known = values.filter(Number.isFinite);
  const low = Math.min(...known);
  const high = Math.max(...known);
  const wide = low > 0 && high > 20 * low;
  return {
    title: { text: title }, type: wide ? "log" : "linear", gridcolor: "#ddd", automargin: true,
    ...(wide && { dtick: high > 1e4 * low ? 1 : "D2", minorloglabels: "complete", tickformat: ",~r" }),
  };
}

function plot(id, title, traces, more = {}) {
  const across = byRatio() ? "span over depth, L/d" : `span [${data.units.span}]`;
  const layout = {
    xaxis: scale(across, traces.flatMap((one) => one.x)),
    yaxis: scale(title, traces.flatMap((one) => one.y)),
    margin: { t: 30, r: 15, b: 45, l: 60 }, hovermode: "closest", showlegend: false,
    hoverlabel: { bgcolor: "white", font: { color: "black" } }, ...more,
  };
  const buttons = [["toImage", "zoom2d", "pan2d", "resetScale2d"]];
  Plotly.react(id, traces, layout, { responsive: true, displaylogo: false, modeBarButtons: buttons });
}

function drawShares(sections) {
  const traces = sections.map((section) => trace(section, along(shares, section).map((v) => 100 * v)));
  const x = traces.flatMap((one) => one.x).filter(Number.isFinite);
  const rule = {
    x: [Math.min(...x), Math.max(...x)], y: [100 * threshold, 100 * threshold], name: "threshold",
    mode: "lines+text", text: ["", `<b>${percent(threshold)}</b>`], textposition: "top left",
    line: { color: "#222", width: 1.5, dash: "dash" }, hoverinfo: "skip",
  };
  plot("share", "shear over total deflection [%]", [...traces, rule]);
}

function drawDeflections(sections) {
  const traces = sections.flatMap((section) => {
    const [share, total] = [along(shares, section), along(deflections, section)];
    const whole = trace(section, total);
    const bending = total.map((value, at) => value * (1 - share[at]));
    const dotted = { mode: "lines", line: { ...whole.line, dash: "dot" }, hoverinfo: "skip" };
    return [whole, trace(section, bending, { ...dotted, hovertemplate: null })];
  });
  plot("deflection", `deflection [${data.units.size}]; dotted: ignoring shear`, traces);
}

// The runs of consecutive spans above the threshold, each as its first and last index.
function runsAbove(share) {
  const runs = [];
  share.forEach((value, at) => {
    if (!(value > threshold)) return;
    if (at > 0 && share[at - 1] > threshold) runs.at(-1)[1] = at;
    else runs.push([at, at]);
  });
  return runs;
}

function tableRow(section) {
  const share = along(shares, section);
  const runs = runsAbove(share);
  const spanText = (run) =>
    `${[...new Set(run)].map((at) => figure(data.spans[at])).join(" to ")} ${data.units.span}`;
  const next = runs.length ? runs.at(-1)[1] + 1 : -1;
  const known = share.filter(Number.isFinite);
  const style = picked.get(section);
  const key = made("span", `${"●■◆▲✖▼✚"[style % SYMBOLS.length]} `);
  key.style.color = COLOURS[style % COLOURS.length];
  return made("tr",
    made("td", key, data.labels.section[section]),
    made("td", runs.map(spanText).join(", ") || "none"),
    made("td", Number.isFinite(share[next]) ? spanText([next]) : "-"),
    made("td", known.length ? percent(Math.max(...known)) : "-"));
}

function summaryText() {
  const all = data.labels.section.map((_, section) => along(shares, section));
  const affected = all.filter((share) => share.some((value) => value > threshold)).length;
  return `Sections in which shear exceeds ${percent(threshold)} of the deflection at some span: `
    + `${counted(affected)} of ${counted(all.length)}.`;
}

function captionText() {
  const held = PICKERS.map((axis) => {
    const index = element(axis).selectedIndex;
    const details = data.details[axis]?.[index];
    return `${axis.replace("_", " ")} ${data.labels[axis][index]}${details ? ` (${details})` : ""}`;
  });
  return `Filled points exceed the threshold. Held fixed: ${held.join("; ")}.`;
}

function draw() {
  const sections = [...picked.keys()];
  element("threshold-text").textContent = percent(threshold);
  element("summary").textContent = summaryText();
  element("caption").textContent = captionText();
  element("rows").replaceChildren(...sections.map(tableRow));
  drawShares(sections);
  drawDeflections(sections);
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

// Up to five sections, from the greatest share to the least.
function pickFirst() {
  const ranked = data.labels.section
    .map((_, section) => [section, Math.max(...along(shares, section).filter(Number.isFinite))])
    .filter(([, greatest]) => Number.isFinite(greatest))
    .sort((one, other) => other[1] - one[1]);
  const count = Math.min(ranked.length, 5);
  for (let step = 0; step < count; step++) {
    pick(ranked[Math.round((step * (ranked.length - 1)) / Math.max(count - 1, 1))][0]);
  }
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

function start() {
  if (data.title) document.title = element("title").textContent = `Shear deflection: ${data.title}`;
  element("about").textContent = data.about;
  for (const axis of PICKERS) {
    element(axis).append(...data.labels[axis].map((label) => made("option", label)));
  }
  for (const id of [...PICKERS, "across"]) element(id).addEventListener("change", draw);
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
