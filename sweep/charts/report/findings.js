// The table and the sentences.

// The runs of consecutive spans that are `wanted`, each as its first and last index.
function runsOf(wanted) {
  const runs = [];
  wanted.forEach((one, at) => {
    if (!one) return;
    if (wanted[at - 1]) runs.at(-1)[1] = at;
    else runs.push([at, at]);
  });
  return runs;
}

function spanText(run) {
  return `${[...new Set(run)].map((at) => figure(data.spans[at])).join(" to ")} ${data.units.span}`;
}

// The spans that pass all checks, and the check that is furthest over its limit at the next.
function checkCells(section) {
  const used = data.checks.map((_, check) => along(utilisation.values, section, entry(check)));
  const worst = data.spans.map((_, at) => Math.max(...used.map((values) => values[at])));
  const runs = runsOf(worst.map((value) => value <= 1));
  const next = runs.length ? runs.at(-1)[1] + 1 : worst.findIndex((value) => value > 1);
  const failing = data.checks[used.findIndex((values) => values[next] === worst[next])];
  return [
    made("td", runs.map(spanText).join(", ") || "none"),
    made("td", worst[next] > 1 ? `${failing}, at ${spanText([next])}` : "-"),
  ];
}

function tableRow(section) {
  const share = along(shares, section);
  const runs = runsOf(share.map((value) => value > threshold));
  const next = runs.length ? runs.at(-1)[1] + 1 : -1;
  const known = share.filter(Number.isFinite);
  const style = picked.get(section);
  const key = made("span", `${"●■◆▲✖▼✚"[style % SYMBOLS.length]} `);
  key.style.color = COLOURS[style % COLOURS.length];
  return made("tr",
    made("td", key, data.labels.section[section]),
    made("td", runs.map(spanText).join(", ") || "none"),
    made("td", Number.isFinite(share[next]) ? spanText([next]) : "-"),
    made("td", known.length ? percent(Math.max(...known)) : "-"),
    ...(utilisation ? checkCells(section) : []));
}

function summaryText() {
  const all = data.labels.section.map((_, section) => along(shares, section));
  const affected = all.filter((share) => share.some((value) => value > threshold)).length;
  return `Sections in which shear exceeds ${percent(threshold)} of the deflection at some span: `
    + `${counted(affected)} of ${counted(all.length)}.`;
}

function captionText(sections) {
  const described = (axis, index) => {
    const details = data.details[axis]?.[index];
    return `${axis.replace("_", " ")} ${data.labels[axis][index]}${details ? ` (${details})` : ""}`;
  };
  const held = PICKERS.map((axis) => described(axis, element(axis).selectedIndex));
  if (entry() >= 0) held.unshift(described("beam", entry()));
  const outside = sections.flatMap((section) =>
    along(deflections, section).filter((value, at) => outsideTheory(section, at, value))).length;
  const warning = ` Points outside beam theory, with a span under two depths or a deflection over `
    + `a tenth of the span: ${counted(outside)}.`;
  return `Filled points exceed the threshold. Held fixed: ${held.join("; ")}.${outside ? warning : ""}`;
}

function limitsText() {
  const checks = data.checks.map((name, check) => `${name} (${data.limits[check] || "no limit"})`);
  return `The checks in this report: ${checks.join("; ")}.`;
}
