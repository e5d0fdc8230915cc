// A network on a canvas that can be zoomed, dragged and pointed at.

import { fill, h } from "../dom.js";
import { plural } from "../words.js";
import { paint, sceneOf } from "./scene.js";

const MARGIN = 30;
const MOST_ZOOM = 200;
const NODE_REACH = 12;
const LINK_REACH = 4;
const KEY_HELP = "Arrows move it, plus and minus zoom, and Enter names each hub.";
// While the map moves it draws only its widest links, and all once it has rested this long.
const REST_MILLISECONDS = 180;

export function networkMap(layout) {
  const canvas = h("canvas", { tabindex: 0, role: "img" });
  const tip = h(".tip", { hidden: true, role: "status" });
  const legend = h(".row.legend.faint.small", legendOf(layout, []));
  const extent = [0, 1].map((axis) => Math.max(1e-9, ...layout.points.map((point) => point[axis])));
  let [scene, zoom, centre, pointed, dragged] = [
    sceneOf(layout, {}),
    1,
    extent.map((size) => size / 2),
    -1,
    null,
  ];
  let [frame, resting, spots] = [0, 0, []];

  const middle = () => [canvas.clientWidth / 2, canvas.clientHeight / 2];
  const scale = () =>
    2 * zoom * Math.min(...middle().map((half, axis) => (half - MARGIN) / extent[axis]));

  function draw(isMoving) {
    cancelAnimationFrame(frame);
    clearTimeout(resting);
    if (isMoving) resting = setTimeout(draw, REST_MILLISECONDS);
    frame = requestAnimationFrame(() => {
      const [[x, y], unit] = [middle(), scale()];
      spots = layout.points.map(([east, north]) => [
        x + (east - centre[0]) * unit,
        y - (north - centre[1]) * unit,
      ]);
      canvas.style.touchAction = zoom > 1 ? "none" : "pan-y";
      paint(canvas, scene, spots, { pointed, isMoving, zoom });
    });
  }

  function moveBy(right, down) {
    const unit = scale();
    centre = [centre[0] - right / unit, centre[1] + down / unit].map((value, axis) =>
      Math.min(extent[axis], Math.max(0, value)),
    );
    tip.hidden = true;
    draw(true);
  }

  function zoomBy(factor, [x, y] = middle()) {
    const before = zoom;
    zoom = Math.min(MOST_ZOOM, Math.max(1, zoom * factor));
    if (zoom === 1) centre = extent.map((size) => size / 2);
    const shift = zoom === 1 ? 0 : 1 - zoom / before;
    moveBy((x - middle()[0]) * shift, (y - middle()[1]) * shift);
  }

  function pointAt(x, y) {
    const distances = spots.map(
      ([sx, sy], node) => Math.hypot(sx - x, sy - y) - 4 * scene.isHub[node],
    );
    const nearest = Math.min(...distances);
    const node = nearest < NODE_REACH ? distances.indexOf(nearest) : -1;
    const link =
      node < 0 &&
      scene.links.find(({ ends }) => distanceTo(x, y, spots[ends[0]], spots[ends[1]]) < LINK_REACH);
    tell(node, node >= 0 ? scene.about(node) : link && scene.aboutLink(link), x, y);
  }

  function tell(node, text, x, y) {
    tip.hidden = !text;
    tip.textContent = text || "";
    tip.style.left = `${Math.max(4, Math.min(x + 14, canvas.clientWidth - tip.offsetWidth - 4))}px`;
    tip.style.top = `${Math.max(4, Math.min(y + 14, canvas.clientHeight - tip.offsetHeight - 4))}px`;
    if (node !== pointed) draw(true);
    pointed = node;
  }

  function pointAtNextHub() {
    const node = Math.max(scene.isHub.indexOf(true, pointed + 1), scene.isHub.indexOf(true));
    if (node >= 0) tell(node, scene.about(node), ...spots[node]);
  }

  const keys = {
    "+": () => zoomBy(1.5),
    "=": () => zoomBy(1.5),
    "-": () => zoomBy(1 / 1.5),
    ArrowLeft: () => moveBy(60, 0),
    ArrowRight: () => moveBy(-60, 0),
    ArrowUp: () => moveBy(0, 60),
    ArrowDown: () => moveBy(0, -60),
    Enter: pointAtNextHub,
    Escape: () => tell(-1),
  };
  canvas.addEventListener("keydown", (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  });
  // The wheel scrolls the page until the map has been clicked.
  canvas.addEventListener(
    "wheel",
    (event) => {
      if (!event.ctrlKey && document.activeElement !== canvas) return;
      event.preventDefault();
      zoomBy(event.deltaY < 0 ? 1.2 : 1 / 1.2, [event.offsetX, event.offsetY]);
    },
    { passive: false },
  );
  canvas.addEventListener("dblclick", (event) => zoomBy(2, [event.offsetX, event.offsetY]));
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    dragged = event;
    pointAt(event.offsetX, event.offsetY);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!dragged) return pointAt(event.offsetX, event.offsetY);
    if (event.pointerId !== dragged.pointerId) return;
    moveBy(event.clientX - dragged.clientX, event.clientY - dragged.clientY);
    dragged = event;
  });
  canvas.addEventListener("lostpointercapture", () => (dragged = null));
  canvas.addEventListener("mouseleave", () => tell(-1));
  new ResizeObserver(() => draw()).observe(canvas);

  const button = (text, label, factor) =>
    h("button", { "aria-label": label, title: label, onclick: () => zoomBy(factor) }, text);
  const element = h(
    ".stack.tight",
    h(".map", canvas, tip),
    h(
      ".row.apart",
      legend,
      h(
        ".row.zoom",
        button("+", "Zoom in", 1.5),
        button("−", "Zoom out", 1 / 1.5),
        button("Fit", "Show all", 0),
      ),
    ),
  );

  function show(network) {
    scene = sceneOf(layout, network);
    fill(legend, legendOf(layout, scene.links));
    const content = `${plural(layout.nodes.length, "place")} and ${plural(network.hubs.length, "hub")}`;
    canvas.ariaLabel = `Map of ${content}. ${KEY_HELP}`;
    draw();
  }
  return { element, show };
}

function legendOf({ basis }, links) {
  return [
    h("span.key.trunk", "between hubs"),
    h("span.key.spoke", "to and from hubs"),
    links.some(({ kind }) => kind === "direct") && h("span.key.direct", "direct"),
    h("span", "Wider lines carry more flow."),
    basis === "distances" && h("span", "Laid out from the distances."),
  ];
}

function distanceTo(x, y, [x1, y1], [x2, y2]) {
  const [dx, dy] = [x2 - x1, y2 - y1];
  const along = Math.min(
    1,
    Math.max(0, ((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy || 1)),
  );
  return Math.hypot(x1 + along * dx - x, y1 + along * dy - y);
}
