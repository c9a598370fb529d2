// What both paths of the page share: asking the program, and showing its answers.
// Users' text only ever becomes text nodes. The charts are the report's, which escapes it.

export const address = (path, query = {}) =>
  `${path}?${Object.entries({ token: "{{token}}", ...query }).map(([key, value]) => `${key}=${encodeURIComponent(value)}`).join("&")}`;
export const byId = (id) => document.getElementById(id);

export function element(tag, attributes = {}, ...children) {
  const made = ["svg", "g", "rect", "line", "polyline", "circle", "text", "title"].includes(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) made.addEventListener(name.slice(2), guarded(value));
    else if (value !== false && value != null) made.setAttribute(name, value);
  }
  made.append(...children.flat(2).filter((child) => child || child === 0));
  return made;
}

class Cancelled extends Error {}

/** A handler whose failure is shown at the top of the page. */
export const guarded = (handler) => async (event) => {
  if (event?.type === "submit") event.preventDefault();
  try {
    await handler(event);
  } catch (error) {
    if (error instanceof Cancelled) return;
    byId("error").textContent = error.message;
    byId("error").hidden = false;
    byId("error").scrollIntoView({ block: "nearest" });
  }
};

async function call(path, body, query) {
  const reply = await fetch(address(path, query), body === undefined ? {} : { method: "POST", body });
  const json = await reply.json();
  if (json.error) throw Object.assign(new Error(json.error), { question: json.question, choices: json.choices ?? [] });
  return json;
}

export const catalogue = await call("catalogue");
export const upload = async (name, content) => (await call("files", content, { name })).name;
export const savedScenario = async (answer, name) =>
  upload(name, await (await fetch(address(`jobs/${answer.job}/plan`))).blob());

let latest = null;

/** Runs a command, with its progress shown. A newer one takes its place. */
export async function perform(doing, request) {
  const busy = byId("busy");
  const { job } = await call("jobs", JSON.stringify(request));
  const cancel = (number) => call(`jobs/${number}`, "").catch(() => {});
  if (latest) cancel(latest);
  latest = job;
  byId("error").hidden = true;
  busy.querySelector("span").textContent = doing;
  busy.querySelector("button").onclick = () => cancel(job);
  try {
    for (;;) {
      const status = await call(`jobs/${job}`);
      if (status.cancelled || latest !== job) throw new Cancelled();
      if (status.done) return { ...status, job, request, fields: JSON.parse(status.json) };
      busy.querySelector("progress").value = status.progress;
      busy.hidden = false;
    }
  } finally {
    if (latest === job) [latest, busy.hidden] = [null, true];
  }
}

export function show(view) {
  for (const button of document.querySelectorAll("nav button")) {
    const chosen = button.dataset.view === view;
    byId(button.dataset.view).hidden = !chosen;
    if (chosen) button.setAttribute("aria-current", "true");
    else button.removeAttribute("aria-current");
  }
  byId("error").hidden = true;
  byId(view).querySelector("h2").focus();
}

/** A box for one setting, with its help. Several values are separated by semicolons. */
export function field(key, label, values, change, { hint = "", why = "", help = catalogue.settings[key].help } = {}) {
  const { list } = catalogue.settings[key];
  const read = ({ target }) => (list ? target.value.split(";") : [target.value]).map((text) => text.trim()).filter(Boolean);
  return element("label", { class: "field" }, label,
    element("input", { type: "text", name: key, value: values.join("; "), placeholder: hint, oninput: (event) => change(read(event)) }),
    element("small", {}, help.replace("; repeatable", "; separate several with ;")),
    why && element("small", { class: "why" }, `Proposed: ${why}`));
}

export const scrolling = (...rows) =>
  element("div", { class: "scroll", role: "region", tabindex: 0, "aria-label": "Table" }, element("table", {}, rows));

/** All of it is in one type, so that no saving looks larger than what it costs. */
export const headlineOf = (line) => element("p", { class: "headline" }, line);

export function tableOf({ caption, columns, rows, notes, all_rows }, leads, picture) {
  const side = (i) => ({ class: columns[i].left && "left" });
  const table = columns.length > 0 && scrolling(
    element("tr", {}, columns.map(({ title }, i) => element("th", side(i), title))),
    ...rows.map((row) => element("tr", {}, row.map((cell, i) => element("td", side(i), cell)))));
  return [
    caption.split("\n").map((line, i) => line && (leads && i === 0 ? headlineOf(line) : element("p", {}, line))),
    picture ? element("div", { class: "beside" }, picture, table) : table,
    all_rows > rows.length && element("p", { class: "note" }, `These are ${rows.length} of ${all_rows} rows. The workbook has all.`),
    notes.map((note) => element("p", { class: "note" }, note)),
  ];
}

export const drawing = (svg) => svg && new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
const chartOf = ({ chart }) => drawing(chart);

/** The ways to take an answer elsewhere. */
export function exportsOf(answer, plan = null) {
  const link = (what, label, download) =>
    element("a", { class: "button", href: address(`jobs/${answer.job}/${what}`), download, target: !download && "_blank" }, label);
  return [
    element("div", { class: "actions" },
      answer.has_report && link("report", answer.request.command === "advise" ? "Sheet to print" : "Report", false),
      link("workbook", "Workbook", "results.xlsx"),
      link("scenario", "Scenario", "scenario.toml"),
      plan && answer.has_plan && link("plan", plan, "plan.toml")),
    element("code", {}, answer.command_line),
  ];
}

export const notesOf = ({ notes }) => notes.length > 0 &&
  element("details", {}, element("summary", {}, "What was read"), notes.map((note) => element("p", { class: "note" }, note)));

/** An answer's first table, its chart, and the rest folded away. */
export function card(answer, { title, above = [], plan, headline = true, chartFirst = false } = {}) {
  const [first, ...rest] = answer.tables;
  const chartSecond = !chartFirst && first?.columns.length === 0; // A sentence alone would look bare.
  const folded = chartFirst || chartSecond ? rest : [...rest, chartOf(answer)].filter(Boolean);
  return element("article", { class: "card" },
    title && element("h3", {}, title), above,
    chartFirst && chartOf(answer),
    first && tableOf(first, headline),
    chartSecond && chartOf(answer),
    folded.length > 0 && element("details", {}, element("summary", {}, "More figures"),
      folded.map((part) => (part instanceof Node ? part : element("div", {}, tableOf(part))))),
    notesOf(answer),
    exportsOf(answer, plan));
}
