// The parts of a result that are shown as bars.

import { card, h } from "../dom.js";
import { number, percent, plural } from "../words.js";

const PARTS = {
  fixed: "Hubs",
  collection: "To hubs",
  transfer: "Between hubs",
  distribution: "From hubs",
  handling: "Handling",
  direct: "Direct",
};
// Most models have none of these.
const OPTIONAL_PARTS = ["handling", "direct"];
const FULL = 0.995;
const MOST_OPEN_BARS = 12;

function bar(name, text, share, isFull) {
  const length = h(isFull ? ".full" : "div");
  length.style.width = `${100 * Math.min(1, share || 0)}%`;
  return h(
    "div",
    h(".row.apart", h("span", name), h("span.faint.small", text)),
    h(".track", length),
  );
}

export function costCard({ breakdown }) {
  const parts = Object.entries(PARTS).filter(
    ([part]) => breakdown[part] || !OPTIONAL_PARTS.includes(part),
  );
  const total = parts.reduce((sum, [part]) => sum + breakdown[part], 0) || 1;
  const barOf = ([part, name]) =>
    bar(
      name,
      `${number(breakdown[part])} · ${percent(breakdown[part] / total, 0)}`,
      breakdown[part] / total,
    );
  return card("Costs", h(".bars", parts.map(barOf)));
}

export function loadCard({ hubs, hub_loads }, nameOf, title = "Hub loads") {
  if (!hub_loads?.length)
    return card("Hubs", h("p", hubs.map(nameOf).join(", ") || "No hub pays for itself."));
  const most = Math.max(...hub_loads.map(({ load }) => load));
  const barOf = ({ hub, load, capacity, size }) => {
    const name = size == null ? nameOf(hub) : `${nameOf(hub)} (${size})`;
    if (capacity == null) return bar(name, number(load), load / most);
    const isFull = load >= FULL * capacity;
    return bar(
      name,
      `${number(load)} of ${number(capacity)} · ${isFull ? "full" : percent(load / capacity, 0)}`,
      load / capacity,
      isFull,
    );
  };
  const bars = hub_loads.map(barOf);
  const rest = bars.splice(MOST_OPEN_BARS);
  const more = h("details", h("summary", `${rest.length} more`), h(".bars", rest));
  return card(title, h(".bars", bars), rest.length > 0 && more);
}

/** For each leg with a vehicle. A bar is the mean fill. */
export function tripCard({ links }) {
  const bars = Object.entries(PARTS).flatMap(([leg, name]) => {
    const own = (links ?? []).filter((link) => link.leg === leg && link.trips);
    const trips = own.reduce((sum, link) => sum + link.trips, 0);
    const fill = own.reduce((sum, link) => sum + link.trips * link.fill, 0) / trips;
    return trips ? bar(name, `${plural(trips, "trip")} · ${percent(fill, 0)} full`, fill) : [];
  });
  return bars.length > 0 && card("Trips", h(".bars", bars));
}

export function classCard({ classes }) {
  const barOf = ({ name, served_share, revenue }) =>
    bar(name, `${percent(served_share, 0)} carried · earns ${number(revenue)}`, served_share);
  return classes && card("Classes of demand", h(".bars", classes.map(barOf)));
}

export function namesIn({ nodes }) {
  const names = new Map(nodes.map(({ id, name }) => [id, name ?? id]));
  return (id) => names.get(id);
}
