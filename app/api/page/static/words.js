// Numbers, states and models in plain words.

import { h } from "./dom.js";

export function number(value) {
  if (value == null) return "–";
  const size = Math.abs(value);
  if (size >= 1e15 || (size < 1e-4 && size > 0)) return value.toExponential(2);
  const digits =
    size >= 1e4 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: size < 1 ? 3 : 5 };
  return value.toLocaleString("en", digits);
}

export const withUnit = (value, unit) => (unit ? `${number(value)} ${unit}` : number(value));

export const percent = (share, digits = 1) =>
  share == null ? "–" : `${(100 * share).toFixed(digits).replace(/^-(?=[0.]+$)/, "")}%`;

/** A share of draws, never rounded to none. */
export const overflow = (share) => (share > 0 && share < 0.001 ? "under 0.1%" : percent(share));

export const seconds = (value) =>
  value == null ? "–" : `${value.toPrecision(value < 100 ? 2 : 5) * 1} s`;

export const moment = (text) =>
  new Date(text).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

export const plural = (count, noun) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const isUnfinished = ({ state }) => state === "queued" || state === "running";

const BADGES = {
  queued: ["Queued", "busy"],
  running: ["Running", "busy"],
  failed: ["Failed", "bad"],
  canceled: ["Stopped", "plain"],
  succeeded: ["Done", "good"],
  optimal: ["Proved optimal", "good"],
  feasible: ["Not proved", "plain"],
  infeasible: ["Does not fit", "bad"],
  unknown: ["No network", "bad"],
};

/** For a job, a study or a row of one. */
export function badge({ state, status, model, draws, design, case: choice }) {
  // Only the routes of a given design are optimal.
  const isGiven = design || choice === "mean_in_scenarios" || model?.hubs?.exactly;
  if (status === "optimal" && isGiven) return h("span.badge.good", "Best routing");
  const isEstimate = status === "feasible" && (draws || model?.uncertainty?.type === "sampled");
  const [text, tone] =
    state !== "succeeded"
      ? BADGES[state]
      : isEstimate
        ? ["Estimated", "good"]
        : BADGES[status ?? state];
  return h(`span.badge.${tone}`, text);
}

export function objectiveName({ objective, uncertainty }) {
  if (!uncertainty) return objective === "profit" ? "Profit" : "Cost";
  return `${["hose", "budget"].includes(uncertainty.type) ? "Worst-case" : "Mean"} ${objective}`;
}

export function savingInWords({ objective, saving, saving_share, violations }, unit) {
  const money = (amount) => withUnit(amount, unit);
  const today = `today's network, which costs ${money(objective)}`;
  const breaks = violations.length ? ` and breaks ${plural(violations.length, "rule")}` : "";
  if (saving == null) return `Today's network costs ${money(objective)}${breaks}.`;
  if (saving === 0) return `This costs the same as ${today}${breaks}.`;
  const share = saving_share == null ? "" : ` (${percent(Math.abs(saving_share))})`;
  const amount = `${money(Math.abs(saving))}${share}`;
  return `This ${saving > 0 ? `saves ${amount} against` : `costs ${amount} more than`} ${today}${breaks}.`;
}

/** The rules of a model that the form has no controls for. */
export const carrierRules = ({ max_transit_time, direct, vehicles }) =>
  [
    max_transit_time != null && "a promise",
    direct && "direct shipments",
    (vehicles?.trunk || vehicles?.spoke) && "vehicles",
  ].filter(Boolean);

export const listing = (words) => new Intl.ListFormat("en-GB").format(words);

export function modelInWords(model) {
  const { allocation, objective, hubs, capacity, uncertainty } = model;
  const futures = {
    hose: "any pattern of demand",
    budget: "a few things rise",
    scenarios: "scenarios",
    sampled: "random draws",
  };
  return [
    allocation === "single" ? "One hub for each place" : "Any hub for each flow",
    objective === "profit" ? "most profit" : "least cost",
    hubs.exactly ? "given hubs" : hubs.count != null && plural(hubs.count, "hub"),
    capacity !== "none" && "with capacities",
    ...carrierRules(model),
    futures[uncertainty?.type],
  ]
    .filter(Boolean)
    .join(" · ");
}
