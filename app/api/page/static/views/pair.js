// Two designs side by side.

import { get } from "../api.js";
import { figures, fill, h } from "../dom.js";
import { costCard, loadCard, namesIn, tripCard } from "../drawing/bars.js";
import { networkMap } from "../drawing/map.js";
import { badge, modelInWords, number, objectiveName, overflow, percent } from "../words.js";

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

/** A mean leaves out the draws that overflow, and a job that was stopped has run on fewer. */
function areComparable(...designs) {
  const agree = (part) => new Set(designs.map((one) => JSON.stringify(part(one)))).size === 1;
  const drawsOf = ({ result: { sampling } }) => [sampling?.first_draw, sampling?.evaluations];
  return (
    agree(({ job }) => job.model.objective) &&
    !designs.some(({ result }) => result.sampling?.misfit_share) &&
    (agree(drawsOf) || !agree(({ job }) => job.model.uncertainty))
  );
}

function sideOf({ job, layout, result }, other) {
  const head = h(
    ".stack.tight",
    h("h2", h("a", { href: `#/jobs/${job.id}` }, job.name ?? "Untitled job")),
    h(".row", badge(job), h("span.faint.small", modelInWords(job.model))),
  );
  if (!result) return h("section.card.stack", head, h("p.faint", "This job has no network."));
  const [map, nameOf] = [networkMap(layout), namesIn(layout)];
  const isComparable = other.result?.objective && areComparable({ job, result }, other);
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
        result.sampling && ["Draws that overflow", overflow(result.sampling.misfit_share)],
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
    tripCard(result),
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
