// What a map shows, and one frame of it.

import { number, percent, plural } from "../words.js";

const [INK, FAINT, NODE] = ["#1c2733", "#566371", "#0072b2"];
// In the order of painting. A direct line is dashed, as it can lie on top of either other kind.
const COLOURS = { spoke: "#6fa3c8", trunk: "#d55e00", direct: "#009e73" };
const KINDS = { collection: "spoke", transfer: "trunk", distribution: "spoke", direct: "direct" };
const WIDEST_LINK = 10;
const MOST_MOVING_LINKS = 1500;
const MOST_LABELS = 80;

/** Links are merged over both directions, and come widest first. */
export function sceneOf({ nodes }, { hubs = [], links, allocation, hub_loads }) {
  const index = new Map(nodes.map(({ id }, node) => [id, node]));
  const merged = new Map();
  for (const { origin, destination, leg, flow, trips, fill } of links ?? []) {
    const ends = [index.get(origin), index.get(destination)].sort();
    const key = `${ends} ${KINDS[leg]}`;
    if (!merged.has(key)) merged.set(key, { ends, kind: KINDS[leg], flow: 0, trips: 0, loads: 0 });
    const link = merged.get(key);
    link.flow += flow;
    link.trips += trips ?? 0;
    link.loads += (trips ?? 0) * (fill ?? 0);
  }
  const sorted = [...merged.values()].sort((one, other) => other.flow - one.flow);
  for (const link of sorted)
    link.width = Math.max(1, Math.round(2 * WIDEST_LINK * (link.flow / sorted[0].flow) ** 0.6) / 2);
  const isHub = nodes.map(({ id }) => hubs.includes(id));
  const nameOf = (node) => nodes[node].name ?? nodes[node].id;

  function about(node) {
    const { id, name } = nodes[node];
    const { load, capacity, size } = hub_loads?.find(({ hub }) => hub === id) ?? {};
    const role = isHub[node]
      ? "Hub"
      : allocation && `Served by ${nameOf(index.get(allocation[id]))}`;
    const use =
      load != null && `Load ${number(load)}${capacity == null ? "" : ` of ${number(capacity)}`}`;
    return [name ? `${name} (${id})` : id, role, size && `Size: ${size}`, use]
      .filter(Boolean)
      .join("\n");
  }

  const aboutLink = ({ ends, kind, flow, trips, loads }) =>
    [
      ends.map(nameOf).join(" – "),
      `${kind === "direct" ? "Direct flow" : "Flow"} ${number(flow)}`,
      trips && `${plural(trips, "trip")}, ${percent(loads / trips, 0)} full`,
    ]
      .filter(Boolean)
      .join("\n");
  return { links: sorted, isHub, nameOf, about, aboutLink };
}

export function paint(canvas, scene, spots, { pointed, isMoving, zoom }) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  const links = isMoving ? scene.links.slice(0, MOST_MOVING_LINKS) : scene.links;
  const isCrowded = spots.length / zoom ** 2 > 200;
  for (const kind of Object.keys(COLOURS)) {
    pen.globalAlpha = pointed >= 0 ? 0.2 : isCrowded && kind !== "trunk" ? 0.45 : 0.8;
    paintLinks(
      pen,
      links.filter((link) => link.kind === kind),
      spots,
    );
  }
  pen.globalAlpha = 1;
  paintLinks(
    pen,
    pointed < 0 ? [] : scene.links.filter(({ ends }) => ends.includes(pointed)),
    spots,
  );

  const visible = [...spots.keys()].filter(
    (node) =>
      spots[node][0] > 0 && spots[node][0] < width && spots[node][1] > 0 && spots[node][1] < height,
  );
  const [hubs, others] = [true, false].map((isHub) =>
    visible.filter((node) => scene.isHub[node] === isHub),
  );
  const radiusOf = (node) => (scene.isHub[node] ? 8 : isCrowded ? 2 : 4);
  [pen.strokeStyle, pen.lineWidth] = ["#fff", 1.5];
  for (const node of [...others, ...hubs]) {
    pen.fillStyle = scene.isHub[node] ? INK : NODE;
    pen.beginPath();
    pen.arc(...spots[node], radiusOf(node), 0, 2 * Math.PI);
    pen.fill();
    if (radiusOf(node) > 2) pen.stroke();
  }
  const named = [...hubs, ...(visible.length <= MOST_LABELS ? others : [])].slice(0, MOST_LABELS);
  paintLabels(
    pen,
    scene,
    named.map((node) => [node, ...spots[node], radiusOf(node)]),
    width,
  );
}

function paintLinks(pen, links, spots) {
  for (const { ends, kind, width } of links) {
    [pen.strokeStyle, pen.lineWidth] = [COLOURS[kind], width];
    pen.setLineDash(kind === "direct" ? [9, 5] : []);
    pen.beginPath();
    pen.moveTo(...spots[ends[0]]);
    pen.lineTo(...spots[ends[1]]);
    pen.stroke();
  }
  pen.setLineDash([]);
}

/** Above its node or below it. One that would cover an earlier label is left out. */
function paintLabels(pen, scene, named, width) {
  const taken = named
    .filter(([node]) => scene.isHub[node])
    .map(([, x, y]) => ({ x, y: y + 4, half: 6 }));
  [pen.textAlign, pen.lineWidth, pen.lineJoin] = ["center", 3, "round"];
  for (const [node, centre, y, radius] of named) {
    const name = scene.nameOf(node);
    const text = name.length > 22 ? `${name.slice(0, 21)}…` : name;
    pen.font = scene.isHub[node] ? "700 13px system-ui, sans-serif" : "11px system-ui, sans-serif";
    const half = pen.measureText(text).width / 2 + 2;
    const x = Math.min(width - half, Math.max(half, centre));
    const isFree = (line) =>
      !taken.some((box) => Math.abs(box.x - x) < box.half + half && Math.abs(box.y - line) < 13);
    const line = [y - radius - 4, y + radius + 12].find(isFree);
    if (line === undefined) continue;
    taken.push({ x, y: line, half });
    pen.fillStyle = scene.isHub[node] ? INK : FAINT;
    pen.strokeText(text, x, line);
    pen.fillText(text, x, line);
  }
}
