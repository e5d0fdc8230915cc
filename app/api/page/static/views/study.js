// One study: its progress, its chart and its table.

import { download, get, getFile, keepUp, post, remove } from "../api.js";
import { action, figures, fill, h, keepingFocus, table } from "../dom.js";
import { SETTINGS } from "../form/question.js";
import { badge, isUnfinished, number, overflow, percent, plural, seconds } from "../words.js";
import { pairPicker } from "./pair.js";

const CASES = {
  best: () => "Best",
  without: ({ node }) => `Without ${node}`,
  with: ({ node }) => `With ${node}`,
  next_best: ({ rank }) => (rank ? `Number ${rank}` : "Next best"),
  mean: () => "Best for the mean",
  mean_in_scenarios: () => "Those hubs in the scenarios",
  foresight: ({ scenario }) => `Foreseeing ${scenario}`,
};
const servedShares = ({ classes }) =>
  classes?.map(({ name, served_share }) => `${name} ${percent(served_share)}`).join(", ");
const limits = ({ sampling }) =>
  sampling && (sampling.lower ?? sampling.upper) != null
    ? `${number(sampling.lower)} to ${number(sampling.upper)}`
    : "–";
const withSize = (hub, sizes) => (Object.hasOwn(sizes ?? {}, hub) ? `${hub} (${sizes[hub]})` : hub);
const PRICE_OF_TIME =
  "The price of time is what each unit of time taken off the promise costs, against the next looser row.";
const amount = (heading, field) => [heading, (row) => number(row[field]), true];
const share = (heading, field) => [heading, (row) => percent(row[field], 2), true];
const COLUMNS = {
  design: ["Design", (row) => row.design],
  model: ["Under", (row) => row.model],
  case: ["Choice", (row) => CASES[row.case](row)],
  probability: share("Probability", "probability"),
  status: ["State", (row) => h("span", { title: row.reason }, badge(row))],
  objective: amount("Objective", "objective"),
  regret: [
    "Regret",
    (row) => number(Math.abs(row.regret_share) < 1e-9 && row.regret != null ? 0 : row.regret),
    true,
  ],
  regret_share: share("Regret in %", "regret_share"),
  price_of_robustness: share("Price of robustness", "price_of_robustness"),
  price_of_time: amount("Price of time", "price_of_time"),
  draws: amount("Draws", "draws"),
  standard_deviation: amount("Standard deviation", "standard_deviation"),
  percentile_5: amount("5th percentile", "percentile_5"),
  median: amount("Median", "median"),
  percentile_95: amount("95th percentile", "percentile_95"),
  overflow_share: ["Overflow", (row) => overflow(row.overflow_share), true],
  seconds: ["Time", (row) => seconds(row.seconds), true],
  benders: [
    "Benders",
    ({ benders }) =>
      benders && `${plural(benders.iterations, "iteration")}, ${plural(benders.cuts, "cut")}`,
  ],
  classes: ["Served", servedShares],
  sampling: ["True mean", limits, true],
  hubs: ["Hubs", (row) => row.hubs?.map((hub) => withSize(hub, row.sizes)).join(", ")],
};

export function studyView(element, { ids: [id], signal }) {
  const [head, progress, rows] = [h(".row.apart"), h(".stack.tight"), h(".stack")];
  const chart = h("img.chart", { alt: "A chart of the table below" });
  const { button, box } = pairPicker();
  const exported = (label, format) =>
    action(label, () => download(`studies/${id}/export?format=${format}`));
  const tools = h(
    ".row",
    button,
    exported("Table as CSV", "csv"),
    exported("Workbook", "xlsx"),
    exported("Chart as SVG", "svg"),
  );
  let [shownState, shownTable] = [null, null];
  signal.addEventListener("abort", () => URL.revokeObjectURL(chart.src));

  return keepUp(signal, async () => {
    const study = await get(`studies/${id}?wait=${shownState ? 1 : 0}`, signal);
    const latestTable = JSON.stringify(study.table);
    if (latestTable !== shownTable && study.table.rows.length) {
      const picture = await getFile(`studies/${id}/export?format=svg`, signal);
      URL.revokeObjectURL(chart.src);
      chart.src = URL.createObjectURL(picture);
      keepingFocus(rows, () => fill(rows, contentOf(study, box)));
    }
    if (!shownState)
      fill(
        element,
        head,
        progress,
        study.table.rows.length > 0 && h(".card.scroll", chart),
        h("section.card.stack", h(".row.apart", h("h2", "Table"), tools), rows),
      );
    if (study.state !== shownState) keepingFocus(head, () => fill(head, headOf(study)));
    [shownState, shownTable] = [study.state, latestTable];
    fill(
      progress,
      study.error && h("p.notice.bad", study.error),
      study.table.warnings.map((warning) => h("p.notice", warning)),
      isUnfinished(study) && [
        h("progress", {
          value: study.jobs_ended,
          max: study.job_count,
          "aria-label": "Jobs that have ended",
        }),
        h("span.faint.small", `${study.jobs_ended} of ${plural(study.job_count, "job")} ended`),
      ],
    );
    return isUnfinished(study);
  });
}

function headOf(study) {
  const erase = async () => {
    if (!confirm("Delete this study and its jobs?")) return;
    await remove(`studies/${study.id}`);
    location.hash = "#/studies";
  };
  const kinds = {
    sweep: "A sweep",
    compare: "A comparison",
    simulate: "A simulation",
    explain: "An explanation",
    value_of_information: "The value of information",
  };
  return [
    h(
      ".stack.tight",
      h("h1", study.name ?? "Untitled study"),
      h(".row", { role: "status" }, badge(study), h("span.faint", kinds[study.type])),
    ),
    h(
      ".row",
      isUnfinished(study) &&
        action("Stop the study", () => post(`studies/${study.id}/cancel`), "button.primary"),
      action("Delete", erase, "button.quiet"),
    ),
  ];
}

function contentOf(study, box) {
  const { rows, value_of_stochastic_solution, value_of_perfect_information } = study.table;
  const reasons = new Set(rows.map(({ reason }) => reason).filter(Boolean));
  return [
    study.type === "value_of_information" &&
      figures([
        ["Value of the stochastic solution", number(value_of_stochastic_solution)],
        ["Value of perfect information", number(value_of_perfect_information)],
      ]),
    table(columnsOf(study, box), rows),
    study.table.columns.includes("price_of_time") && h("p.faint.small", PRICE_OF_TIME),
    [...reasons].map((reason) => h("p.faint.small", reason)),
  ];
}

function columnsOf({ question, table: { columns, rows } }, box) {
  const settings = (question.vary ?? []).map(({ setting }) => [
    SETTINGS[setting]?.[0] ?? setting,
    (row) => String(row.point[setting]),
    true,
  ]);
  const hasGaps =
    columns.includes("gap") && rows.some(({ status, gap }) => status === "feasible" && gap != null);
  return [
    ["Pick", (row) => row.objective != null && box(row.job_id, `row ${rows.indexOf(row) + 1}`)],
    ...settings,
    ...columns.map((name) => COLUMNS[name]).filter(Boolean),
    ...(hasGaps ? [share("Gap", "gap")] : []),
    ["Job", (row) => row.job_id && h("a", { href: `#/jobs/${row.job_id}` }, "Open")],
  ];
}
