// The controls, and what stands beside the drawing.

const $ = (id) => document.getElementById(id);
const SETS = ["matching", "eligible", "trees", "outer", "inner"];
const TITLES = {
  start: "Set up", plant: "Plant", grow: "Grow", shrink: "Shrink a blossom", path: "Augmenting path",
  augment: "Augment", rest: "Stay free", adjust: "Adjust the duals", dissolve: "Dissolve a blossom",
  release: "Stop", pass: "Depth-first pass", bid: "Bid", keep: "Keep the heavy pairs", skip: "Skip",
  finish: "Hand over", end: "Result",
};
// A long run is read through the steps of one sort.
const STOPS = {
  "every step": () => true,
  "changes of the matching": (change) => change.matching,
  "blossoms": (change) => ["shrink", "dissolve"].includes(change.kind),
  "dual adjustments": (change) => change.kind === "adjust",
  "new stages": (change, place) => change.stage && place,
};
const SECONDS_A_STEP = 1.6;

// The data hold only what each step changes.
function unpacked(changes) {
  let step = { y: {}, blossoms: [], ...Object.fromEntries(SETS.map((name) => [name, new Set()])) };
  return changes.map((change) => {
    const before = step;
    step = { ...before, ...change, y: { ...before.y, ...change.y } };
    for (const name of SETS.filter((name) => change[name])) {
      step[name] = new Set(before[name]);
      for (const member of change[name]) step[name].delete(member) || step[name].add(member);
    }
    if (change.weights) {
      step.isRescaled = Object.entries(change.weights)
        .some(([edge, weight]) => Math.abs(valueOf(weight) / valueOf(data.weights[edge]) - 1) > 0.5);
    }
    return step;
  });
}

const steps = unpacked(data.steps);
const last = steps.length - 1;
let current = 0, pointed = {}, dragged = null, timer = null;

