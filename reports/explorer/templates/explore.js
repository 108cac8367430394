"use strict";
// A run is its place in the lists of the data. Users' text reaches the page only as a text node,
// and reaches Plotly, which reads some markup, only through `plain`.

// More rows make each sort slower.
const PAGE_ROWS = 100;
// Beyond this many, smaller marks hide fewer of the others.
const MOST_LARGE_MARKS = 3000;
// An axis starts as logarithmic if its values are positive and span this factor.
const WIDE_SPAN = 30;
const PIXELS_PER_TICK = 120;
const TABLE_FACTS = ["variant", "instance", "seed", "status"];
const LAYOUT = { showlegend: false, hovermode: "closest", margin: { t: 30, r: 10, b: 45, l: 60 } };
const CONFIG = {
  responsive: true,
  displaylogo: false,
  modeBarButtons: [["zoom2d", "pan2d", "autoScale2d", "toImage"]],
};

const { facts, measures, axes, styles } = JSON.parse(document.getElementById("data").textContent);
const allRuns = facts.variant.codes.map((_, run) => run);
const find = (selector) => document.querySelector(selector);
const plot = find("#plot");
const table = { runs: [], column: null, sign: 1, page: 0 };

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const counted = (count) => count.toLocaleString("en-US");
const measureOn = (axis) => measures[find(`#${axis}`).selectedIndex];
const isLog = (axis) => find(`#${axis}-log`).checked;

// A column is a fact or a measure.
function textOf(column, run) {
  if (column.texts) return column.texts[column.codes[run]];
  const value = column.values[run];
  if (value === null) return "";
  if (Math.abs(value) >= 1e15) return value.toExponential(3);
  if (Math.abs(value) >= 1000) return counted(Math.round(value));
  // A ratio just short of 1 must not read as 1.
  const rounded = Number(value.toPrecision(4));
  return String(rounded === 1 ? value : rounded);
}

function chosenRuns() {
  const [variants, families] = ["variant", "family"].map((name) =>
    [...document.querySelectorAll(`#${name} input`)].map((box) => box.checked),
  );
  return allRuns.filter(
    (run) => variants[facts.variant.codes[run]] && families[facts.family.codes[run]],
  );
}

function showRun(run) {
  const known = [...Object.values(facts), ...measures].filter((column) => textOf(column, run));
  const entry = (column) =>
    element("div", {}, element("dt", {}, column.label), element("dd", {}, textOf(column, run)));
  find("#run").replaceChildren(...known.map(entry));
}

// The plot

function drawPlot(runs) {
  const [x, y] = ["x", "y"].map(measureOn);
  const valued = runs.filter((run) => x && x.values[run] !== null && y.values[run] !== null);
  const [logX, logY] = ["x", "y"].map(isLog);
  const drawn = valued.filter((run) => (!logX || x.values[run] > 0) && (!logY || y.values[run] > 0));
  const reasons = [
    [runs.length - valued.length, "did not finish or lack one of these measures"],
    [valued.length - drawn.length, "have a value of 0 or less on a logarithmic axis"],
  ];
  find("#count").textContent = [
    `A mark is one run. Drawn: ${counted(drawn.length)} of ${counted(runs.length)}.`,
    ...reasons.filter(([count]) => count).map(([count, why]) => `Runs that ${why}: ${counted(count)}.`),
  ].join(" ");

  const byVariant = styles.map(() => []);
  for (const run of drawn) byVariant[facts.variant.codes[run]].push(run);
  const isCrowded = drawn.length > MOST_LARGE_MARKS;
  const label = (run) =>
    [
      textOf(facts.variant, run),
      `${textOf(facts.instance, run)}, seed ${textOf(facts.seed, run)}`,
      ...[x, y].map((measure) => `${measure.label}: ${textOf(measure, run)}`),
    ];
  // SVG, since WebGL takes seconds to start where there is no graphics card.
  const trace = (own, code) => ({
    type: "scatter",
    mode: "markers",
    marker: { ...styles[code], size: isCrowded ? 5 : 8, opacity: 0.75 },
    x: own.map((run) => x.values[run]),
    y: own.map((run) => y.values[run]),
    customdata: own,
    hovertext: own.map((run) => label(run).map(plain).join("<br>")),
    hoverinfo: "text",
    hoverlabel: { bgcolor: "white", bordercolor: styles[code].color, font: { color: "black" } },
  });
  const axis = (name) => ({
    title: { text: plain(measureOn(name)?.label ?? "") },
    type: isLog(name) ? "log" : "linear",
    tickformat: ",~g",
    nticks: name === "x" ? Math.ceil(plot.clientWidth / PIXELS_PER_TICK) : 0,
    automargin: true,
    // A zoom lasts until the axis shows something else.
    uirevision: `${find(`#${name}`).selectedIndex} ${isLog(name)}`,
  });
  // The user's own algorithms come first, and are drawn on top.
  return Plotly.react(
    plot,
    byVariant.map(trace).filter((one) => one.x.length).reverse(),
    { ...LAYOUT, xaxis: axis("x"), yaxis: axis("y") },
    CONFIG,
  );
}

