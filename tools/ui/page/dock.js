// From an export to the proposal, and on to today's advice.
import {
  address, byId, card, catalogue, drawing, element, exportsOf, field, guarded, notesOf, perform, savedScenario, scrolling, show, tableOf, upload,
} from "./common.js?token={{token}}";
import { holdsOf } from "./holds.js?token={{token}}";
import { FILES, DOCK, HELP, HINTS, LABELS, READING, ROLES } from "./labels.js?token={{token}}";
import { hourPicker, pictureOf } from "./practice.js?token={{token}}";

const QUESTIONS = { proposal: "What could be saved", costs: "The costs at the dock's prices", fleet: "How many vans are needed?" };

// `keys` are sent with the file. `inFile` are those that a scenario has already.
let state = null;

const valuesOf = (key) => state.keys[key] ?? state.inFile[key] ?? [];
const hasHistory = () => valuesOf("orders.shipped_column").some((name) => name !== "none");
function set(key, values) {
  if (values.length) state.keys[key] = values;
  else delete state.keys[key];
  delete state.why[key];
}
const box = (key) => field(key, LABELS[key], valuesOf(key), (values) => set(key, values), { hint: HINTS[key], help: HELP[key], why: state.why[key] });
const request = (command, more = {}) => ({ command, file: state.file, keys: { ...structuredClone(state.keys), ...more } });

/** What the export leaves open, with a button for each answer. */
function drawQuestion({ question, choices }, answer) {
  const label = ({ key, values }) => `${ROLES[key] ?? LABELS[key] ?? key.split(".").pop().replaceAll("_", " ")}: ${values.join(" with ").replace(/^true$/, "yes")}`;
  state = null;
  byId("orders").className = "loaded";
  byId("practice").replaceChildren();
  byId("columns").replaceChildren(element("div", { class: "card", id: "choices" },
    element("h3", {}, question),
    choices.map((choice) => element("p", {},
      element("button", { onclick: () => answer({ [choice.key]: choice.values }) }, label(choice)), " ", element("small", {}, choice.hint)))));
}

async function open(file, question = "proposal", keys = {}) {
  const look = await perform("Reading the export", { command: "init", file, keys }).catch((error) => {
    if (!error.choices?.length) throw error;
    drawQuestion(error, (chosen) => open(file, question, { ...keys, ...chosen }));
  });
  if (!look) return;
  state = { file, keys: { ...keys }, inFile: {}, why: {}, look, question, answers: [] };
  for (const { key, values, why, used } of look.fields.settings) {
    if (why === null) state.inFile[key] = values;
    else if (used && (!file.endsWith(".toml") || key === "orders.time_column")) [state.keys[key], state.why[key]] = [values, why];
  }
  byId("orders").className = "loaded";
  byId("answers").replaceChildren();
  byId("advice").replaceChildren();
  drawPractice();
  drawColumns([look.fields.fault].filter(Boolean));
}

/** Reads the orders as they are now described, so that a fault shows at once. */
async function check() {
  const faults = [];
  try {
    await perform("Reading the export", hasHistory() ? request("tradeoff") : request("optimum", { node_budget: ["0"], break_even: ["24"] }))
      .then(({ fields }) => (state.look.fields.practice = fields.practice));
  } catch (error) {
    if (!error.message) throw error;
    faults.push(error.message);
    const again = await perform("Reading the export", request("init")).catch(() => state.look);
    state.look.fields.first_rows = again.fields.first_rows;
  }
  drawPractice();
  drawColumns(faults);
}

