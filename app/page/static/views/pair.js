// Two designs side by side.

import { get } from "../api.js";
import { figures, fill, h } from "../dom.js";
import { costCard, loadCard, namesIn } from "../drawing/bars.js";
import { networkMap } from "../drawing/map.js";
import { badge, modelInWords, number, objectiveName, percent } from "../words.js";

export async function pairView(element, { ids, signal }) {
  const [one, other] = await Promise.all(ids.map((id) => designOf(id, signal)));
  fill(element, h("h1", "Side by side"), h(".halves", sideOf(one, other), sideOf(other, one)));
}

async function designOf(id, signal) {
  const job = await get(`jobs/${id}`, signal);
  const hasNetwork = job.objective != null && job.state !== "failed";
  const [layout, result] = await Promise.all([
    get(`instances/${job.instance_id}/layout`, signal),
    hasNetwork && get(`jobs/${id}/result`, signal),
  ]);
  return { job, layout, result };
}

function sideOf({ job, layout, result }, other) {
  const head = h(
    ".stack.tight",
    h("h2", h("a", { href: `#/jobs/${job.id}` }, job.name ?? "Untitled job")),
    h(".row", badge(job), h("span.faint.small", modelInWords(job.model))),
  );
  if (!result) return h("section.card.stack", head, h("p.faint", "This job has no network."));
  const [map, nameOf] = [networkMap(layout), namesIn(layout)];
  const isComparable = other.result?.objective && other.job.model.objective === job.model.objective;
  const change = (result.objective - other.result?.objective) / Math.abs(other.result?.objective);
  const own = result.hubs.filter((hub) => !other.result?.hubs?.includes(hub));
  map.show(result);
  return h(
    ".stack",
    h(
      "section.card.stack",
      head,
      figures([
        [objectiveName(job.model), number(result.objective)],
        isComparable && ["Against the other", `${change > 0 ? "+" : ""}${percent(change, 2)}`],
        ["Hubs", number(result.hubs.length)],
      ]),
      map.element,
      h(
        "p",
        own.length
          ? `Hubs only here: ${own.map(nameOf).join(", ")}.`
          : "The other has all of these hubs too.",
      ),
    ),
    costCard(result),
    loadCard(result, nameOf),
  );
}

/** Check boxes for jobs, and the button that opens the two that are ticked. */
export function pairPicker() {
  const ticked = new Set();
  const button = h(
    "button",
    { disabled: true, onclick: () => (location.hash = `#/jobs/${[...ticked].join("/beside/")}`) },
    "Show two side by side",
  );
  function box(id, name) {
    const onchange = () => {
      if (!ticked.delete(id)) ticked.add(id);
      button.disabled = ticked.size !== 2;
    };
    return h("input", {
      type: "checkbox",
      checked: ticked.has(id),
      "aria-label": `Pick ${name}`,
      onchange,
    });
  }
  return { button, box };
}
