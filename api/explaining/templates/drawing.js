// Draws one step. Users' text only ever goes into textContent.

const data = JSON.parse(document.getElementById("data").textContent);
const { names, captions, places, sides, edges } = data;
const edgeAt = new Map(edges.map((ends, edge) => [String(ends), edge]));

const longestSide = Math.max(...[0, 1].map((side) => sides.filter((one) => one === side).length));
const RADIUS = Math.min(names.length <= 16 ? 20 : names.length <= 36 ? 16 : 13,
  0.43 * data.size[1] / longestSide);
const FONT = Math.max(11.5, 0.85 * RADIUS);
const THICKNESS = Math.max(0.6, RADIUS / 20);
const DIGITS = names.length <= 16 ? 5 : 3;
// With more edges, a weight is written only where the step is, or the pointer.
const IS_CROWDED = edges.length > (sides.length ? 40 : 150);
const MOST_WEIGHTS = 100;
const CLEAR = 2;
const PETALS = ["#fcebf4", "#f7d4e7", "#f0bcd9"];

function shape(parent, tag, attributes, text) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

function line(parent, [u, v], attributes) {
  const [[x1, y1], [x2, y2]] = [places[u], places[v]];
  return shape(parent, "line", { x1, y1, x2, y2, ...attributes });
}

const classes = (flags) => Object.keys(flags).filter((name) => flags[name]).join(" ");

function valueOf(text) {
  const [top, bottom = 1] = text.replace("−", "-").split("/").map(Number);
  return top / bottom;
}

const spelled = (value, digits) => String(Number(value.toPrecision(digits))).replace(/^-/, "−");

function brief(text) {
  const value = valueOf(text);
  if (text.replace(/\D/g, "").length <= DIGITS + 1 || !Number.isFinite(value) || !value) return text;
  if (Math.abs(value) >= 1e8) return value.toExponential(2).replace(/^-/, "−");
  return spelled(value, Math.max(DIGITS, Math.floor(Math.log10(Math.abs(value))) + 1));
}

function caption(vertex) {
  const letters = [...captions[vertex]], most = sides.length || names.length <= 16 ? 14 : 7;
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : captions[vertex];
}

const halfWidth = (vertex) => Math.max(RADIUS, 0.33 * FONT * [...caption(vertex)].length + 4);

function distanceToEdge(spot, ends) {
  const from = places[ends[0]], to = places[ends[1]];
  const x = spot[0] - from[0], y = spot[1] - from[1], dx = to[0] - from[0], dy = to[1] - from[1];
  const share = Math.min(1, Math.max(0, (x * dx + y * dy) / (dx * dx + dy * dy || 1)));
  return Math.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2);
}

// Writes each number at the first of its spots that is clear, or else at the clearest. A weight that
// would cover something is left out, unless it is `needed`.
class Lettering {
  constructor(layer, obstacles) {
    this.layer = layer;
    this.obstacles = obstacles;
    this.boxes = places.map(([x, y], vertex) => [x, y, halfWidth(vertex), RADIUS]);
  }

  static halfWidth = (text) => FONT * [...text].reduce((sum, letter) => sum + (". ".includes(letter) ? 0.18 : 0.34), 0);

  // To cross an edge counts for less than to cover a vertex or a number.
  clearance(spot, wide, high, ownEdge) {
    let room = CLEAR;
    for (const box of this.boxes) {
      const across = Math.abs(spot[0] - box[0]) - box[2] - wide;
      room = Math.min(room, Math.max(across, Math.abs(spot[1] - box[1]) - box[3] - high));
    }
    for (const edge of this.obstacles) {
      if (edge !== ownEdge) room = Math.min(room, (distanceToEdge(spot, edges[edge]) - wide) / 3);
    }
    return room;
  }

  write(text, spots, style, { ownEdge, needed = true } = {}) {
    const [wide, high] = [Lettering.halfWidth(text), FONT / 2];
    let best = -Infinity, x, y;
    for (const spot of spots) {
      const room = this.clearance(spot, wide, high, ownEdge);
      if (room > best) [best, [x, y]] = [room, spot];
      if (best >= CLEAR) break;
    }
    if (!needed && best < -FONT / 2) return;
    this.boxes.push([x, y, wide, high]);
    if (style !== "y") {
      const plate = { x: x - wide - 1, y: y - high, width: 2 * wide + 2, height: FONT, rx: 4 };
      shape(this.layer, "rect", { ...plate, class: `plate ${style}` });
    }
    shape(this.layer, "text", { x, y, class: `number ${style}` }, text);
  }

  beside(vertex, text, distance) {
    const [x, y] = places[vertex];
    const [across, up] = [halfWidth(vertex) + Lettering.halfWidth(text), RADIUS + FONT / 2];
    const turns = [9, 3, 0, 6, 10.5, 7.5, 1.5, 4.5].map((turn) => turn * Math.PI / 6);
    return (sides.length ? [sides[vertex] ? 0 : Math.PI] : turns).map((angle) =>
      [x + (across + distance) * Math.cos(angle), y + (up + distance) * Math.sin(angle)]);
  }
}

function along([u, v]) {
  const [[x1, y1], [x2, y2]] = [places[u], places[v]];
  return [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.11, 0.89]
    .map((share) => [x1 + share * (x2 - x1), y1 + share * (y2 - y1)]);
}

const holds = (outer, inner) =>
  outer.vertices.length > inner.vertices.length && outer.vertices.includes(inner.vertices[0]);

