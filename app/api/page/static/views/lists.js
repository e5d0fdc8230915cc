// Jobs and studies, newest first.

import { get, keepUp, pause } from "../api.js";
import { fill, h, keepingFocus, table } from "../dom.js";
import { badge, isUnfinished, moment, number, percent, seconds } from "../words.js";
import { pairPicker } from "./pair.js";

const PAGE_SIZE = 50;
const REFRESH_MILLISECONDS = 2000;
const CREATED = ["Submitted", ({ created_at }) => h("span.faint", moment(created_at))];

export function jobsView(element, context) {
  const { button, box } = pairPicker();
  const nameOf = ({ name }) => name ?? "Untitled job";
  return listView(
    element,
    context,
    { title: "Jobs", route: "jobs", filters: { study: "none" }, tools: button },
    [
      ["Pick", (job) => job.objective != null && box(job.id, nameOf(job))],
      ["Job", (job) => h("a", { href: `#/jobs/${job.id}` }, nameOf(job))],
      ["State", badge],
      ["Objective", ({ objective }) => number(objective), true],
      ["Gap", ({ gap }) => percent(gap, 2), true],
      ["Time", (job) => seconds(job.seconds), true],
      CREATED,
    ],
  );
}

export function studiesView(element, context) {
  return listView(element, context, { title: "Studies", route: "studies" }, [
    ["Study", ({ id, name }) => h("a", { href: `#/studies/${id}` }, name ?? "Untitled study")],
    ["Question", ({ type }) => type],
    ["State", badge],
    ["Jobs ended", ({ jobs_ended, job_count }) => `${jobs_ended} of ${job_count}`, true],
    CREATED,
  ]);
}

function listView(element, { query, signal }, { title, route, filters, tools }, columns) {
  const [list, cursor] = [h(".card.stack"), query.get("cursor")];
  const search = new URLSearchParams({ limit: PAGE_SIZE, ...filters, ...(cursor && { cursor }) });
  return keepUp(signal, async () => {
    const { items, next_cursor } = await get(`${route}?${search}`, signal);
    if (!list.isConnected)
      fill(element, h(".row.apart", h("h1", title), items.length > 1 && tools), list);
    keepingFocus(list, () =>
      fill(
        list,
        items.length
          ? table(columns, items)
          : h(
              "p.faint",
              `There are no ${route} yet. `,
              h("a", { href: "#/" }, "Design a network"),
              ".",
            ),
        next_cursor &&
          h(".row", h("a.button", { href: `#/${route}?cursor=${next_cursor}` }, "Older")),
      ),
    );
    return items.some(isUnfinished) && pause(REFRESH_MILLISECONDS).then(() => true);
  });
}
