// The two charts, on the page and as pictures.

const MOST_MARKERS = 40; // on a line; hovering reads the other cases too
const PICTURE = { width: 1000, height: 560, letters: 140, line: 17 }; // in pixels, less the caption
const drawn = new Map(); // by chart: its title, traces and sides

// The labels of the axes have every digit that names a case.
function reading(place) {
  const [share, total] = [shareAt(place), deflectionAt(place)];
  const axis = view.across.axis;
  const span = axisNamed.get("span")?.labels[place.get("span")]
    ?? `${figure(spanAt(place), 6)} ${data.units.span}`;
  return [
    ...(axis.name === "span" ? [] : [plain(`${noun(axis)} ${axis.labels[place.get(axis.name)]}`)]),
    `span ${span}${Number.isNaN(depthAt(place)) ? "" : `, L/d ${figure(spanAt(place) / depthAt(place), 3)}`}`,
    `shear share ${percent(share)}`,
    `deflection ${figure(total)} ${data.units.size}`,
    `ignoring shear ${figure(total * (1 - share))} ${data.units.size}`,
    ...variables.map((one) => `${one.name} ${figure(one.at(place))} ${one.unit}`.trim()),
    ...[outsideTheory(place)].filter(Boolean).map((why) => `outside theory: ${why}`),
  ].join("<br>");
}

function trace(line, valueAt) {
  const [places, style] = [placesOf(line), view.picked.get(line)];
  const share = places.map(shareAt);
  const [name, joined] = [plain(lineName(line)), Boolean(view.across.axis.values)];
  const colour = COLOURS[style % COLOURS.length];
  const symbol = SYMBOLS[style % SYMBOLS.length];
  // A case beside a gap is always marked, since it may have no line.
  const marked = (at) => !joined || at % Math.ceil(share.length / MOST_MARKERS) === 0
    || !Number.isFinite(share[at - 1] + share[at + 1]);
  return {
    x: places.map(view.across.at), y: places.map(valueAt), name, text: places.map(reading), showlegend: false,
    mode: joined ? "lines+markers" : "markers",
    hovertemplate: `<b>${name}</b><br>%{text}<extra></extra>`,
    line: { color: colour, width: 1.5 },
    marker: {
      color: colour, line: { width: 1, color: colour }, opacity: 1,
      symbol: share.map((value) => (value > view.threshold ? symbol : `${symbol}-open`)),
      size: share.map((value, at) => (marked(at) ? (value > view.threshold ? 6 : 4) + 2 * !joined : 0)),
    },
  };
}

function rule(traces, name, level, text) {
  const x = traces.flatMap((one) => one.x).filter(Number.isFinite).sort((a, b) => a - b);
  return {
    x: [x[0], x.at(-1)], y: [level, level], name, showlegend: false,
    mode: "lines+text", text: ["", `<b>${text}</b>`], textposition: "top left",
    line: { color: "#222", width: 1.5, dash: "dash" }, hoverinfo: "skip",
  };
}

function scale(title, values, zoom) {
  const known = values.filter(Number.isFinite).sort((a, b) => a - b);
  const [low, high] = [known[0], known.at(-1)];
  const wide = zoom ? zoom.type === "log" : low > 0 && high > 20 * low;
  return {
    title: { text: plain(title), standoff: 8 }, type: wide ? "log" : "linear", gridcolor: "#ddd", automargin: true,
    ...(wide && { dtick: high > 1e4 * low ? 1 : "D2", minorloglabels: "complete", tickformat: ",~r" }),
    ...(zoom && { range: [...zoom.range], autorange: false }),
  };
}

function sidesOf(id) {
  const { side, traces } = drawn.get(id);
  const [{ name, unit, names }, zoom] = [view.across, view.zooms.get(id)];
  const xaxis = scale(unit ? `${name} [${unit}]` : name, traces.flatMap((one) => one.x), zoom?.[0]);
  if (names) {
    xaxis.tickvals = [...names.keys()].filter((at) => at % Math.ceil(names.length / 25) === 0);
    Object.assign(xaxis, { ticktext: xaxis.tickvals.map((at) => plain(names[at])), zeroline: false });
  }
  return { xaxis, yaxis: scale(side, traces.flatMap((one) => one.y), zoom?.[1]) };
}

