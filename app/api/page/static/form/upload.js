// Files in: how they were read, and the options that mend what was ambiguous.

import { download, post, remove } from "../api.js";
import { action, fill, h, keepingFocus, table } from "../dom.js";
import { carrierRules, listing, plural } from "../words.js";
import { field, select } from "./controls.js";

const MOST_FAULTS = 8;
const ROLES = [
  ["demand", "Demand"],
  ["distance", "Distances"],
  ["nodes", "A table of places"],
  ["id", "Ids"],
  ["name", "Names"],
  ["lat", "Latitude"],
  ["lon", "Longitude"],
  ["x", "x"],
  ["y", "y"],
  ["fixed_cost", "Fixed costs"],
  ["handling_cost", "Handling costs"],
  ["capacity", "Capacities"],
  ["candidate", "May be a hub"],
  ["current_hub", "Today's hubs"],
  ["allowed_hubs", "Allowed hubs"],
  ["forbidden_hubs", "Forbidden hubs"],
  ["pinned_hub", "Hubs that places are pinned to"],
  ["assignments", "Hubs, each with a rule"],
  ["rule", "Rules: allowed or forbidden"],
  ["origin", "Origins"],
  ["destination", "Destinations"],
  ["origin_lat", "Latitude of the origin"],
  ["origin_lon", "Longitude of the origin"],
  ["destination_lat", "Latitude of the destination"],
  ["destination_lon", "Longitude of the destination"],
  ["hemisphere", "Hemispheres"],
  ["date", "Dates"],
  ["scenario", "Scenarios"],
  ["probability", "Probabilities"],
  ["collection", "Cost factor to a hub"],
  ["transfer", "Cost factor between hubs"],
  ["distribution", "Cost factor from a hub"],
  ["duration", "Driving times"],
  ["speed", "Speed"],
  ["collection_speed", "Speed to a hub"],
  ["transfer_speed", "Speed between hubs"],
  ["distribution_speed", "Speed from a hub"],
  ["spoke_speed", "Speed to and from hubs"],
  ["handling_time", "Handling times"],
  ["max_transit_time", "Promised transit times"],
  ["direct_factor", "Cost factor of direct shipments"],
  ["direct_min_demand", "Least demand to go direct"],
  ["sizes", "A table of sizes"],
  ["size", "Names of sizes"],
  ["vehicles", "A table of vehicles"],
  ["vehicle", "Names of vehicles"],
  ["trunk", "The vehicle between hubs"],
  ["spoke", "The vehicle to and from hubs"],
  ["cost_per_distance", "A trip's cost by distance"],
  ["cost_per_trip", "Cost for each trip"],
  ["units", "Units"],
  ["ignore", "Left out"],
];
const OPTIONS = {
  decimal: [
    "Decimal mark",
    [
      ["point", "Point: 1,234.5"],
      ["comma", "Comma: 1.234,5"],
    ],
  ],
  labels: [
    "First row and column",
    [
      ["true", "Name the places"],
      ["false", "Are numbers like the rest"],
    ],
  ],
  count_rows: ["Demand", [["true", "Each row counts as 1"]]],
  scenarios_by: [
    "Scenarios from dates",
    ["day", "week", "month"].map((period) => [period, `One for each ${period}`]),
  ],
  date_order: [
    "Dates",
    [
      ["day_first", "Day first: 31/01"],
      ["month_first", "Month first: 01/31"],
    ],
  ],
  time_unit: [
    "Unit of time",
    [
      ["s", "Seconds"],
      ["min", "Minutes"],
      ["h", "Hours"],
      ["days", "Days"],
    ],
  ],
  drop_unused_nodes: ["Places without demand", [["true", "Leave them out"]]],
  encoding: [
    "Text encoding",
    ["cp1252", "cp1250", "cp1251", "cp1254", "shift_jis", "gb18030"].map((name) => [name, name]),
  ],
};

