// What may differ from the nominal demand and distances.

import { h } from "../dom.js";
import { plural } from "../words.js";
import { choiceField, group, listField, numberField, selectField, textField } from "./controls.js";

const MOST_EDITED_SCENARIOS = 30;
const QUANTITIES = [
  ["demand", "Demand"],
  ["distance", "Distances"],
];
const LAWS = {
  normal: [{ cv: 0.3 }, "Standard deviation"],
  uniform: [{ spread: 0.3 }, "Up or down by at most"],
  poisson: [{ node_spread: 0.3 }, "Swing of each place"],
};

export const lawOf = (distribution) => distribution && { distribution, ...LAWS[distribution][0] };

const seasons = () => [
  { name: "quiet", probability: 0.25, demand: 0.8 },
  { name: "usual", probability: 0.5, demand: 1 },
  { name: "peak", probability: 0.25, demand: 1.4 },
];
const STARTS = {
  hose: () => ({}),
  budget: () => ({ demand: { deviation: 0.5, budget_share: 0.1 } }),
  scenarios: () => ({ scenarios: seasons() }),
  sampled: () => ({ demand: lawOf("normal") }),
};
const FIELDS = {
  hose: hoseFields,
  budget: budgetFields,
  scenarios: scenarioFields,
  sampled: sampledFields,
};

/** Also sets what that kind of uncertainty needs of the model. */
export function chooseUncertainty(model, type) {
  if (type === "hose" || type === "budget") model.at("allocation").value = "multiple";
  if (type === "budget") model.at("capacity").value = "none";
  else if (model.value.uncertainty?.type === "budget") model.at("capacity").value = undefined;
  model.at("uncertainty").reshape(type ? { type, ...STARTS[type]() } : null);
}

export const KINDS = [
  [undefined, "As given", "Demand and distances are known."],
  ["scenarios", "A few scenarios", "The best mean over the futures that you list."],
  ["sampled", "Random variation", "The best mean over many draws."],
  ["hose", "Any pattern of demand", "Only each place's total is known. Plans for the worst."],
  ["budget", "A few things rise", "Some flows or links at once. Ignores capacities."],
];

export function uncertaintyFields(model) {
  const spec = model.at("uncertainty");
  const chosen = spec.value?.type;
  return group(
    spec,
    choiceField(spec.at("type"), "The future", KINDS, {
      chosen,
      choose: (type) => chooseUncertainty(model, type),
    }),
    detailsOfUncertainty(spec),
  );
}

export const detailsOfUncertainty = (spec) => FIELDS[spec.value?.type]?.(spec);

function hoseFields(hose) {
  const hint = "Of what it sends and receives today.";
  return h(
    ".fields",
    numberField(hose.at("scale"), "Each place's total at most", {
      usual: 100,
      inPercent: true,
      hint,
    }),
  );
}

function budgetFields(budget) {
  return QUANTITIES.map(([quantity, name]) => {
    const part = budget.at(quantity);
    const choose = (rises) =>
      part.reshape(rises ? { deviation: 0.5, budget_share: 0.1 } : undefined);
    return h(
      ".fields",
      selectField(
        part,
        name,
        [
          [false, "As given"],
          [true, "May rise"],
        ],
        { chosen: Boolean(part.value), choose },
      ),
      part.value && [
        numberField(part.at("deviation"), "Each by at most", { inPercent: true }),
        part.value.budget != null
          ? numberField(part.at("budget"), "How many at once")
          : numberField(part.at("budget_share"), "How many at once", { inPercent: true }),
      ],
    );
  });
}

export function lawFields(draws) {
  return QUANTITIES.map(([quantity, name]) => {
    const law = draws.at(quantity);
    const chosen = law.value?.distribution;
    const options = [
      [undefined, "As given"],
      ["normal", "Normal"],
      ["uniform", "Uniform"],
    ];
    if (quantity === "demand") options.push(["poisson", "Poisson counts"]);
    return h(
      ".fields",
      selectField(law, name, options, {
        chosen,
        choose: (distribution) => law.reshape(lawOf(distribution)),
      }),
      LAWS[chosen] &&
        numberField(law.at(Object.keys(LAWS[chosen][0])[0]), LAWS[chosen][1], { inPercent: true }),
    );
  });
}

const allocationField = (spec, future) =>
  selectField(spec.at("allocation"), "A place's hub", [
    ["variable", `May differ by ${future}`],
    ["fixed", "Is the same in all"],
  ]);

function scenarioFields(spec) {
  const [listed, generate] = [spec.at("scenarios"), spec.at("generate")];
  const chooseSource = (isDrawn) => {
    listed.value = isDrawn ? undefined : seasons();
    generate.reshape(isDrawn ? { count: 5, demand: lawOf("normal") } : undefined);
  };
  const controlsOf = (entry) => [
    textField(entry.at("name"), "Scenario"),
    numberField(entry.at("probability"), "Probability", { inPercent: true }),
    numberField(entry.at("demand"), "Demand against today", { usual: 100, inPercent: true }),
  ];
  const list = () =>
    listed.value?.length > MOST_EDITED_SCENARIOS
      ? h("p", `${plural(listed.value.length, "scenario")}, as they were given.`)
      : listField(listed, "scenario", controlsOf, () => ({ probability: 0 }), {
          least: 1,
          most: MOST_EDITED_SCENARIOS,
        });
  return [
    h(
      ".fields",
      selectField(
        generate,
        "Scenarios",
        [
          [false, "Listed here"],
          [true, "Drawn at random"],
        ],
        { chosen: Boolean(generate.value), choose: chooseSource },
      ),
      allocationField(spec, "scenario"),
      generate.value && numberField(generate.at("count"), "How many"),
    ),
    generate.value ? lawFields(generate) : list(),
  ];
}

function sampledFields(spec) {
  return [
    lawFields(spec),
    h(
      ".fields",
      allocationField(spec, "draw"),
      numberField(spec.at("sample_size"), "Draws in a sample", { usual: 50 }),
      numberField(spec.at("replications"), "Samples to solve", { usual: 20 }),
      numberField(spec.at("evaluation_size"), "Draws to judge the winner", { usual: 1000 }),
    ),
  ];
}