// A blossom is a band along its cycle and those inside it, since a hull could take in strangers.
function drawBlossoms(layer, blossoms) {
  const depths = blossoms.map((one) => blossoms.filter((other) => holds(other, one)).length);
  const spacing = Math.min(9, 1.3 * RADIUS / Math.max(1, ...depths));
  return blossoms.map((blossom, place) => {
    const within = blossoms.filter((other) => other === blossom || holds(blossom, other));
    const height = Math.max(...within.map((one) => depths[blossoms.indexOf(one)])) - depths[place];
    const reach = RADIUS + 6 + height * spacing;
    const d = within.flatMap((one) => one.cycle)
      .map((edge) => `M${places[edges[edge][0]]}L${places[edges[edge][1]]}`).join("");
    const fill = PETALS[depths[place] % PETALS.length];
    shape(layer, "path", { d, class: "petal", stroke: "#c76b9d", "stroke-width": 2 * reach + 2.4 });
    shape(layer, "path", { d, class: "petal blossom", stroke: fill, "stroke-width": 2 * reach });
    return reach;
  });
}

// On the rim of the band, beside an edge of the blossom's own cycle.
function rimOf(blossom, reach) {
  return blossom.cycle.flatMap((edge) => {
    const [[x1, y1], [x2, y2]] = edges[edge].map((end) => places[end]);
    const scale = reach / (Math.hypot(x2 - x1, y2 - y1) || 1);
    return along(edges[edge]).slice(0, 5).flatMap(([x, y]) =>
      [1, -1].map((side) => [x + side * scale * (y1 - y2), y + side * scale * (x2 - x1)]));
  });
}

function drawVertices(layer, step) {
  const matched = new Set([...step.matching].flatMap((edge) => edges[edge]));
  places.forEach(([x, y], vertex) => {
    const [outer, inner, wide] = [step.outer.has(vertex), step.inner.has(vertex), halfWidth(vertex)];
    shape(layer, "rect", {
      x: x - wide, y: y - RADIUS, width: 2 * wide, height: 2 * RADIUS, rx: inner ? 3 : RADIUS,
      class: classes({ vertex: true, outer, inner, free: !matched.has(vertex) }),
      "data-vertex": vertex,
    });
    shape(layer, "text", { x, y, class: "name" }, caption(vertex));
  });
}

function drawNumbers(layer, step, reaches, { near, hasWeights, hasDuals }) {
  const focused = step.focus.map((ends) => edgeAt.get(String(ends))).filter((edge) => edge >= 0);
  const busy = [...new Set([...near, ...focused, ...step.matching])];
  const shown = IS_CROWDED ? busy.slice(0, MOST_WEIGHTS) : [...new Set([...busy, ...edges.keys()])];
  const lettering = new Lettering(layer, shown);
  for (const [vertex, y] of Object.entries(hasDuals ? step.y : {})) {
    if (y !== null) lettering.write(brief(y), lettering.beside(vertex, brief(y), 4), "y");
  }
  for (const [place, blossom] of (hasDuals ? step.blossoms : []).entries()) {
    lettering.write(`z = ${brief(blossom.z)}`, rimOf(blossom, reaches[place]), "z");
  }
  for (const edge of hasWeights ? shown : near) {
    const how = { ownEdge: edge, needed: names.length <= 16 || near.includes(edge) || focused.includes(edge) };
    const text = brief(step.weights[edge] ?? data.weights[edge]);
    // Where the weights in play are scaled, the caller's own would mislead beside them.
    if (edge in step.weights) lettering.write(text, along(edges[edge]), "w", how);
    else if (!step.isRescaled) lettering.write(text, along(edges[edge]), "w idle", how);
  }
}

// `view.near` are the edges under the pointer, or at the vertex under it.
function draw(svg, step, view) {
  svg.replaceChildren();
  const faintness = Math.min(0.8, 100 / edges.length);
  const layer = shape(svg, "g", {
    class: classes({ crowded: IS_CROWDED }),
    style: `font-size: ${FONT}px; --faintness: ${faintness}; --thickness: ${THICKNESS}px`,
  });
  data.headings.forEach((heading, side) => {
    const [x] = places[sides.indexOf(side)] ?? [];
    if (x) shape(layer, "text", { x, y: 10, class: "number" }, heading);
  });
  const reaches = drawBlossoms(layer, step.blossoms);
  for (const [u, v] of step.focus) {
    const width = u === v ? 2 * RADIUS + 11 : 26 * THICKNESS;
    const glow = line(layer, [u, v], { class: "focus", style: `stroke-width: ${width}` });
    if (u !== v) continue;
    glow.x1.baseVal.value -= halfWidth(u) - RADIUS;
    glow.x2.baseVal.value += halfWidth(u) - RADIUS;
  }
  for (const edge of step.trees) line(layer, edges[edge], { class: "tree" });
  const rank = (edge) => 2 * step.matching.has(edge) + step.eligible.has(edge);
  for (const edge of [...edges.keys()].sort((a, b) => rank(a) - rank(b))) {
    const [matched, eligible] = [step.matching.has(edge), step.eligible.has(edge)];
    const flags = { edge: true, matched, eligible, idle: !(edge in step.weights), near: view.near.includes(edge) };
    line(layer, edges[edge], { class: classes(flags) });
    if (!IS_CROWDED || rank(edge)) line(layer, edges[edge], { class: "grip", "data-edge": edge });
  }
  drawVertices(layer, step);
  drawNumbers(layer, step, reaches, view);
}
