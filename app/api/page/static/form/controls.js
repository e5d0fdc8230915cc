// Controls that read and write one place in a draft, and show the faults that lie there.

import { fill, h } from "../dom.js";

let lastId = 0;

/** A place in the draft. `form` has the `draft`, its `nodes`, `changed()` and `redraw()`. */
export class Place {
  constructor(form, steps = []) {
    Object.assign(this, { form, steps, path: steps.join(".") });
  }

  at(...steps) {
    return new Place(this.form, [...this.steps, ...steps]);
  }

  get value() {
    return this.steps.reduce((part, step) => part?.[step], this.form.draft);
  }

  /** Undefined takes the field out, which leaves it to the server's default. */
  set value(value) {
    const holder = this.steps
      .slice(0, -1)
      .reduce((part, step) => (part[step] ??= {}), this.form.draft);
    if (value === undefined) delete holder[this.steps.at(-1)];
    else holder[this.steps.at(-1)] = value;
    this.form.changed();
  }

  /** For a change that brings other controls. */
  reshape(value) {
    this.value = value;
    this.form.redraw();
  }
}

export const group = (place, ...children) => h(".stack", { "data-path": place.path }, children);

export function field(path, label, control, hint, ...more) {
  control.id = `control-${++lastId}`;
  return h(
    ".field",
    { "data-path": path },
    h("label", { for: control.id }, label),
    control,
    hint && h("span.faint.small", hint),
    more,
  );
}

/** Text that is no number is sent as it is, so that the server says what is wrong with it. */
export const asNumber = (text) => (Number.isFinite(Number(text)) ? Number(text) : text);

export function numberField(place, label, { hint, usual, inPercent } = {}) {
  const scale = inPercent ? 100 : 1;
  const isTable = Array.isArray(place.value);
  const scaled = (value, by) =>
    typeof value === "number" && inPercent ? Number((value * by).toPrecision(12)) : value;
  const input = h("input", {
    inputmode: "decimal",
    value: isTable ? null : scaled(place.value, scale),
    placeholder: isTable ? "its own table" : usual,
    disabled: isTable,
    oninput: () =>
      (place.value = input.value.trim() ? scaled(asNumber(input.value), 1 / scale) : undefined),
  });
  return field(place.path, inPercent ? `${label} (%)` : label, input, hint);
}

export function textField(place, label) {
  const input = h("input", {
    value: place.value,
    oninput: () => (place.value = input.value || undefined),
  });
  return field(place.path, label, input);
}

/** Options are [value, text]. */
export function select(options, chosen, choose, attributes = {}) {
  const element = h(
    "select",
    attributes,
    options.map(([value, text]) => h("option", { value, selected: value === chosen }, text)),
  );
  element.addEventListener("change", () => choose(options[element.selectedIndex][0]));
  return element;
}

export const selectField = (
  place,
  label,
  options,
  { chosen = place.value, choose = (value) => place.reshape(value), hint } = {},
) => field(place.path, label, select(options, chosen ?? options[0][0], choose), hint);

/** Options are [value, text, explanation]. */
export function choiceField(
  place,
  label,
  options,
  { chosen = place.value, choose = (value) => place.reshape(value) } = {},
) {
  const name = `choice-${++lastId}`;
  const choiceOf = ([value, text, explanation]) => {
    const radio = h("input", {
      type: "radio",
      name,
      checked: value === (chosen ?? options[0][0]),
      onchange: () => choose(value),
    });
    return h("label.choice", radio, h("span", text), h("span.faint.small", explanation));
  };
  return h(
    "fieldset",
    { "data-path": place.path },
    h("legend", label),
    h(".choices", options.map(choiceOf)),
  );
}

/** Places are typed by name or id, and become chips. */
export function nodesField(place, label, hint) {
  const { nodes } = place.form;
  const [chips, input] = [
    h(".row.chips"),
    h("input", { list: "nodes", placeholder: "Add a place" }),
  ];
  const find = (text) =>
    nodes.find(({ id }) => id === text) ??
    nodes.find(({ id, name }) =>
      [id, name].some((one) => one?.toLowerCase() === text.toLowerCase()),
    );
  const keep = (ids) => {
    place.value = ids;
    showChips();
  };
  const chipOf = (id) => {
    const name = find(String(id))?.name ?? id;
    const onclick = () => {
      keep(place.value.filter((other) => other !== id));
      input.focus();
    };
    return h(
      "button.chip",
      { type: "button", "aria-label": `Remove ${name}`, onclick },
      `${name} ×`,
    );
  };
  const showChips = () => fill(chips, (place.value ?? []).map(chipOf));
  const add = () => {
    const typed = (find(input.value.trim()) ? [input.value] : input.value.split(",")).map((text) =>
      text.trim(),
    );
    input.value = "";
    keep([
      ...new Set([
        ...(place.value ?? []),
        ...typed.filter(Boolean).map((text) => find(text)?.id ?? text),
      ]),
    ]);
  };
  input.addEventListener("change", add);
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    add();
  });
  showChips();
  return field(place.path, label, input, hint, chips);
}

/** A list of objects, with buttons to add and remove them. */
export function listField(place, noun, controlsOf, fresh, { least = 0, most = 12 } = {}) {
  const entries = place.value ?? [];
  const button = (text, next) =>
    h("button.quiet", { type: "button", onclick: () => place.reshape(next()) }, text);
  const entryOf = (_, number) =>
    h(
      ".entry.stack.tight",
      { "data-path": place.at(number).path },
      h(".fields", controlsOf(place.at(number))),
      entries.length > least &&
        h(
          ".row",
          button(`Remove this ${noun}`, () => entries.toSpliced(number, 1)),
        ),
    );
  return group(
    place,
    entries.map(entryOf),
    entries.length < most &&
      h(
        ".row",
        button(`+ Add a ${noun}`, () => [...entries, fresh(entries.length + 1)]),
      ),
  );
}

export function clearFaults(container) {
  for (const old of container.querySelectorAll("p.fault")) old.remove();
  for (const control of container.querySelectorAll("[aria-invalid]")) control.ariaInvalid = null;
}

/** Each goes to the innermost control around its path. */
export function showFaults(container, faults, start, elsewhere) {
  const holders = [...container.querySelectorAll("[data-path]")];
  for (const { path, message, remedy } of faults.slice(0, 50)) {
    const steps = `${start}${(path ?? "").slice(1).replaceAll(/\[(\d+)\]/g, ".$1")}.`.replace(
      /^\./,
      "",
    );
    const around = holders.filter((one) => steps.startsWith(`${one.dataset.path}.`));
    const holder =
      around.sort((one, other) => other.dataset.path.length - one.dataset.path.length)[0] ??
      elsewhere;
    const note = h("p.fault", { role: "alert", id: `fault-${++lastId}` }, `${message} ${remedy}`);
    holder.append(note);
    holder.closest("details")?.setAttribute("open", "");
    const control = holder.querySelector(":scope > :is(input, select)");
    control?.setAttribute("aria-invalid", "true");
    control?.setAttribute("aria-describedby", note.id);
  }
  const first = container.querySelector("p.fault");
  first?.parentElement.querySelector("input, select")?.focus({ preventScroll: true });
  first?.scrollIntoView({ block: "center" });
}
