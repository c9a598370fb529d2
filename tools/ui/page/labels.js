// What the page calls the settings of a dock, and how it explains them.
export const ROLES = {
  "orders.time_column": "Placed at", "orders.shipped_column": "Shipped at", "orders.lane_column": "Lane",
  "orders.order_column": "Order number", "orders.load_column": "Load", "orders.due_column": "Due by",
  "orders.ready_column": "Ready at", "orders.shipment_column": "Shipment", "orders.priority_column": "Priority",
  "orders.count_column": "Number of orders",
};
export const READING = {
  "orders.where": "Keep only rows with", "orders.sheet": "Sheet", "orders.shipped_at": "Time of day of a shipped date",
  "orders.date_order": "Order of day and month",
  "orders.year": "Year", "orders.decimal": "Decimal mark", "orders.time_format": "Form of the times",
  "orders.encoding": "Encoding", "orders.skip_bad_rows": "Skip rows that cannot be read",
};
export const DOCK = {
  Hours: { "rules.open": "When can a van leave?", "rules.closed": "Holidays", "rules.ready_after": "How long until an order is ready?", "rules.time_zone": "Time zone" },
  Vehicles: {
    "rules.capacity": "What fits in a van?", fleet: "How many vans are there?", round_trip: "How long is a van away?",
    vehicle_cost: "Cost of owning a van for a day", hire_cost: "Cost of a hired van",
  },
  Promises: { "rules.max_wait": "Longest wait allowed", late_fine: "Fine for a late order", target_wait: "Wait to aim for", lookahead: "How long ahead are orders known?" },
  Prices: {
    delivery_cost: "Cost of a delivery", break_even: "Wait of one order that is worth a delivery",
    trip_cost: "Cost of a trip that lanes share", tariff: "Rate card",
  },
};
export const FILES = { "rules.closed": "Choose a calendar", tariff: "Choose a rate card" };
export const HINTS = { "rules.open": "Mon-Fri 08:00-17:00", "rules.ready_after": "2h", round_trip: "4h", "rules.max_wait": "24h", target_wait: "6h", now: "now", "orders.departure_gap": "30min", "rules.time_zone": "Europe/London" };
export const LABELS = Object.assign({ volume: "Multiply the orders by", "orders.departure_gap": "Which orders shared a van?" }, ROLES, READING, ...Object.values(DOCK));

export const HELP = {
  "orders.where": "Leaves rows out. Status!=cancelled drops the cancelled orders.",
  "orders.shipped_at": "If the export has only the date, the time at which the van left, such as 17:00.",
  "orders.departure_gap": "Leave it empty to count one van for each lane and day. With 30min, orders that were marked as shipped within 30 minutes of each other shared a van.",
  "orders.date_order": "For a date like 03/04/2026: dmy if the day comes first, and mdy if the month does.",
  "orders.year": "If the dates have no year, the year of the first order.",
  "orders.decimal": "point if numbers look like 1.5, and comma if they look like 1,5.",
  "orders.time_format": "Only if times are stored as numbers: epoch-s, epoch-ms or serial.",
  "orders.encoding": "Only if names look garbled. Try windows-1252.",
  "orders.skip_bad_rows": "true to go on without them. The answer says how many there were.",
  "rules.open": "Drag over the grid, or type the hours. Left empty, vans leave at the hours at which they do today.",
  "rules.closed": "Days on which nothing leaves, such as 2026-12-25. Put semicolons between them.",
  "rules.ready_after": "From placing it until it could go on a van, such as 2h, or 0. Leave it empty if that varies, as when goods are made to order.",
  "rules.time_zone": "Where the dock is. It is needed if the export's times are in UTC or have offsets.",
  "rules.capacity": "The number of orders, or the load if you have chosen a column for that.",
  fleet: "Leave it empty if a van is always to be had.",
  round_trip: "The time from when a van leaves until it can leave again.",
  vehicle_cost: "It is paid whether or not the van leaves.",
  hire_cost: "For one delivery, when all your own vans are away.",
  "rules.max_wait": "What you promise, from when an order is ready.",
  late_fine: "What each order that breaks the promise costs you.",
  target_wait: "A mean wait such as 6h, or p95=24h for 95% of the orders. Left empty, it is today's wait.",
  lookahead: "The notice that the dock gets of an order, if any.",
  delivery_cost: "With this, savings are in money too.",
  break_even: "If a delivery is worth 24 hours of one order's waiting, write 24h.",
  trip_cost: "If one van serves several lanes. The cost of a delivery is then that of a stop.",
  tariff: "Your carrier's prices by load.",
  volume: "1.2 is a fifth more orders than today.",
  now: "Left empty, it is this moment.",
};