/** `use` gets the request that the files make, or null while they make none. */
export function uploader(use) {
  const report = h(".stack", { "aria-live": "polite" });
  let [files, options, roles, stored, turn] = [[], {}, new Map(), null, 0];

  async function read() {
    const own = ++turn;
    report.ariaBusy = "true";
    if (!report.childElementCount) fill(report, h("p.faint", "Reading…"));
    use(null);
    const found = await requestIn(files, options, roles).catch((error) => ({
      faults: error.faults ?? [{ message: error.message }],
    }));
    // A reading that is mended leaves no stored network behind.
    const outdated = own === turn ? stored : found.imported?.id;
    if (outdated) remove(`instances/${outdated}`).catch(() => {});
    if (own !== turn) return;
    stored = found.imported?.id;
    report.ariaBusy = null;
    keepingFocus(report, () =>
      fill(
        report,
        h(".row", files.map(fileChip)),
        found.faults ? faultsOf(found.faults) : reportOf(found.imported),
      ),
    );
    use(found.request ?? null);
  }

  function fileChip(file) {
    const onclick = () => {
      files = files.filter((other) => other !== file);
      roles.clear();
      if (files.length) return read();
      clear();
      use(null);
    };
    return h(
      "button.chip",
      { type: "button", "aria-label": `Remove ${file.name}`, onclick },
      `${file.name} ×`,
    );
  }

  function optionField(name) {
    const choose = (value) => {
      options[name] = value;
      read();
    };
    return field(
      name,
      OPTIONS[name][0],
      select([["", "Work it out"], ...OPTIONS[name][1]], options[name] ?? "", choose),
    );
  }

  function stateRole(name, role) {
    roles.set(name, role);
    read();
  }

  function roleFields({ file, sheet }) {
    const name = h("input", { value: sheet ?? file ?? files[0].name });
    const holds = select(
      [["", "Choose"], ...ROLES],
      "",
      (role) => role && stateRole(name.value, role),
    );
    return [field("name", "This file, sheet or column", name), field("role", "Holds", holds)];
  }

  function faultsOf(faults) {
    const noteOf = ({ message, remedy }) =>
      h("p", { role: "alert" }, h("strong", message), " ", remedy);
    const asked = faults.filter(
      ({ option }, place) => option && faults.findIndex((one) => one.option === option) === place,
    );
    const controls = asked.map((fault) =>
      fault.option === "role"
        ? roleFields(fault)
        : OPTIONS[fault.option] && optionField(fault.option),
    );
    const hasChoices = roles.size > 0 || Object.keys(options).length > 0;
    const undo = () => {
      [options, roles] = [{}, new Map()];
      read();
    };
    return h(
      ".notice.bad.stack.tight",
      faults.slice(0, MOST_FAULTS).map(noteOf),
      faults.length > MOST_FAULTS && h("p", `And ${faults.length - MOST_FAULTS} more.`),
      h(".fields", controls),
      hasChoices && h(".row", h("button", { type: "button", onclick: undo }, "Undo my choices")),
    );
  }

  function reportOf(imported) {
    if (!imported) return null;
    const placeOf = ({ file, sheet, column }) => [file, sheet, column].filter(Boolean).join(" › ");
    const roleOf = (one) =>
      select(ROLES, one.role, (role) => stateRole(one.name, role), {
        "aria-label": `What ${placeOf(one)} holds`,
      });
    const notesOf = (one) =>
      h(
        "span.faint.small",
        [one.scenario && `scenario ${one.scenario}`, ...one.notes].filter(Boolean).join("; "),
      );
    return [
      table(
        [
          ["Read", placeOf],
          ["Cells", ({ cells }) => cells],
          ["As", roleOf],
          ["Notes", notesOf],
        ],
        imported.tables,
      ),
      rulesInWords(imported.model),
      imported.warnings.map((warning) => h("p.notice", warning)),
      h(
        "details",
        { open: Object.keys(options).length > 0 },
        h("summary", "Read them another way"),
        h(".fields", Object.keys(OPTIONS).map(optionField)),
      ),
    ];
  }

  function clear() {
    [files, options, roles, stored] = [[], {}, new Map(), null];
    turn++;
    fill(report);
  }

  const input = h("input", { type: "file", multiple: true });
  const zone = h(
    "label.drop",
    input,
    h("strong", "Drop files here, or choose them"),
    h("span.faint.small", "CSV, Excel, ODS, Parquet, JSON, GeoJSON, TNTP or OR-Library"),
  );
  for (const kind of ["dragenter", "dragleave", "drop"])
    input.addEventListener(kind, () => zone.classList.toggle("over", kind === "dragenter"));
  input.addEventListener("change", () => {
    const added = [...input.files];
    files = [...files.filter(({ name }) => !added.some((file) => file.name === name)), ...added];
    input.value = "";
    if (added.length) read();
  });
  const template = action(
    "Download a workbook to fill in",
    () => download("instances/template"),
    "button.quiet.small",
  );
  return { zone: h(".stack.tight", zone, template), report, clear };
}

function rulesInWords(model) {
  const lists = model.assignments;
  const counts = Object.entries({ allowed: lists?.allowed, forbidden: lists?.forbidden })
    .map(([rule, byNode]) => [rule, Object.keys(byNode ?? {}).length])
    .filter(([, count]) => count)
    .map(([rule, count]) => `${rule} hubs for ${plural(count, "place")}`);
  const kept = "They are part of this request, and are not stored with the network.";
  const rules = [...counts, ...carrierRules(model)];
  return rules.length > 0 && h("p.faint.small", `The files give ${listing(rules)}. ${kept}`);
}

async function requestIn(files, options, roles) {
  if (files.length === 1 && files[0].name.endsWith(".json")) {
    const request = await files[0]
      .text()
      .then(JSON.parse)
      .catch(() => null);
    if (request?.instance) return { request: await post("validate", request) };
  }
  const form = new FormData();
  for (const file of files) form.append("files", file);
  for (const [name, value] of Object.entries(options)) form.append(name, value);
  for (const [name, role] of roles) form.append("role", `${name}=${role}`);
  const imported = await post("instances/import", form);
  return {
    imported,
    request: { name: imported.name ?? undefined, instance: imported.id, model: imported.model },
  };
}
