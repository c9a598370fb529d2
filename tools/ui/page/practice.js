// A picture of today's practice, and a grid of the week on which to pick opening hours.
import { element } from "./common.js?token={{token}}";

const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const HOURS = [...Array(24).keys()];
const clock = (hour) => `${String(hour).padStart(2, "0")}:00`;

/** A span of hours, as a person would say it. */
export function spanOf(hours) {
  const [size, unit] = hours >= 48 ? [hours / 24, "days"] : hours >= 1 ? [hours, "h"] : [60 * hours, "min"];
  return `${+size.toFixed(size < 10 ? 1 : 0)} ${unit}`;
}

const weekGrid = (label, cell) => element("div", { class: "week", role: "group", "aria-label": label },
  element("span"), HOURS.map((hour) => element("small", {}, hour % 3 === 0 && String(hour))),
  DAYS.map((day) => [element("small", {}, day), ...HOURS.map((hour) => cell(day, hour))]));

/** With dates alone, a day's orders fill its whole row. */
function departures({ hours }, hasTimes) {
  const most = Math.max(...hours.map(({ orders }) => orders));
  return weekGrid("Orders that left, by weekday and hour", (day, hour) => {
    const orders = hours.find((each) => each.weekday === day && (each.hour === hour || !hasTimes))?.orders ?? 0;
    const cell = element("i", { title: `${day}${hasTimes ? ` ${clock(hour)}` : ""}: ${orders.toLocaleString("en")} orders` });
    if (orders) cell.style.background = `rgb(0 104 163 / ${0.15 + (0.85 * orders) / most})`;
    return cell;
  });
}

function waits({ wait }) {
  if (!wait) return element("p", { class: "note" }, "The export does not say when orders were placed.");
  const rows = { "The quickest": wait.p0, "A quarter within": wait.p25, "Half within": wait.p50, "Three quarters within": wait.p75, "95% within": wait.p95 };
  return element("div", { class: "bars" }, Object.entries(rows).map(([label, hours]) => {
    const bar = element("i");
    bar.style.width = `${(70 * hours) / (wait.p95 || 1)}%`;
    return [element("span", {}, label), element("span", {}, bar, spanOf(hours))];
  }));
}

export function pictureOf(practice) {
  const { deliveries, days, hours, counted_by_the_day: byTheDay } = practice;
  const hasTimes = hours.some(({ hour }) => hour !== hours[0].hour) || ![0, 23].includes(hours[0]?.hour);
  return element("div", {},
    element("h3", {}, "Today's practice"),
    element("p", {}, `${deliveries.toLocaleString("en")} deliveries on ${days.toLocaleString("en")} days: ${+(deliveries / days).toFixed(1)} a day`,
      byTheDay ? ", counting one for each lane and day." : "."),
    element("h4", {}, hasTimes ? "When orders left" : "When orders left (the export has only the date)"), departures(practice, hasTimes),
    element("h4", {}, "From placing an order to shipping it"), waits(practice));
}

/** Whether opening hours such as "Mon-Fri 08:00-17:00" take in that hour of that day. */
function isOpen(specs, day, hour) {
  const place = (name) => DAYS.findIndex((each) => each.slice(0, 2).toLowerCase() === name.slice(0, 2).toLowerCase());
  const within = (list, value, read, end) => list.split(",").some((part) => {
    const [from, to = from] = part.split("-").map(read);
    return value >= Math.floor(from) && value < Math.max(to + end, Math.floor(from) + 1);
  });
  return specs.some((spec) => {
    const [, days, times] = spec.match(/^([a-z,-]*)\s*(.*)$/i);
    return (!days || within(days, DAYS.indexOf(day), place, 1)) && (!times || within(times, hour, (time) => parseInt(time) + (time.split(":")[1] ?? 0) / 60, 0));
  });
}

/** The reverse of `isOpen`. Days with the same hours share a line. */
function specsOf(isPicked) {
  const byTimes = new Map();
  for (const day of DAYS) {
    const starts = HOURS.filter((hour) => isPicked(day, hour) && !isPicked(day, hour - 1));
    const ends = HOURS.filter((hour) => isPicked(day, hour) && !isPicked(day, hour + 1));
    const times = starts.map((start, i) => `${clock(start)}-${ends[i] === 23 ? "23:59" : clock(ends[i] + 1)}`).join(",");
    if (times) byTimes.set(times, [...(byTimes.get(times) ?? []), day]);
  }
  return [...byTimes].map(([times, days]) => `${days.join(",")} ${times}`);
}

/** Clicks and drags on the grid write to the text box `input`, which is the way in by keyboard. */
export function hourPicker(input) {
  const cells = new Map();
  const isPicked = (day, hour) => cells.get(`${day} ${hour}`)?.classList.contains("on") ?? false;
  let paints = true;
  const paint = (cell) => {
    cell.classList.toggle("on", paints);
    input.value = specsOf(isPicked).join("; ");
    input.dispatchEvent(new Event("input"));
  };
  const grid = weekGrid("Opening hours", (day, hour) => {
    const cell = element("i", {
      title: `${day} ${clock(hour)}`,
      onpointerdown: (event) => {
        event.preventDefault();
        paints = !isPicked(day, hour);
        paint(cell);
      },
      onpointerenter: ({ buttons }) => buttons && paint(cell),
    });
    cells.set(`${day} ${hour}`, cell);
    return cell;
  });
  const draw = () => {
    const specs = input.value.split(";").map((spec) => spec.trim()).filter(Boolean);
    for (const day of DAYS) for (const hour of HOURS) cells.get(`${day} ${hour}`).classList.toggle("on", isOpen(specs, day, hour));
  };
  input.addEventListener("input", draw);
  draw();
  grid.classList.add("picker");
  return grid;
}
