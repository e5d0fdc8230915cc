// One run: its answer first, then the tools to question it, and last its proof.

import { download, get, getLayout, post } from "../api.js";
import { action, button, card, fill, foldable, h, keepingFocus } from "../dom.js";
import { networkMap } from "../drawing/map.js";
import { select } from "../form/controls.js";
import { forgetDraft } from "../form/draft.js";
import { assumptionsOf, leadOf, tableCard } from "../parts/brief.js";
import { renamable } from "../parts/title.js";
import { deleteButton, exportButton, reportButtons } from "../parts/tools.js";
import { COMPILING, follow, searchOf } from "../result/progress.js";
import { routeFinder } from "../result/route-finder.js";
import { whatIf } from "../result/what-if.js";
import { badge, hasNetwork, isUnfinished, modelInWords, nameOfJob } from "../words.js";

const WAITING = {
  queued: "The run waits for a worker.",
  running: "Looking for a first network.",
  canceled: "The run was stopped before it had a network.",
};

const waitingOf = (job) => (job.compiling ? COMPILING : WAITING[job.state]);

export async function jobView(element, { ids: [id], query, signal }) {
  const job = await get(`jobs/${id}`, signal);
  const layout = await getLayout(`instances/${job.instance_id}`, signal);
  const map = networkMap(layout, { choose });
  const [trial, finder] = [whatIf(job, map, choose), routeFinder(job, layout, map)];
  const [status, tools, lead] = [h(".row", { role: "status" }), h(".row"), h(".card.stack")];
  const [search, choices, tables, details] = [h(".stack"), h(".row"), h(".halves"), h(".stack")];
  const shown = {
    against: query.get("against") ?? (job.based_on ? "before" : "today"),
    scenario: Number(query.get("scenario")) || 0,
  };
  let [brief, briefed, shownState, turn] = [null, null, null, 0];

  function choose(place) {
    map.mark(place);
    trial.select(place);
  }

  const placeButton = (name, place) =>
    button(
      name,
      () => {
        choose(place);
        map.element.scrollIntoView({ block: "nearest" });
      },
      "button.link",
    );

  async function showBrief() {
    const own = ++turn;
    const wanted = shown.scenario
      ? `scenario=${shown.scenario}`
      : new URLSearchParams({ against: shown.against });
    const latest = await get(`jobs/${id}/brief?${wanted}`, signal);
    if (own !== turn) return;
    brief = latest;
    map.show(brief.scene);
    trial.show(brief.scene);
    finder.show(brief.scene, brief.scenarios[shown.scenario - 1]);
    finder.element.hidden = !brief.scene;
    fill(lead, leadOf(brief), originOf(job));
    keepingFocus(choices, () => fill(choices, choicesOf(job, brief, shown, change)));
    fill(
      tables,
      brief.tables.map((one) =>
        tableCard(one, map.places.byId.has(one.rows[0]?.subject) && placeButton),
      ),
    );
  }

  function forgetBrief() {
    brief = null;
    fill(tables);
    map.show();
  }

  function change(name, value) {
    shown[name] = value;
    const own = new URLSearchParams(value ? { [name]: value } : {});
    history.replaceState(null, "", `#/jobs/${id}${own.size ? `?${own}` : ""}`);
    showBrief().catch((error) => signal.aborted || fill(lead, h("p.notice.bad", error.message)));
  }

  async function refresh(points) {
    Object.assign(job, await get(`jobs/${id}`, signal));
    const news = `${job.objective} ${job.state}`;
    if (job.error) fill(lead, h("p.notice.bad", job.error), originOf(job));
    else if (!job.status) fill(lead, h("p.faint", waitingOf(job)), originOf(job));
    else if (news !== briefed) await showBrief();
    if (job.error) forgetBrief();
    briefed = job.status && news;
    const state = `${job.state} ${Boolean(job.status)}`;
    if (state !== shownState) {
      fill(status, badge(job.verdict), h("span.faint", modelInWords(job.model, layout.units)));
      keepingFocus(tools, () => fill(tools, toolsOf(job, brief)));
    }
    shownState = state;
    const progress = searchOf(job, points, layout.units?.money);
    fill(search, isUnfinished(job) && hasNetwork(job) && card("The search goes on", progress));
    if (!isUnfinished(job) && brief) fill(details, detailsOf(job, brief, layout, progress, shown));
    return isUnfinished(job);
  }

  const title = renamable(`jobs/${id}`, job, (name) => h("h1", nameOfJob({ name })));
  fill(
    element,
    h(".row.apart", h(".stack.tight", title, status), tools),
    lead,
    search,
    h(
      ".columns",
      h("section.card.stack", h(".row.apart", h("h2", "Map"), choices), map.element),
      h(".stack", trial.element, finder.element),
    ),
    tables,
    details,
  );
  await follow(id, signal, refresh);
}

function toolsOf(job, brief) {
  return [
    isUnfinished(job)
      ? action("Stop and keep the best", () => post(`jobs/${job.id}/cancel`), "button.primary")
      : brief && reportButtons("jobs", job),
    h("a.button", { href: `#/networks/${job.instance_id}?job=${job.id}` }, "Edit the data"),
    h(
      "a.button",
      { href: `#/?job=${job.id}`, onclick: () => forgetDraft(`job=${job.id}`) },
      "Change or study",
    ),
    job.study_id
      ? h("a.button", { href: `#/studies/${job.study_id}` }, "Its study")
      : deleteButton("jobs", job, "Delete this run and its result?"),
  ];
}

function originOf({ id, based_on, changes }) {
  if (!based_on) return null;
  return h(
    ".stack.tight",
    h("h2.small", "What was changed"),
    changes.length
      ? h(
          "ul.changes",
          changes.map((text) => h("li", text)),
        )
      : h("p", "Nothing."),
    h(
      ".row.links",
      h("a", { href: `#/jobs/${based_on}` }, "Open the run before"),
      h("a", { href: `#/jobs/${based_on}/beside/${id}` }, "See both side by side"),
    ),
  );
}

function choicesOf(job, brief, shown, change) {
  const labelled = (label, name, options) =>
    h(
      "label.row",
      label,
      select(options, shown[name], (value) => change(name, value), { "aria-label": label }),
    );
  const rivals = [
    ["before", "the run before"],
    ["today", "today"],
  ];
  const scenarios = brief.scenarios.map((label, place) => [place + 1, label]);
  return [
    job.based_on &&
      brief.has_today &&
      brief.scene &&
      !(shown.against === "before" && brief.against === "today") &&
      labelled("Compared with", "against", rivals),
    scenarios.length > 0 &&
      labelled("Scenario", "scenario", [[0, "Mean of all scenarios"], ...scenarios]),
  ];
}

function detailsOf(job, brief, { basis }, progress, shown) {
  const files = h(
    ".row",
    exportButton("jobs", job, "Routes as CSV", "csv"),
    action("Map as SVG", () =>
      download(
        `jobs/${job.id}/export?${new URLSearchParams({ format: "svg", against: shown.against })}`,
      ),
    ),
    basis === "lat/lon" && exportButton("jobs", job, "GeoJSON", "geojson"),
    action("JSON", () => download(`jobs/${job.id}/result`, `result-${job.id.slice(-8)}.json`)),
  );
  return h(
    ".card.stack",
    foldable("Assumptions", assumptionsOf(brief)),
    foldable("Proof and search", h("p", brief.proof.join(" ")), progress),
    foldable("More downloads", files),
  );
}
