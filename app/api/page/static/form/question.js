// One network, or a study.

import { h } from "../dom.js";
import {
  asNumber,
  choiceField,
  field,
  group,
  listField,
  nodesField,
  numberField,
  selectField,
  textField,
} from "./controls.js";
import { KINDS, chooseUncertainty, detailsOfUncertainty, lawFields, lawOf } from "./uncertainty.js";

const AROUND_ONE = [0.6, 0.8, 1, 1.2, 1.4];
const NEAR_ONE = [0.9, 0.95, 1, 1.05, 1.1];
// Each with its words, its first values, and whether an uncertainty and a form have it.
export const SETTINGS = {
  hub_count: ["Number of hubs", [2, 3, 4, 5]],
  transfer: ["Cost factor between hubs", [0.2, 0.4, 0.6, 0.8]],
  demand_scale: ["Scale on demand", AROUND_ONE],
  fixed_cost_scale: ["Scale on fixed costs", AROUND_ONE],
  capacity_scale: ["Scale on capacities", AROUND_ONE],
  handling_cost_scale: ["Scale on handling costs", AROUND_ONE],
  max_distance: ["Largest distance to a hub", [200, 300, 400, 500]],
  max_transit_time: ["Promised transit time", [12, 18, 24, 36, 48], (_, form) => form.hasTimes],
  hose_scale: ["Scale on each place's total", AROUND_ONE, ({ type }) => type === "hose"],
  budget: ["How many rise at once", [0, 5, 10, 20], ({ type }) => type === "budget"],
  deviation: ["How far they rise", [0.25, 0.5, 1], ({ type }) => type === "budget"],
  cv: [
    "Standard deviation",
    [0.1, 0.3, 0.5],
    ({ type, generate }) => type === "sampled" || generate,
  ],
  scenario_count: ["Number of scenarios", [2, 5, 10], ({ generate }) => generate],
  sample_size: ["Draws in a sample", [10, 25, 50], ({ type }) => type === "sampled"],
  "solver.method": ["Method", ["auto", "heuristic"]],
};

/** The values of a promise lie around the model's own. They multiply one that is a table. */
function axisOf(setting, { max_transit_time: promise } = {}) {
  if (setting !== "max_transit_time" || !promise) return { setting, values: SETTINGS[setting][1] };
  const own = Array.isArray(promise) ? 1 : promise;
  return { setting, values: NEAR_ONE.map((multiple) => Number((multiple * own).toPrecision(3))) };
}

const STARTS = {
  sweep: () => ({ vary: [axisOf("hub_count")] }),
  compare: () => ({ models: [{ name: "as above", model: {} }], designs: [] }),
  simulate: () => ({ demand: lawOf("normal"), designs: [] }),
  explain: () => ({}),
  value_of_information: () => ({}),
};
const FIELDS = {
  sweep: sweepFields,
  compare: compareFields,
  simulate: simulateFields,
  explain: explainFields,
};

export function questionFields(question) {
  const chosen = question.value?.type;
  const hasScenarios = question.form.draft.base.model.uncertainty?.type === "scenarios";
  const ofScenarios = [
    "value_of_information",
    "Value of information",
    "What planning for the scenarios saves, and what foresight would.",
  ];
  return group(
    question,
    choiceField(
      question.at("type"),
      "What do you want to know?",
      [
        [undefined, "The best network", "One answer, with proof."],
        ["sweep", "Sweep", "How it changes with one or two settings."],
        ["compare", "Compare", "How designs fare under other models."],
        ["simulate", "Simulate", "How a design holds up on random days."],
        ["explain", "Explain", "What each hub is worth, and what comes next."],
        ...(hasScenarios || chosen === ofScenarios[0] ? [ofScenarios] : []),
      ],
      { chosen, choose: (type) => question.reshape(type && { type, ...STARTS[type]() }) },
    ),
    FIELDS[chosen]?.(question),
  );
}

function sweepFields(question) {
  const { model } = question.form.draft.base;
  const controlsOf = (axis) => {
    const isOffered = ([setting, [, , applies]]) =>
      setting === axis.value.setting || !applies || applies(model.uncertainty ?? {}, question.form);
    const options = Object.entries(SETTINGS)
      .filter(isOffered)
      .map(([setting, [words]]) => [setting, words]);
    const values = axis.at("values");
    const areMultiples =
      axis.value.setting === "max_transit_time" && Array.isArray(model.max_transit_time);
    const input = h("input", { value: values.value.join(", ") });
    input.addEventListener(
      "input",
      () =>
        (values.value = input.value
          .split(/[\s,;]+/)
          .filter(Boolean)
          .map(asNumber)),
    );
    return [
      selectField(axis.at("setting"), "Setting", options, {
        choose: (setting) => axis.reshape(axisOf(setting, model)),
      }),
      field(values.path, "Values", input, areMultiples && "Multiples of each pair's promise."),
    ];
  };
  return listField(question.at("vary"), "setting", controlsOf, () => axisOf("transfer"), {
    least: 1,
    most: 2,
  });
}

function designFields(question) {
  const controlsOf = (design) => [
    textField(design.at("name"), "Design"),
    nodesField(design.at("hubs"), "Its hubs"),
  ];
  const fresh = (number) => ({ name: number === 1 ? "today" : `design ${number}`, hubs: [] });
  return listField(question.at("designs"), "design of your own", controlsOf, fresh);
}

function compareFields(question) {
  const controlsOf = (entry) => {
    const model = entry.at("model");
    const spec = model.at("uncertainty");
    const chosen = spec.value === undefined ? "above" : (spec.value?.type ?? "none");
    const futures = [
      ["above", "As above"],
      ...KINDS.map(([type, words]) => [type ?? "none", words]),
    ];
    const choose = (type) =>
      type === "above"
        ? spec.reshape(undefined)
        : chooseUncertainty(model, type === "none" ? null : type);
    const routings = [
      [undefined, "As above"],
      ["single", "One hub for each place"],
      ["multiple", "Any hub for each flow"],
    ];
    return [
      textField(entry.at("name"), "Model"),
      selectField(spec, "Its future", futures, { chosen, choose }),
      selectField(model.at("allocation"), "Its routing", routings),
      spec.value && h(".stack.wide", detailsOfUncertainty(spec)),
    ];
  };
  const fresh = (number) => ({ name: `model ${number}`, model: {} });
  return [
    listField(question.at("models"), "model", controlsOf, fresh, { least: 1 }),
    designFields(question),
  ];
}

function simulateFields(question) {
  return [
    lawFields(question),
    h(".fields", numberField(question.at("draws"), "Draws", { usual: 1000 })),
    !question.value.designs.length &&
      h("p.faint", "The best hubs of the model above are simulated, unless you add your own."),
    designFields(question),
  ];
}

function explainFields(question) {
  return h(
    ".fields",
    nodesField(question.at("force"), "Also price a hub at"),
    numberField(question.at("next_best"), "Next best hub sets", { usual: 3 }),
  );
}