/** Today's practice, and beside it the two facts that no export shows. */
function drawPractice() {
  const { practice, settings } = state.look.fields;
  if (!practice?.days || !hasHistory()) return byId("practice").replaceChildren();
  const suggested = (key) => settings.find((setting) => setting.key === key && !setting.used)?.values[0];
  const ask = (key, more) => field(key, LABELS[key], valuesOf(key), (values) => set(key, values), { help: HELP[key] + (suggested(key) ? more(suggested(key)) : "") });
  return byId("practice").replaceChildren(element("form", { class: "card halves", onsubmit: propose },
    pictureOf(practice),
    element("div", {},
      element("h3", {}, practice.wait ? "Two things that the export does not say" : "What the export does not say"),
      practice.wait && ask("rules.ready_after", (value) => ` Your quickest orders took ${value}.`),
      ask("orders.departure_gap", () => " Many of your shipped times do follow each other closely."),
      suggested("rules.time_zone") && ask("rules.time_zone", () => ""),
      element("p", { class: "note" }, "You can leave these empty, and still see what holding orders a little longer would save."),
      element("div", { class: "actions" }, element("button", { class: "main" }, "Show what could be saved")))));
}

function sheetChooser(sheets) {
  const choose = async ({ target }) => open(state.file, state.question, { "orders.sheet": [target.value] });
  return element("label", { class: "field" }, LABELS["orders.sheet"],
    element("select", { onchange: choose }, sheets.map((name) => element("option", { value: name, selected: name === valuesOf("orders.sheet")[0] && "" }, name))));
}

function roleChooser(column, number) {
  const current = Object.keys(ROLES).find((key) => valuesOf(key).includes(column));
  const choose = async ({ target }) => {
    const rest = current ? valuesOf(current).filter((name) => name !== column) : [];
    if (current) set(current, rest.length || current !== "orders.order_column" ? rest : ["none"]);
    if (target.value) set(target.value, [column]);
    await check();
    byId(`role-${number}`).focus();
  };
  return element("th", { class: current && "used" },
    element("select", { id: `role-${number}`, "aria-label": `What the column ${column} is`, onchange: choose },
      element("option", { value: "" }, "Not used"),
      Object.entries(ROLES).map(([key, label]) => element("option", { value: key, selected: key === current && "" }, label))),
    element("small", {}, state.why[current]));
}

function drawColumns(faults) {
  const { results, first_rows, sheets } = state.look.fields;
  const columns = results.map((row) => row.column);
  const isBad = (line, column) => faults.some((text) => text.includes(`:${line}: `) && text.includes(`'${column}'`));
  const wanted = Object.keys(READING).filter((key) => valuesOf(key).length && key !== "orders.sheet");
  const fields = (keys) => element("div", { class: "cards" }, keys.map(box));
  byId("columns").replaceChildren(element("form", { class: "card", onsubmit: check },
    element("h3", {}, `${state.file.split("/").pop()}: is this what each column holds?`),
    faults.map((text) => element("p", { class: "error" }, text)),
    scrolling(
      element("tr", {}, element("th"), columns.map(roleChooser)),
      element("tr", {}, element("th", {}, "Line"), columns.map((name) => element("th", {}, name))),
      ...first_rows.map(({ line, cells }) => element("tr", {}, element("td", {}, line),
        columns.map((name, i) => element("td", { class: isBad(line, name) && "bad" }, cells[i]?.slice(0, 40)))))),
    sheets.length > 1 && element("div", { class: "cards" }, sheetChooser(sheets)),
    fields(wanted),
    element("details", {}, element("summary", {}, "More about reading it"), fields(Object.keys(READING).filter((key) => !wanted.includes(key) && key !== "orders.sheet"))),
    element("div", { class: "actions" },
      element("button", { type: "button", class: "main", onclick: () => go("dock") }, "Next: the dock"),
      element("button", {}, "Read it again")),
    element("details", {}, element("summary", {}, "What was first proposed"), exportsOf(state.look, "Commented scenario"))));
}

function fileChooser(key) {
  const take = async ({ target }) => {
    set(key, [await upload(target.files[0].name, target.files[0])]);
    drawDock();
  };
  return element("label", { class: "button" }, FILES[key], element("input", { type: "file", onchange: take }));
}

function drawDock() {
  const groups = Object.entries(DOCK).map(([title, keys]) => element("fieldset", {}, element("legend", {}, title),
    Object.keys(keys).map((key) => [box(key), key in FILES && fileChooser(key)])));
  const hours = groups[0].querySelector("[name='rules.open']");
  hours.parentNode.after(hourPicker(hours));
  byId("dock-form").replaceChildren(...groups, element("div", { class: "actions" }, element("button", { class: "main" }, "Get the answer")));
}

