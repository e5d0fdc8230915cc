// A network, a model and a question, ready to send.

import { get, post } from "../api.js";
import { action, card, fill, h, keepingFocus } from "../dom.js";
import { Place, clearFaults, field, select, showFaults, textField } from "../form/controls.js";
import { costFields, modelFields, solverFields } from "../form/model.js";
import { questionFields } from "../form/question.js";
import { uploader } from "../form/upload.js";
import { listing, plural } from "../words.js";

const FIRST_EXAMPLE = "europe";
const LONGEST_SHOWN_JSON = 200_000;

export async function designView(element, { query, signal }) {
  const [examples, instances] = await Promise.all([
    get("examples", signal),
    get("instances", signal),
  ]);
  const [choices, about, faults] = [
    h(".stack"),
    h("p", { "data-path": "base.instance" }),
    h(".stack.tight"),
  ];
  const [json, send, nodeList] = [
    h("pre", { tabindex: 0 }),
    h("button.primary"),
    h("datalist", { id: "nodes" }),
  ];
  const shownJson = h("details", { ontoggle: changed }, h("summary", "The request as JSON"));
  const form = { draft: {}, nodes: [], changed, redraw: () => keepingFocus(choices, drawChoices) };
  const root = new Place(form);
  const body = () => (form.draft.question ? form.draft : form.draft.base);
  const route = () => (form.draft.question ? "studies" : "jobs");
  let [turn, isMoreOpen] = [0, false];

  function changed() {
    send.textContent = form.draft.question ? "Run the study" : "Find the best network";
    send.disabled = !form.draft.base;
    shownJson.hidden = !form.draft.base;
    if (!shownJson.open || !form.draft.base) return;
    const text = asJson(body());
    json.textContent = `POST /v1/${route()}\n\n${text.slice(0, LONGEST_SHOWN_JSON)}${text.length > LONGEST_SHOWN_JSON ? "…" : ""}`;
  }

  function drawChoices() {
    const base = root.at("base");
    const more = h(
      "details",
      { open: isMoreOpen, ontoggle: () => (isMoreOpen = more.open) },
      h("summary", "Costs, capacities and solver"),
    );
    if (!base.value) return fill(choices);
    more.append(h(".stack", costFields(base.at("model")), solverFields(base.at("solver"))));
    fill(
      choices,
      card("2. Model", modelFields(base.at("model")), more),
      card("3. Question", questionFields(root.at("question")), textField(base.at("name"), "Name")),
    );
  }

  /** `coming` is a request, null, or the promise of one. Only the latest counts. */
  async function use(coming) {
    const own = ++turn;
    send.disabled = true;
    try {
      const base = await coming;
      const isStored = typeof base?.instance === "string";
      const network = isStored
        ? await get(`instances/${base.instance}/layout`, signal)
        : base?.instance;
      const nodes = network?.nodes ?? [];
      const hasTimes = network?.has_times ?? (network?.speed ?? network?.duration) != null;
      if (own !== turn) return;
      form.draft.base = base && withDefaults(base, nodes);
      Object.assign(form, { nodes, hasTimes });
      fill(
        nodeList,
        nodes.map(({ id, name }) => h("option", { value: id }, name)),
      );
      fill(about, base && networkInWords(nodes, base.instance.name));
    } catch (error) {
      form.draft.base = null;
      fill(about, h("span.fault", error.message));
    }
    drawChoices();
    changed();
  }

  function pick(source) {
    const [kind, id] = source.split("=").map(encodeURIComponent);
    upload.clear();
    history.replaceState(null, "", source ? `#/?${source}` : "#/");
    const paths = { example: `examples/${id}`, job: `jobs/${id}/request` };
    return use(kind === "instance" ? { instance: id } : kind ? get(paths[kind], signal) : null);
  }

  async function submit(event) {
    event.preventDefault();
    clearFaults(element);
    send.disabled = true;
    try {
      location.hash = `#/${route()}/${(await post(route(), body())).id}`;
    } catch (error) {
      send.disabled = false;
      showFaults(element, error.faults, form.draft.question ? "" : "base", faults);
    }
  }

  const kind = ["example", "instance", "job"].find((name) => query.has(name));
  const first = kind ? `${kind}=${query.get(kind)}` : `example=${FIRST_EXAMPLE}`;
  const picker = select(
    [
      ["", "My files"],
      ...(kind === "job" ? [[first, "That of the earlier job"]] : []),
      ...examples.items.map(({ name, description }) => [
        `example=${name}`,
        description.split(". ")[0],
      ]),
      ...instances.items.map(({ id, name, node_count }) => [
        `instance=${id}`,
        `Stored: ${name ?? id.slice(-8)}, ${plural(node_count, "place")}`,
      ]),
    ],
    first,
    pick,
  );
  const upload = uploader((request) => {
    if (signal.aborted) return;
    picker.selectedIndex = 0;
    history.replaceState(
      null,
      "",
      typeof request?.instance === "string" ? `#/?instance=${request.instance}` : "#/",
    );
    use(request);
  });
  shownJson.append(
    h(
      ".stack.tight",
      json,
      h(
        ".row",
        action("Copy", () => copy(asJson(body()), json)),
      ),
    ),
  );
  await pick(first);
  fill(
    element,
    h(
      ".stack.tight",
      h("h1", "Design a hub network"),
      h("p.faint", "Which hubs to open and how to route, with proof that nothing is better."),
    ),
    h(
      "form.columns",
      { onsubmit: submit, novalidate: true },
      h(
        ".stack",
        card(
          "1. Network",
          h(
            ".halves",
            field("source", "An example or a stored network", picker, null, about),
            upload.zone,
          ),
          upload.report,
        ),
        choices,
      ),
      h(".card.stack.sticky", send, faults, shownJson),
      nodeList,
    ),
  );
}

/** Where hubs cost nothing, something must limit their number. Lists of allowed hubs may. */
function withDefaults(request, nodes) {
  const { count, max, exactly } = request.model?.hubs ?? {};
  const hasLists = Object.keys(request.model?.assignments?.allowed ?? {}).length > 0;
  const isLimited =
    (count ?? max ?? exactly) != null ||
    hasLists ||
    nodes.some((node) => (node.sizes ?? [node]).some((one) => one.fixed_cost));
  const model = {
    ...request.model,
    ...(!isLimited && { hubs: { ...request.model?.hubs, count: Math.min(3, nodes.length) } }),
  };
  return { name: request.name, model, solver: request.solver, instance: request.instance };
}

function networkInWords(nodes, name) {
  const has = (field) => nodes.some((node) => node[field] != null);
  const parts = [
    has("fixed_cost") && "fixed costs",
    has("capacity") && "capacities",
    has("sizes") && "sizes",
    has("handling_cost") && "handling costs",
    has("handling_time") && "handling times",
    has("current_hub") && "today's hubs",
  ].filter(Boolean);
  return h(
    "span.faint.small",
    name && `${name}. `,
    plural(nodes.length, "place"),
    parts.length > 0 && `, with ${listing(parts)}`,
    ".",
  );
}

/** A row of numbers stays on one line. */
const asJson = (body) =>
  JSON.stringify(body, null, 2).replaceAll(/\[\n[-+\d\s,.e]+\]/g, (row) =>
    row.replaceAll(/\s+/g, ""),
  );

async function copy(text, shown) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  getSelection().selectAllChildren(shown);
  throw new Error("This browser copies only from pages on HTTPS. The text is selected for you.");
}
