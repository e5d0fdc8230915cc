// One job: its progress while it runs, and its network.

import { download, eventsOf, get, keepUp, pause, post, remove } from "../api.js";
import { action, card, figures, fill, h, keepingFocus } from "../dom.js";
import { classCard, costCard, loadCard, namesIn, tripCard } from "../drawing/bars.js";
import { convergence } from "../drawing/convergence.js";
import { networkMap } from "../drawing/map.js";
import { select } from "../form/controls.js";
import {
  badge,
  isUnfinished,
  modelInWords,
  number,
  objectiveName,
  overflow,
  percent,
  savingInWords,
  seconds,
  withUnit,
} from "../words.js";

const STOPS = {
  time_limit: "The time limit ended the search. This is the best network that it found.",
  memory_limit: "The memory limit ended the search. This is the best network that it found.",
  canceled: "The search was stopped. This is the best network that it found.",
};

export async function jobView(element, { ids: [id], query, signal }) {
  let job = await get(`jobs/${id}`, signal);
  const layout = await get(`instances/${job.instance_id}/layout`, signal);
  const [map, nameOf] = [networkMap(layout), namesIn(layout)];
  const [head, notes, numbers, picker, bars, curve] = [
    h(".row.apart"),
    h(".stack"),
    h(".card"),
    h("div"),
    h(".stack"),
    h(".stack.tight"),
  ];
  const network = h(
    ".columns",
    { hidden: true },
    h(
      ".stack",
      h("section.card.stack", h(".row.apart", h("h2", "Network"), picker), map.element),
      downloads(id, layout),
    ),
    h(".stack", card("Convergence", curve), bars),
  );
  let [result, scenario, shownState] = [null, Number(query.get("scenario")) || 0, null];
  fill(element, head, notes, numbers, network);

  async function showNetwork() {
    const [whole, chosen] = [result, scenario];
    const own = whole.scenarios?.[chosen - 1];
    const shown = own
      ? { ...whole, ...own, ...(await get(`jobs/${id}/scenarios/${chosen}`, signal)) }
      : whole;
    if (whole !== result || chosen !== scenario) return;
    const title = own
      ? undefined
      : whole.sampling
        ? "Loads on a usual day"
        : job.model.uncertainty
          ? "Highest hub loads"
          : undefined;
    network.hidden = false;
    map.show(shown);
    fill(bars, loadCard(shown, nameOf, title), costCard(shown), tripCard(shown), classCard(shown));
  }

  function chooseScenario(number) {
    scenario = number;
    history.replaceState(null, "", `#/jobs/${id}${number ? `?scenario=${number}` : ""}`);
    showNetwork().catch((error) => fill(bars, h("p.notice.bad", error.message)));
  }

  async function refresh() {
    job = await get(`jobs/${id}`, signal);
    const isNews = job.objective !== result?.objective || !isUnfinished(job);
    if (job.status && job.state !== "failed" && isNews) {
      result = await get(`jobs/${id}/result`, signal);
      keepingFocus(picker, () => fill(picker, scenarioPicker(result, scenario, chooseScenario)));
      if (result.hubs) await showNetwork();
    }
    network.hidden ||= job.state === "failed";
    if (job.state !== shownState) keepingFocus(head, () => fill(head, headOf(job)));
    shownState = job.state;
    fill(notes, notesOf(job, result, layout.units));
    numbers.hidden = network.hidden;
    fill(numbers, figuresOf(job, result, layout.units));
  }

  await keepUp(signal, async () => {
    const points = [];
    let earlier = 0;
    for await (const events of eventsOf(id, signal)) {
      for (const event of events) {
        // Each attempt counts its seconds from 0.
        if (event.kind === "progress") points.push({ ...event, seconds: earlier + event.seconds });
        else earlier = points.at(-1)?.seconds ?? 0;
      }
      fill(curve, convergence(points));
      await refresh();
    }
    return isUnfinished(job) && pause(1000).then(() => true);
  });
}

function headOf(job) {
  const erase = async () => {
    if (!confirm("Delete this job and its result?")) return;
    await remove(`jobs/${job.id}`);
    location.hash = "#/jobs";
  };
  return [
    h(
      ".stack.tight",
      h("h1", job.name ?? "Untitled job"),
      h(".row", { role: "status" }, badge(job), h("span.faint", modelInWords(job.model))),
    ),
    h(
      ".row",
      isUnfinished(job) &&
        action("Stop and keep the best", () => post(`jobs/${job.id}/cancel`), "button.primary"),
      h("a.button", { href: `#/?job=${job.id}` }, "Change or study"),
      job.study_id
        ? h("a.button", { href: `#/studies/${job.study_id}` }, "Its study")
        : action("Delete", erase, "button.quiet"),
    ),
  ];
}

function notesOf(job, result, units) {
  if (job.error) return h("p.notice.bad", job.error);
  if (!result) {
    const words = {
      queued: "The job waits for a worker.",
      running:
        "Looking for a first network. After an install, the solver first compiles for about a minute.",
    };
    return h("p.card.faint", words[job.state] ?? "The job was stopped before it had a network.");
  }
  return [
    result.reason && h("p.notice.bad", result.reason),
    result.hubs && result.stopped_by && h("p.notice", STOPS[result.stopped_by]),
    result.baseline && h("p.card", savingInWords(result.baseline, units?.money)),
    result.warnings.map((warning) => h("p.notice", warning)),
  ];
}

function figuresOf(job, result, units) {
  const { sampling, worst_case, hubs, summary } = result ?? {};
  const time = (name, value) => value != null && [name, withUnit(value, units?.time)];
  return figures([
    [objectiveName(job.model), number(job.objective)],
    worst_case && ["On a usual day", number(worst_case.nominal_objective)],
    [sampling ? "Optimistic limit" : "Nothing beats", number(job.bound)],
    ["Gap", percent(job.gap, 2)],
    sampling?.misfit_share && ["Draws that overflow", overflow(sampling.misfit_share)],
    ["Hubs", number(hubs?.length)],
    job.model.direct && ["Sent direct", percent(summary?.direct)],
    time("Mean transit time", summary?.mean_transit_time),
    time("Longest transit time", summary?.longest_transit_time),
    time("Promised", job.model.max_transit_time),
    ["Solving time", seconds(job.seconds)],
    job.checking_seconds >= 1 && ["Checking time", seconds(job.checking_seconds)],
  ]);
}

function scenarioPicker({ scenarios }, chosen, choose) {
  const optionOf = ({ name, probability, objective }, place) => [
    place + 1,
    `${name ?? place + 1} · ${percent(probability, 0)} · ${number(objective)}`,
  ];
  return (
    scenarios &&
    select([[0, "Mean of all scenarios"], ...scenarios.map(optionOf)], chosen, choose, {
      "aria-label": "Scenario",
    })
  );
}

function downloads(id, layout) {
  const exported = (label, format) =>
    action(label, () => download(`jobs/${id}/export?format=${format}`));
  return card(
    "Download",
    h(
      ".row",
      exported("Workbook", "xlsx"),
      exported("Routes as CSV", "csv"),
      exported("Map as SVG", "svg"),
      layout.basis === "lat/lon" && exported("GeoJSON", "geojson"),
      action("JSON", () => download(`jobs/${id}/result`, `result-${id.slice(-8)}.json`)),
    ),
  );
}