function caveatOf(lead, { text, key, value }, canMend) {
  const mend = () => {
    set(key, [value]);
    return propose();
  };
  return element("p", { class: "caveat" }, element("span", {}, `${lead} ${text}`),
    key && canMend && element("button", { onclick: mend }, key === "rules.ready_after" ? `Every order is ready after ${value}` : `Orders within ${value} shared a van`));
}

/** The holds, and then the proposal or why there is none. */
function savingsOf(answer, title, isLatest) {
  const [holds, , proposal] = answer.tables;
  const follow = (hold) => async ({ target }) => {
    const own = await perform("Making the plan", { ...answer.request, keys: { ...answer.request.keys, hold: [String(hold.hold)] } });
    const saved = await fetch(address(`jobs/${own.job}/plan`));
    if (!saved.ok) throw new Error((await saved.json()).error);
    state.plan = { answer: own, name: `the plan to leave up to ${hold.label} later` };
    target.replaceWith(element("span", {}, "The advice under “Today” now follows this plan. ",
      element("a", { class: "button", href: address(`jobs/${own.job}/plan`), download: "plan.toml" }, "Save it")));
  };
  const actions = (hold) => isLatest && element("div", { class: "actions" }, element("button", { onclick: follow(hold) }, "Follow this plan"));
  const notes = holds.notes.slice(1).filter((note) => !answer.fields.holds.some((hold) => hold.note_on_loads === note));
  return element("article", { class: "card" },
    title && element("h3", {}, title),
    holdsOf(answer.fields.holds, notes, actions),
    element("section", { class: "second" }, element("h3", {}, "With no longer waits"),
      answer.caveat ? caveatOf("There is no proposal.", answer.caveat, isLatest) : tableOf(proposal, true, drawing(answer.proposal_chart))),
    notesOf(answer), exportsOf(answer, answer.fields.proposal?.saving_shown && "The proposal's plan"));
}

function changesOf(now, before) {
  const keys = new Set([...Object.keys(now), ...Object.keys(before)]);
  const text = (values, key) => (values ?? state.inFile[key] ?? ["not set"]).join("; ");
  const changed = [...keys].filter((key) => text(now[key], key) !== text(before[key], key));
  return [now, before].map((side) => changed.map((key) => `${LABELS[key] ?? key} ${text(side[key], key)}`).join(", "));
}

function question() {
  if (state.question === "proposal") return request("tradeoff");
  const asked = request("run", state.question === "fleet"
    ? { policies: ["adaptive"], vary: ["fleet=1..8"], node_budget: ["0"] }
    : { policies: [...(hasHistory() ? ["actual"] : []), "adaptive", "cutoff"] });
  delete asked.keys.target_wait;
  return asked;
}

async function propose() {
  show("proposal");
  drawChange(byId("changed")?.value ?? (hasHistory() ? "rules.open" : "target_wait"));
  const asked = question();
  byId("proposal").querySelector("h2").textContent = QUESTIONS[state.question];
  if (JSON.stringify(asked) !== JSON.stringify(state.answers[0]?.request))
    state.answers = [await perform("Working out the answer", asked), ...state.answers].slice(0, 2);
  if (asked.command === "tradeoff") state.plan = state.answers[0].fields.proposal?.saving_shown ? { answer: state.answers[0], name: "the proposal" } : null;
  const [now, before] = state.answers;
  const changes = before ? changesOf(now.request.keys, before.request.keys) : [];
  byId("answers").className = before ? "both" : "";
  byId("answers").replaceChildren(...state.answers.map((answer, i) => {
    const title = before && `${i ? "Before" : "Now"}: ${changes[i]}`;
    if (answer.fields.holds?.length) return savingsOf(answer, title, i === 0);
    const tables = answer.caveat ? answer.tables.slice(1) : answer.tables;
    return card({ ...answer, tables }, {
      title,
      above: answer.caveat && caveatOf("No saving is stated.", answer.caveat, i === 0),
      headline: state.question === "proposal",
      chartFirst: state.question === "fleet",
    });
  }));
}

