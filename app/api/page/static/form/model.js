// The model and the solver, in plain words.

import { h } from "../dom.js";
import { carrierRules, listing, plural } from "../words.js";
import {
  choiceField,
  group,
  listField,
  nodesField,
  numberField,
  selectField,
  textField,
} from "./controls.js";
import { uncertaintyFields } from "./uncertainty.js";

export function modelFields(model) {
  const rules = carrierRules(model.value);
  return group(
    model,
    choiceField(
      model.at("objective"),
      "Aim",
      [
        ["cost", "Least cost", "All demand is carried."],
        ["profit", "Most profit", "Only what pays is carried."],
      ],
      { choose: (objective) => chooseObjective(model, objective) },
    ),
    model.value.objective === "profit" && classFields(model.at("demand_classes")),
    choiceField(model.at("allocation"), "Routing", [
      ["single", "One hub for each place", "It sends and receives through that hub."],
      ["multiple", "Any hub for each flow", "Each pair of places takes its best route."],
    ]),
    hubFields(model.at("hubs")),
    assignmentFields(model.at("assignments")),
    rules.length > 0 && h("p.faint.small", `The request also has ${listing(rules)}.`),
    uncertaintyFields(model),
  );
}

function chooseObjective(model, objective) {
  const isProfit = objective === "profit";
  model.at("demand_classes").value = isProfit
    ? [{ name: "all", share: 1, revenue: { per_distance: 3 } }]
    : undefined;
  if (isProfit) model.at("allocation").value = "multiple";
  model.at("objective").reshape(objective);
}

function classFields(classes) {
  const controlsOf = (entry) => [
    textField(entry.at("name"), "Class of demand"),
    numberField(entry.at(entry.value.demand ? "demand" : "share"), "Share of all demand", {
      inPercent: true,
    }),
    Array.isArray(entry.value.revenue)
      ? numberField(entry.at("revenue"), "Revenue")
      : [
          numberField(entry.at("revenue", "per_unit"), "Revenue for each unit", { usual: 0 }),
          numberField(entry.at("revenue", "per_distance"), "Plus, by direct distance", {
            usual: 0,
          }),
        ],
  ];
  return listField(
    classes,
    "class",
    controlsOf,
    (number) => ({ name: `class ${number}`, share: 0, revenue: {} }),
    { least: 1 },
  );
}

function hubFields(hubs) {
  const { count, exactly, open, closed } = hubs.value ?? {};
  const chosen = exactly ? "given" : count != null ? "count" : "free";
  const starts = {
    free: { open, closed },
    count: { count: Math.min(3, hubs.form.nodes.length), open, closed },
    given: { exactly: [] },
  };
  return group(
    hubs,
    choiceField(
      hubs.at("kind"),
      "Hubs",
      [
        ["free", "As many as pay", "Each must earn its fixed cost."],
        ["count", "A set number", "The best places for that many."],
        ["given", "These hubs", "What a given network costs."],
      ],
      { chosen, choose: (kind) => hubs.reshape(starts[kind]) },
    ),
    h(
      ".fields",
      chosen === "count" && numberField(hubs.at("count"), "Number of hubs"),
      chosen === "free" && [
        numberField(hubs.at("min"), "At least", { usual: "any" }),
        numberField(hubs.at("max"), "At most", { usual: "any" }),
      ],
      chosen === "given" && nodesField(hubs.at("exactly"), "Hubs to evaluate"),
    ),
  );
}

/** The lists of hubs have no controls, so the form says that they are there. */
function assignmentFields(assignments) {
  const lists = ["allowed", "forbidden"].flatMap((kind) => {
    const count = Object.keys(assignments.value?.[kind] ?? {}).length;
    return count ? `${kind} hubs for ${plural(count, "place")}` : [];
  });
  const unit = assignments.form.draft.base.instance.units?.distance;
  const label = `Largest distance to a hub${unit ? ` (${unit})` : ""}`;
  return group(
    assignments,
    h(".fields", numberField(assignments.at("max_distance"), label, { usual: "any" })),
    lists.length > 0 && h("p.faint.small", `The request also lists ${lists.join(" and ")}.`),
  );
}

export function costFields(model) {
  const factor = (leg, label) =>
    numberField(model.at("cost_factors", leg), label, { usual: "as in the network" });
  return h(
    ".fields",
    !model.value.hubs?.exactly && [
      nodesField(model.at("hubs", "open"), "Must be hubs"),
      nodesField(model.at("hubs", "closed"), "Must not be hubs"),
    ],
    selectField(model.at("fixed_costs"), "Fixed costs", [
      [true, "Count them"],
      [false, "Ignore them"],
    ]),
    selectField(model.at("capacity"), "Capacities", [
      [undefined, "As in the network"],
      ["collected", "Limit what a hub collects"],
      ["throughput", "Limit all that passes a hub"],
      ["none", "Ignore them"],
    ]),
    factor("collection", "Cost factor to a hub"),
    factor("transfer", "Cost factor between hubs"),
    factor("distribution", "Cost factor from a hub"),
  );
}

export function solverFields(solver) {
  const chooseMethod = (method) => {
    solver.at("variant").value = undefined;
    solver.at("method").reshape(method);
  };
  return h(
    ".fields",
    { "data-path": solver.path },
    numberField(solver.at("time_limit"), "Time limit in seconds", { usual: 300 }),
    numberField(solver.at("gap"), "Stop at a gap of", { usual: 0.0001, inPercent: true }),
    selectField(
      solver.at("method"),
      "Method",
      [
        ["auto", "Fastest proof"],
        ["heuristic", "Quick, without proof"],
        ["benders", "Published Benders"],
        ["mip", "Formulation on SCIP"],
        ["cp_sat", "Formulation on CP-SAT"],
      ],
      { choose: chooseMethod },
    ),
    solver.value?.method === "benders" && textField(solver.at("variant"), "Variant"),
    numberField(solver.at("threads"), "Threads", { usual: 1 }),
  );
}