function suitScale(axis) {
  const values = (measureOn(axis)?.values ?? []).filter((value) => value !== null);
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b), values[0]));
  find(`#${axis}-log`).checked = least > 0 && most > WIDE_SPAN * least;
}

// The table

function sortKeys(column) {
  if (column.values) return column.values;
  // Numbers within a text go by their value, as in "m=9,000" and "m=10,000".
  const { compare } = new Intl.Collator("en", { numeric: true });
  const texts = column.texts.map((text) => text.replace(/(\d),(?=\d{3})/g, "$1"));
  const ranks = [];
  [...texts.keys()].sort((a, b) => compare(texts[a], texts[b])).forEach((code, rank) => (ranks[code] = rank));
  return column.codes.map((code) => ranks[code]);
}

function sortBy(column) {
  table.sign = table.column === column ? -table.sign : 1;
  table.column = column;
  fillTable(table.runs);
}

function fillTable(runs) {
  const keys = table.column && sortKeys(table.column);
  // A run without a value stays last in both directions.
  const order = (a, b) => (keys[a] === null) - (keys[b] === null) || table.sign * (keys[a] - keys[b]);
  table.runs = keys ? [...runs].sort(order) : runs;
  turnTo(0);
}

function turnTo(page) {
  const shown = [...axes.map((place) => measures[place]), measureOn("x"), measureOn("y"), ...measures];
  const columns = [...TABLE_FACTS.map((name) => facts[name]), ...new Set(shown.filter(Boolean))];
  const style = (column) => ({ className: column.values ? "number" : "" });
  const heading = (column) => {
    const button = element("button", { type: "button" }, column.label);
    const cell = element("th", { ...style(column), onclick: () => sortBy(column) }, button);
    if (column === table.column) cell.ariaSort = table.sign > 0 ? "ascending" : "descending";
    return cell;
  };
  const row = (run) => {
    const cells = columns.map((column) => element("td", style(column), textOf(column, run)));
    return element("tr", { onpointerenter: () => showRun(run) }, ...cells);
  };
  const hadFocus = find("thead").contains(document.activeElement);
  const first = page * PAGE_ROWS;
  const runs = table.runs.slice(first, first + PAGE_ROWS);
  table.page = page;
  find("thead tr").replaceChildren(...columns.map(heading));
  find("tbody").replaceChildren(...runs.map(row));
  if (hadFocus) find("th[aria-sort] button").focus();
  find("#previous").disabled = !page;
  find("#next").disabled = first + runs.length === table.runs.length;
  find("#rows").textContent = runs.length
    ? `Runs ${counted(first + 1)} to ${counted(first + runs.length)} of ${counted(table.runs.length)}`
    : "No run is chosen.";
}

// The controls

function update() {
  const runs = chosenRuns();
  fillTable(runs);
  return drawPlot(runs);
}

function swatch(color, outline) {
  const picture = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  const path = picture.appendChild(document.createElementNS(picture.namespaceURI, "path"));
  picture.setAttribute("viewBox", "-7 -7 14 14");
  picture.setAttribute("width", 14);
  path.setAttribute("d", outline);
  path.setAttribute("fill", color);
  return picture;
}

// Plotly lends out no outlines, so they are read off a plot that has one mark of each kind.
async function markerOutlines() {
  const symbols = [...new Set(styles.map((style) => style.symbol))];
  const marks = { x: [...symbols.keys()], y: [...symbols.keys()], mode: "markers", marker: { symbol: symbols, size: 9 } };
  await Plotly.newPlot(plot, [marks], {}, { staticPlot: true });
  const paths = [...plot.querySelectorAll(".point")].map((point) => point.getAttribute("d"));
  Plotly.purge(plot);
  return new Map(symbols.map((symbol, place) => [symbol, paths[place]]));
}

function addChoices(name, pictures = []) {
  const boxes = facts[name].texts.map(() => element("input", { type: "checkbox", checked: true, onchange: update }));
  const labels = facts[name].texts.map((text, code) => element("label", {}, boxes[code], pictures[code] ?? "", text));
  find(`#${name} .choices`).append(...labels);
  for (const [button, checked] of Object.entries({ all: true, none: false })) {
    find(`#${name} .${button}`).onclick = () => {
      for (const box of boxes) box.checked = checked;
      update();
    };
  }
}

async function start() {
  const outlines = await markerOutlines();
  addChoices("variant", styles.map(({ color, symbol }) => swatch(color, outlines.get(symbol))));
  addChoices("family");
  ["x", "y"].forEach((axis, place) => {
    const menu = find(`#${axis}`);
    menu.append(...measures.map((measure) => element("option", {}, measure.label)));
    menu.selectedIndex = axes[place];
    suitScale(axis);
    menu.onchange = () => {
      suitScale(axis);
      update();
    };
    find(`#${axis}-log`).onchange = update;
  });
  find("#previous").onclick = () => turnTo(table.page - 1);
  find("#next").onclick = () => turnTo(table.page + 1);
  await update();
  plot.on("plotly_hover", (event) => showRun(event.points[0].customdata));
}

start();