function drawChange(key) {
  const keys = [...Object.values(DOCK).flatMap(Object.keys), "volume"];
  const choose = ({ target }) => {
    drawChange(target.value);
    byId("changed").focus();
  };
  const ask = async ({ target }) => {
    Object.assign(state, { question: target.value, answers: [] });
    byId("answers").replaceChildren();
    await propose();
    byId("question").focus();
  };
  byId("change").replaceChildren(
    element("label", { class: "field" }, "Show",
      element("select", { id: "question", onchange: ask },
        Object.entries(QUESTIONS).map(([value, label]) => element("option", { value, selected: value === state.question && "" }, label)))),
    element("label", { class: "field" }, "What if I change",
      element("select", { id: "changed", onchange: choose }, keys.map((each) => element("option", { value: each, selected: each === key && "" }, LABELS[each])))),
    field(key, "to", valuesOf(key), (values) => set(key, values), { hint: HINTS[key] }),
    element("button", { class: "main" }, "Compare"));
}

/** It follows the hold that was chosen, or a proposal that shows a saving, or else the dock's prices. */
async function advise() {
  const now = byId("today-form").querySelector("input").value.trim();
  const when = now ? { now: [now] } : {};
  const { plan } = state;
  const asked = plan ? { command: "advise", file: await savedScenario(plan.answer, "plan.toml"), keys: when } : request("advise", when);
  delete asked.keys.target_wait;
  byId("advice").replaceChildren(card(await perform("Working out the advice", asked), {
    above: element("p", { class: "note" }, plan ? `This follows ${plan.name}.` : "No plan has been chosen, so this goes by the dock's prices."),
  }));
}

function go(view) {
  if (!state && !["orders", "research"].includes(view)) {
    show("orders");
    throw new Error("Start with an export, or with an example.");
  }
  if (view === "proposal") return propose();
  if (view === "dock") drawDock();
  if (view === "orders" && state) {
    drawPractice();
    drawColumns([]);
  }
  return show(view);
}

async function take(files) {
  const names = [];
  const renamed = new Map(); // Where another file has its name already. A scenario has to follow suit.
  const isScenario = ({ name }) => name.endsWith(".toml");
  for (const file of [...files].sort((a, b) => isScenario(a) - isScenario(b))) {
    if (file.size > 256 * 2 ** 20) throw new Error(`${file.name} is over 256 MiB. Name it on the command line: batchsim ui FILE`);
    const follow = (text) => [...renamed].reduce((all, [old, name]) => all.replaceAll(`"${old}"`, `"${name}"`).replaceAll(`'${old}'`, `'${name}'`), text);
    names.push(await upload(file.name, isScenario(file) ? follow(await file.text()) : file));
    renamed.set(file.name, names.at(-1));
  }
  if (names.length) await open(names.find((name) => name.endsWith(".toml")) ?? names[0]);
}

for (const button of document.querySelectorAll("nav button")) button.onclick = guarded(() => go(button.dataset.view));
for (const button of document.querySelectorAll("[data-example]")) button.onclick = guarded(() => open(button.dataset.example, button.dataset.question));
byId("file").onchange = guarded(({ target }) => take(target.files));
for (const type of ["dragover", "dragleave", "drop"]) {
  byId("drop").addEventListener(type, (event) => {
    event.preventDefault();
    byId("drop").classList.toggle("over", type === "dragover");
    if (type === "drop") guarded(() => take(event.dataTransfer.files))();
  });
}
byId("dock-form").onsubmit = byId("change").onsubmit = guarded(propose);
byId("today-form").append(field("now", "At what time? As 2025-11-04 14:00", [], () => {}, { hint: HINTS.now, help: HELP.now }), element("button", { class: "main" }, "Get the advice"));
byId("today-form").onsubmit = guarded(advise);
document.body.dataset.ready = "true";
if (catalogue.file) guarded(() => open(catalogue.file))();
