// The two charts.

function byRatio() {
  return element("across").value === "ratio";
}

function trace(section, y, more) {
  const style = picked.get(section);
  const [share, total] = [along(shares, section), along(deflections, section)];
  const others = variables.map((one) => [one, along(one.values, section)]);
  const readings = data.spans.map((span, at) => [
    `span ${figure(span)} ${data.units.span}`
      + (Number.isNaN(depths[section]) ? "" : `, L/d ${figure(span / depths[section], 3)}`),
    `shear share ${percent(share[at])}`,
    `deflection ${figure(total[at])} ${data.units.size}`,
    `ignoring shear ${figure(total[at] * (1 - share[at]))} ${data.units.size}`,
    ...others.map(([one, values]) => `${one.name} ${figure(values[at])} ${one.unit}`.trim()),
    ...[outsideTheory(section, at, total[at])].filter(Boolean).map((why) => `outside theory: ${why}`),
  ].join("<br>"));
  const name = plain(data.labels.section[section]);
  const colour = COLOURS[style % COLOURS.length];
  const symbol = SYMBOLS[style % SYMBOLS.length];
  // A case beside a gap is always marked, since it may have no line.
  const marked = (at) => at % Math.ceil(share.length / MOST_MARKERS) === 0
    || !Number.isFinite(share[at - 1] + share[at + 1]);
  return {
    x: data.spans.map((span) => (byRatio() ? span / depths[section] : span)),
    y, name, text: readings, mode: "lines+markers",
    hovertemplate: `<b>${name}</b><br>%{text}<extra></extra>`,
    line: { color: colour, width: 1.5 },
    marker: {
      color: colour, line: { width: 1, color: colour },
      symbol: share.map((value) => (value > threshold ? symbol : `${symbol}-open`)),
      size: share.map((value, at) => (marked(at) ? (value > threshold ? 6 : 4) : 0)),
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

function rule(traces, name, level, text) {
  const x = traces.flatMap((one) => one.x).filter(Number.isFinite);
  return {
    x: [Math.min(...x), Math.max(...x)], y: [level, level], name,
    mode: "lines+text", text: ["", `<b>${text}</b>`], textposition: "top left",
    line: { color: "#222", width: 1.5, dash: "dash" }, hoverinfo: "skip",
  };
}

function drawShares(sections) {
  const traces = sections.map((section) => trace(section, along(shares, section).map((v) => 100 * v)));
  const level = rule(traces, "threshold", 100 * threshold, percent(threshold));
  plot("share", "shear over total deflection [%]", [...traces, level]);
}

function drawVariable(sections, variable) {
  const traces = sections.map((section) => trace(section, along(variable.values, section)));
  if (variable === utilisation) traces.push(rule(traces, "limit", 1, "limit"));
  plot("deflection", variable.name + (variable.unit && ` [${variable.unit}]`), traces);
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
