// Building elements. Text only ever becomes text nodes, so no name can turn into markup.

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null)
      element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, children);
}

/** h("p.faint", {title: "…"}, "text", child). Children that are false or null are left out. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag || "div");
  element.classList.add(...classes);
  return build(element, rest[0]?.constructor === Object ? rest.shift() : {}, rest);
}

export const svg = (tag, attributes, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export function fill(element, ...children) {
  element.replaceChildren(...present(children));
  return element;
}

export const card = (title, ...children) => h("section.card.stack", h("h2", title), children);

/** A button whose work takes time. It shows a failure beside itself. */
export function action(label, work, selector = "button") {
  const fault = h("span.fault", { role: "alert" });
  const button = h(selector, { type: "button" }, label);
  button.addEventListener("click", async () => {
    button.disabled = true;
    fault.textContent = "";
    try {
      await work();
    } catch (error) {
      fault.textContent = error.message;
    }
    button.disabled = false;
  });
  return [button, fault];
}

/** Each column is [heading, item => cell, isNumber]. */
export function table(columns, items) {
  const kind = (isNumber) => (isNumber ? ".number" : "");
  const head = columns.map(([heading, , isNumber]) =>
    h(`th${kind(isNumber)}`, { scope: "col" }, heading),
  );
  const rowOf = (item) =>
    h(
      "tr",
      columns.map(([, cell, isNumber]) => h(`td${kind(isNumber)}`, cell(item))),
    );
  return h(".scroll", h("table", h("thead", h("tr", head)), h("tbody", items.map(rowOf))));
}

export const figures = (pairs) =>
  h(
    "dl.figures",
    pairs.filter(Boolean).map(([name, value]) => h("div", h("dt", name), h("dd", value))),
  );

/** Redraws, and gives the focus back to the control that stands in the same place. */
export function keepingFocus(container, redraw) {
  const controls = () => [...container.querySelectorAll("a, button, input, select, summary")];
  const place = controls().indexOf(document.activeElement);
  redraw();
  controls()[place]?.focus({ preventScroll: true });
}