// A line's own markers vary from point to point, so the legend shows a plain sample of it.
function sampleOf({ name, mode, line, marker }) {
  const symbol = marker.symbol[0].replace("-open", "");
  return { x: [null], y: [null], name, mode, line, marker: { color: line.color, symbol, size: 7 } };
}

function plot(id, title, side, lines) {
  const samples = lines.filter((one) => one.hovertemplate).map(sampleOf);
  const traces = [...lines.filter((one) => one.showlegend === false), ...samples,
    ...lines.filter((one) => one.showlegend !== false)];
  drawn.set(id, { title, side, traces });
  const legend = {
    orientation: "h", x: 0, yref: "container", y: 0, yanchor: "bottom",
    itemclick: false, itemdoubleclick: false,
  };
  const layout = {
    ...sidesOf(id), legend, showlegend: true, margin: { t: 30, r: 15, b: 45, l: 60 },
    hovermode: "closest", hoverlabel: { bgcolor: "white", font: { color: "black" } },
  };
  const modeBarButtons = [["zoom2d", "pan2d", "autoScale2d"]];
  const config = { responsive: true, displaylogo: false, doubleClick: "autosize", modeBarButtons };
  Plotly.react(id, traces, layout, config);
}

function drawShares(lines) {
  const traces = lines.map((line) => trace(line, (place) => 100 * shareAt(place)));
  traces.push(rule(traces, "threshold", 100 * view.threshold, percent(view.threshold)));
  plot("share", "Share of the deflection that is due to shear", "shear over total deflection [%]", traces);
}

function drawVariable(lines, variable) {
  const traces = lines.map((line) => trace(line, variable.at));
  if (variable === utilisation) traces.push(rule(traces, "limit", 1, "limit"));
  const side = variable.name + (variable.unit && ` [${variable.unit}]`);
  plot("deflection", capital(variable.name), side, traces);
}

function drawDeflections(lines) {
  const dotted = (color) => ({ mode: "lines", line: { color, width: 1.5, dash: "dot" }, hoverinfo: "skip" });
  const traces = lines.map((line) => trace(line, deflectionAt));
  for (const line of view.across.axis.values ? lines : []) {
    const rigid = trace(line, (place) => deflectionAt(place) * (1 - shareAt(place)));
    traces.push({ ...rigid, ...dotted(rigid.line.color), hovertemplate: null });
  }
  if (traces.length > lines.length) traces.push({ x: [null], y: [null], name: "ignoring shear", ...dotted("#555") });
  plot("deflection", "Largest deflection", `deflection [${data.units.size}]`, traces);
}

// A chart as it is now, with all that the page says around it: title, legend and caption.
function picture(id) {
  const { title, traces } = drawn.get(id);
  const checks = id === "deflection" && view.variable === utilisation ? data.limits : [];
  const shown = view.by.name === "check" ? checks : checks.slice(view.place.get("check")).slice(0, 1);
  const words = [element("caption").textContent, ...shown, data.conditions, "Made with shear-sweep."];
  const lines = words.filter(Boolean).join(" ").match(
    new RegExp(`\\S.{0,${PICTURE.letters}}(?=\\s|$)|\\S{1,${PICTURE.letters}}`, "gu"));
  const below = 15 + PICTURE.line * lines.length;
  const note = {
    text: lines.map(plain).join("<br>"), align: "left", showarrow: false, font: { size: 11, color: "#333" },
    xref: "paper", x: 0, xanchor: "left", xshift: -60, yref: "paper", y: 0, yanchor: "top", yshift: -110,
  };
  const layout = {
    ...sidesOf(id), showlegend: true, annotations: [note],
    title: { text: `<b>${plain(data.title ? `${title}: ${data.title}` : title)}</b>`, x: 0.02 },
    width: PICTURE.width, height: PICTURE.height + below, margin: { t: 55, r: 20, b: 110 + below, l: 80 },
  };
  if (!view.across.names) [note.yshift, layout.margin.b] = [-55, 55 + below];
  return { data: structuredClone(traces), layout };
}

function savePicture(id, format) {
  const { data: traces, layout } = picture(id);
  const filename = drawn.get(id).title.toLowerCase().replaceAll(" ", "-");
  const size = { width: layout.width, height: layout.height, scale: format === "png" ? 2 : 1 };
  return Plotly.downloadImage({ data: traces, layout }, { format, filename, ...size });
}
