// The table and the sentences.

const MOST_NAMED = 12;

// The runs of consecutive cases that are `wanted`, each as its first and last index.
function runsOf(wanted) {
  const runs = [];
  wanted.forEach((one, at) => {
    if (!one) return;
    if (wanted[at - 1]) runs.at(-1)[1] = at;
    else runs.push([at, at]);
  });
  return runs;
}

// Entries without an order are counted, and the fewer of the two kinds are named.
function namesText(wanted, known) {
  const [yes, no] = [true, false].map(
    (kind) => view.across.axis.labels.filter((_, at) => known[at] && wanted[at] === kind));
  const listed = (names) => names.slice(0, MOST_NAMED).join(", ") + (names.length > MOST_NAMED ? ", …" : "");
  const which = yes.length <= no.length ? `: ${listed(yes)}` : `: all but ${listed(no)}`;
  return `${counted(yes.length)} of ${counted(yes.length + no.length)}${yes.length && no.length ? which : ""}`;
}

// A run that ends where the cases do may go on beyond them, and says so.
function runsText(wanted, known) {
  const axis = view.across.axis;
  if (!axis.values) return namesText(wanted, known);
  const text = ([first, last]) => {
    const [opens, closes] = [!known[first - 1], !known[last + 1]];
    if (first === last) return axis.labels[first] + (opens || closes ? " (the end of those shown)" : "");
    return `${axis.labels[first]}${opens ? " (first shown)" : ""} to `
      + `${axis.labels[last]}${closes ? " (last shown)" : ""}`;
  };
  return runsOf(wanted).map(text).join(", ") || "none shown";
}

function isTabulated() {
  return Boolean(data.passing.cells) && view.across.axis.name === "span";
}

// The cell of `sweep table` for the member at a place.
function passingCells(place) {
  const at = data.passing.order.reduce(
    (sum, name) => sum * axisNamed.get(name).labels.length + place.get(name), 0);
  const [spans, rigid, rule] = data.passing.cells[at];
  return [spans, rigid, data.passing.rules[rule]];
}

// Where no span is solved for, the cases themselves are judged.
function judgedCells(places) {
  const worst = places.map((place) => Math.max(
    ...data.checks.map((_, check) => utilisation.at(new Map(place).set("check", check)))));
  return [runsText(worst.map((value) => value <= 1), worst.map((value) => !Number.isNaN(value)))];
}

function tableRow(line) {
  const places = placesOf(line);
  const share = places.map(shareAt);
  const [over, known] = [share.map((value) => value > view.threshold), share.map(Number.isFinite)];
  const next = over.includes(true) ? over.lastIndexOf(true) + 1 : -1;
  const style = view.picked.get(line);
  const key = made("span", `${"●■◆▲✖▼✚"[style % SYMBOLS.length]} `);
  key.style.color = COLOURS[style % COLOURS.length];
  const cells = [
    runsText(over, known),
    known[next] && view.across.axis.values ? view.across.axis.labels[next] : "-",
    known.includes(true) ? percent(Math.max(...share.filter(Number.isFinite))) : "-",
  ];
  if (isTabulated()) cells.push(...passingCells(places[0]));
  else if (utilisation) cells.push(...judgedCells(places));
  return made("tr", made("td", key, lineName(line)), ...cells.map((text) => made("td", text)));
}

function tableHeadings() {
  const [one, many] = [noun(view.across.axis), capital(plural(view.across.axis))];
  const texts = [
    heading(view.by), `${many} at which shear exceeds the threshold`,
    `Next ${one} at which it does not`, "Greatest share",
  ];
  if (isTabulated()) texts.push("Spans that pass all checks", "Without shear", "Governed by");
  else if (utilisation) texts.push(`${many} that pass all checks`);
  return texts.map((text) => made("th", text));
}

function summaryText() {
  const exceeds = (_, line) => placesOf(line).some((place) => shareAt(place) > view.threshold);
  return `${capital(plural(view.by))} in which shear exceeds ${percent(view.threshold)} of the `
    + `deflection at some ${noun(view.across.axis)}: `
    + `${counted(view.by.labels.filter(exceeds).length)} of ${counted(view.by.labels.length)}.`;
}

// What is held of an axis. A beam's details are those of its check, or where checks vary of none.
function heldText(axis) {
  const index = view.place.get(axis.name);
  const ofBeam = view.by.name === "check" ? "" : data.dimensions[0].details[entryAt(view.place)];
  const details = axis.name === "beam" ? ofBeam : axis.details?.[index];
  return `${noun(axis)} ${axis.labels[index]}${details ? ` (${details})` : ""}`;
}

function captionText(lines) {
  const held = axes.filter((axis) => axis !== view.by && axis !== view.across.axis).map(heldText);
  const outside = lines.flatMap(placesOf).filter(outsideTheory).length;
  const warning = ` Points outside beam theory, with a span under two depths or a deflection over `
    + `a tenth of the span: ${counted(outside)}.`;
  return `Filled points exceed the threshold of ${percent(view.threshold)}. `
    + `Held fixed: ${held.join("; ")}.${outside ? warning : ""}`;
}
