// The saving against the hold, as a chart to click on, and the plan behind each of its points.
import { element, headlineOf, scrolling } from "./common.js?token={{token}}";

const percent = (share) => `${Math.round(100 * share)}%`;
const whole = (number) => number.toLocaleString("en");
const MOST_LANES_SHOWN = 12;

function chartOf(holds, chosen, choose) {
  const [width, height, left, bottom] = [560, 250, 44, 205];
  const most = Math.max(0.1, ...holds.map((hold) => hold.saved_share));
  const x = (hold) => left + ((width - left - 40) * hold) / (holds.at(-1).hold || 1);
  const y = (share) => bottom - ((bottom - 34) * Math.max(0, share)) / most;
  const point = (hold, i) => element("g", {
    class: hold === chosen ? "point chosen" : "point", role: "button", tabindex: 0, "aria-pressed": String(hold === chosen),
    "aria-label": `Up to ${hold.label} later: saves ${percent(hold.saved_share)}`,
    onclick: () => choose(i), onkeydown: ({ key }) => ["Enter", " "].includes(key) && choose(i),
  },
  element("circle", { cx: x(hold.hold), cy: y(hold.saved_share), r: 10 }),
  element("text", { x: x(hold.hold), y: y(hold.saved_share) - 17 }, percent(hold.saved_share)),
  element("text", { x: x(hold.hold), y: bottom + 18 }, hold.label));
  return element("svg", { class: "holds", viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": "The saving against the hold" },
    element("line", { x1: left, y1: bottom, x2: width - 20, y2: bottom }),
    element("polyline", { points: [{ hold: 0, saved_share: 0 }, ...holds].map((hold) => `${x(hold.hold)},${y(hold.saved_share)}`).join(" ") }),
    element("text", { x: left, y: bottom + 18 }, "today"),
    element("text", { x: width / 2, y: height - 6 }, "How much later an order may leave. Click on a point."),
    holds.map(point));
}

function weeksOf({ weeks }) {
  const [width, height] = [560, 190];
  const most = Math.max(1, ...weeks.flatMap((week) => [week.deliveries, week.deliveries_today]));
  const step = width / weeks.length;
  const bar = (week, i, field) => element("rect", {
    class: field, x: i * step, width: 0.8 * step, y: height - (height * week[field]) / most, height: (height * week[field]) / most,
  }, element("title", {}, `Week of ${String(week.from).slice(0, 10)}: ${week.deliveries_today} today, ${week.deliveries} then`));
  return element("div", {},
    element("h4", {}, `Deliveries each week: today in grey (${whole(most)} at most), the plan in blue`),
    element("svg", { class: "weeks", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Deliveries week by week" },
      weeks.map((week, i) => [bar(week, i, "deliveries_today"), bar(week, i, "deliveries")])),
    element("p", { class: "note" }, `From ${String(weeks[0].from).slice(0, 10)} to the week of ${String(weeks.at(-1).from).slice(0, 10)}.`));
}

function lanesOf({ lanes, timetable }) {
  const saved = (lane) => lane.deliveries_today - lane.deliveries;
  const rows = lanes.map((lane, i) => ({ ...lane, days: timetable?.lanes[i].in_words })).sort((a, b) => saved(b) - saved(a));
  const shown = Math.min(MOST_LANES_SHOWN, rows.filter((lane) => saved(lane) > 0).length);
  const table = (some) => scrolling(
    element("tr", {}, element("th", { class: "left" }, "Lane"), ["Orders", "Deliveries today", "Then", "Orders that leave later"].map((title) => element("th", {}, title)),
      timetable && element("th", { class: "left" }, "Or on fixed days")),
    ...some.map((lane) => element("tr", {}, element("td", { class: "left" }, lane.lane || "All orders"),
      [whole(lane.orders), whole(lane.deliveries_today), whole(lane.deliveries), percent(lane.later_share)].map((cell) => element("td", {}, cell)),
      timetable && element("td", { class: "left" }, lane.days))));
  return [
    shown > 0 && table(rows.slice(0, shown)),
    rows.length > shown && element("details", {}, element("summary", {}, `The other lanes (${whole(rows.length - shown)})`), table(rows.slice(shown, shown + 500))),
  ];
}

/** `actions(hold)` gives what to offer beside the plan. `notes` say how to read the figures. */
export function holdsOf(holds, notes, actions) {
  const view = element("div", { class: "hold" });
  const draw = (place) => {
    const hold = holds[place];
    const choose = (other) => {
      draw(other);
      view.querySelector(".chosen").focus();
    };
    view.replaceChildren(element("div", {},
      headlineOf(hold.in_words),
      element("div", { class: "halves" }, chartOf(holds, hold, choose), weeksOf(hold)),
      element("h4", {}, "The plan, and who waits longer"),
      element("p", {}, `Each lane leaves at the last chance before its oldest order is more than ${hold.label} later than it was.`,
        hold.timetable && ` On the fixed days below, which a carrier can be booked for, the saving is ${percent(hold.timetable.saved_share)}.`),
      lanesOf(hold), [...notes, hold.note_on_loads].filter(Boolean).map((note) => element("p", { class: "note" }, note)), actions(hold)));
  };
  draw(Math.max(0, holds.findIndex((hold) => hold.label === "2 days")));
  return view;
}