function add(parent, tag, text, className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

const setOf = (blossom) => `{${blossom.vertices.map((vertex) => names[vertex]).join(", ")}}`;

function aboutEdge(step, edge) {
  const [u, v] = edges[edge], [given, weight] = [data.weights[edge], step.weights[edge]];
  const title = `${names[u]}–${names[v]}`;
  if (weight === undefined) return `${title} weighs ${given}, and is not in play.`;
  let text = `${title}: w = ${weight}${weight === given ? "" : ` (given as ${given})`}`;
  if (step.y[u]) {
    const around = step.blossoms.filter((one) => one.vertices.includes(u) && one.vertices.includes(v));
    const terms = [step.y[u], step.y[v], ...around.map((one) => one.z)];
    const sum = terms.reduce((total, term) => total + valueOf(term), 0);
    text += `, yz = ${terms.join(" + ")}${Number.isFinite(sum) ? ` = ${spelled(sum, 10)}` : ""}`;
  }
  return `${text}; ${step.eligible.has(edge) ? "" : "not "}eligible.`;
}

function aboutVertex(step, vertex) {
  const pair = [...step.matching].map((edge) => edges[edge]).find((ends) => ends.includes(vertex));
  const facts = [pair ? `matched to ${names[pair[0] + pair[1] - vertex]}` : "free"];
  facts.push(...["outer", "inner"].filter((side) => step[side].has(vertex)));
  if (step.y[vertex]) facts.push(`y = ${step.y[vertex]}`);
  return `${names[vertex]}: ${facts.join(", ")}.`;
}

function showDrawing() {
  const step = steps[current], { vertex, edge } = pointed;
  const near = [...edges.keys()].filter((one) => one === edge || edges[one].includes(vertex));
  draw($("drawing"), step, { near, hasWeights: $("weights").checked, hasDuals: $("duals").checked });
  $("pointed").className = vertex >= 0 || edge >= 0 ? "" : "faint";
  $("pointed").textContent = vertex >= 0 ? aboutVertex(step, vertex)
    : edge >= 0 ? aboutEdge(step, edge) : "Point at an edge or a vertex to see its numbers.";
}

function show(place) {
  current = Math.max(0, Math.min(last, place));
  const step = steps[current];
  $("slider").value = current;
  $("kind").textContent = TITLES[step.kind];
  $("position").textContent = [`Step ${current + 1} of ${last + 1}`, step.stage].filter(Boolean).join(" · ");
  $("sentence").textContent = step.text;
  for (const id of ["first", "back"]) $(id).setAttribute("aria-disabled", current === 0);
  for (const id of ["next", "last"]) $(id).setAttribute("aria-disabled", current === last);
  $("now").setAttribute("d", `M${chartX(current)},0V40`);
  $("facts").replaceChildren();
  const facts = [["Pairs", step.matching.size], ["Their weight", data.weight[current][0]]];
  if (data.dual[current]) facts.push(["Σ y + Σ z⌊|B|/2⌋", data.dual[current][0], "dual"]);
  for (const [term, value, style] of facts) {
    add($("facts"), "dt", term);
    add($("facts"), "dd", value, style);
  }
  $("blossoms").replaceChildren();
  for (const blossom of step.blossoms) {
    const depth = step.blossoms.filter((other) => holds(other, blossom)).length;
    add($("blossoms"), "li", `z = ${blossom.z} for ${setOf(blossom)}`).style.marginLeft = `${Math.min(depth, 8) / 2}rem`;
  }
  showDrawing();
}

function move(direction) {
  const isStop = STOPS[$("stops").value];
  let place = current + direction;
  while (place > 0 && place < last && !isStop(data.steps[place], place)) place += direction;
  show(place);
}

function play(isOn) {
  clearInterval(timer);
  timer = null;
  $("play").textContent = isOn ? "Pause" : "Play";
  if (!isOn) return;
  if (current === last) show(0);
  timer = setInterval(() => {
    move(1);
    if (current === last) play(false);
  }, 1000 * SECONDS_A_STEP);
}

const chartX = (place) => 1000 * place / Math.max(last, 1);

function drawChart() {
  const curve = (values) => values.flatMap((value, place) => value ? `${chartX(place)},${40 - 38 * value[1]}` : []);
  const base = 40 - 38 * data.weight[0][1];
  shape($("chart"), "polygon", { class: "weight", points: [`0,${base}`, ...curve(data.weight), `1000,${base}`].join(" ") });
  shape($("chart"), "polyline", { class: "dual", points: curve(data.dual).join(" ") });
  const stages = data.steps.map((change, place) => change.stage && place ? `M${chartX(place)},0V40` : "");
  shape($("chart"), "path", { class: "stage", d: stages.join("") });
  shape($("chart"), "path", { class: "now", id: "now" });
  $("timeline").title = `The matching's weight${data.dual.some(Boolean) ? " and the dual objective" : ""}, step by step`;
}

// It has only what this run shows.
function drawLegend() {
  const ever = (name) => data.steps.some((change) => change[name]);
  const stroke = (style, more) => ["line", { x1: 8, y1: 10, x2: 26, y2: 10, class: style, ...more }];
  const box = (style, rx = 8) => ["rect", { x: 9, y: 2, width: 16, height: 16, rx, class: `vertex ${style}` }];
  const isIdle = data.steps.some(({ weights }) => weights && Object.keys(weights).length < edges.length);
  const entries = [
    [true, "What this step is about", stroke("focus", { style: "stroke-width: 15" })],
    [true, "Thick: a matched edge", stroke("edge matched")],
    [true, "Green: an eligible edge", stroke("edge eligible")],
    [isIdle, "An edge that is not in play", stroke("edge idle")],
    [true, "A free vertex", box("free")],
    [ever("trees"), "An edge of a tree", stroke("tree")],
    [ever("outer"), "Outer: even depth in a tree", box("outer")],
    [ever("inner"), "Inner: odd depth in a tree", box("inner", 2)],
    [ever("blossoms"), "A blossom, with its dual z", stroke("", { stroke: PETALS[1], "stroke-width": 15 })],
    [ever("y"), "The dual y of a vertex", ["text", { x: 17, y: 10, class: "number y" }, "2.5"]],
  ];
  for (const [, text, sample] of entries.filter(([isShown]) => isShown)) {
    const entry = add($("legend"), "li", "");
    shape(shape(entry, "svg", { "aria-hidden": true }), ...sample);
    entry.append(text);
  }
  $("terms").hidden = $("duals").parentNode.hidden = !ever("y");
}

const ACTIONS = { first: () => show(0), back: () => move(-1), next: () => move(1), last: () => show(last) };
const KEYS = { Home: "first", ArrowLeft: "back", ArrowRight: "next", End: "last", p: "play" };
for (const [id, act] of Object.entries(ACTIONS)) $(id).onclick = () => { play(false); act(); };
$("weights").onchange = $("duals").onchange = showDrawing;
$("play").onclick = () => play(!timer);
$("slider").oninput = () => { play(false); show(Number($("slider").value)); };
document.onkeydown = (event) => {
  if (!KEYS[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  $(KEYS[event.key]).click();
};

$("drawing").onpointerdown = (event) => {
  if (!event.target.dataset.vertex) return;
  dragged = Number(event.target.dataset.vertex);
  $("drawing").setPointerCapture(event.pointerId);
};
$("drawing").onlostpointercapture = () => { dragged = null; };
$("drawing").onpointermove = $("drawing").onpointerleave = (event) => {
  if (dragged !== null) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform($("drawing").getScreenCTM().inverse());
    places[dragged] = [x, y].map((at, axis) => Math.max(0, Math.min(data.size[axis], at)));
  } else {
    const under = { vertex: Number(event.target.dataset.vertex), edge: Number(event.target.dataset.edge) };
    if (Object.is(under.vertex, pointed.vertex) && Object.is(under.edge, pointed.edge)) return;
    pointed = under;
  }
  showDrawing();
};

$("drawing").setAttribute("viewBox", `0 0 ${data.size.join(" ")}`);
$("slider").max = last;
for (const [name, isStop] of Object.entries(STOPS)) {
  if (data.steps.some(isStop)) add($("stops"), "option", name);
}
drawChart();
drawLegend();
// An address that ends in #12 opens at that step.
show((parseInt(location.hash.slice(1), 10) || 1) - 1);
