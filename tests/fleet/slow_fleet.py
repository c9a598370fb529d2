"""The model of a fleet, written plainly and for whole times only."""

import functools
import math
import random
from dataclasses import dataclass, field
from fractions import Fraction


@dataclass
class Case:
    orders: dict  # For each lane, (release, due, load, priority) in the order of loading.
    cost: int
    vehicles: int = 0
    round_trips: dict = field(default_factory=dict)
    hire: int | None = None
    capacity: int | None = None
    fines: tuple | None = None
    period: int = 1  # A vehicle may leave at its multiples.
    card: bool = False

    def price(self, batch):
        if not self.card:
            return self.cost
        # Consignments of up to 3 cost D, and those of up to 5 cost 1 more and 1 for each unit.
        best = [0]
        for end in range(1, len(batch) + 1):
            loads = [sum(order[2] for order in batch[first:end]) for first in range(end)]
            best.append(
                min(
                    before + (self.cost if load <= 3 else self.cost + 1 + load)
                    for before, load in zip(best, loads, strict=True)
                    if load <= 5
                )
            )
        return best[-1]

    def waiting(self, batch, time):
        late = [time - due for _, due, _, _ in batch if due is not None and time > due]
        # A hard promise is kept by the first departure after the release, if there is none before.
        broken = any(
            due is not None and time > max(due, -(-release // self.period) * self.period)
            for release, due, _, _ in batch
        )
        fines = len(late) * self.fines[0] + sum(late) * self.fines[1] if self.fines else 0
        delay = sum(priority * (time - release) for release, _, _, priority in batch)
        return math.inf if broken and not self.fines else delay + fines

    def fits(self, batch):
        return self.capacity is None or sum(order[2] for order in batch) <= self.capacity

    def write(self, cli):
        """Returns the arguments that describe it."""
        rows = [(lane, *order) for lane, orders in self.orders.items() for order in orders]
        cells = "".join(",".join("" if x is None else str(x) for x in row) + "\n" for row in rows)
        cli.write("t.csv", "lane,time,due,load,priority\n" + cells)
        cli.write("card.csv", f"from,to,base,rate\n0,3,{self.cost},0\n3,5,{self.cost + 1},1\n")
        cli.write(
            "lanes.csv",
            "lane,round_trip\n" + "".join(f"{a},{b}\n" for a, b in self.round_trips.items()),
        )
        flags = {
            "--tariff card.csv": self.card,
            f"--fleet {self.vehicles} --lanes lanes.csv": self.vehicles,
            f"--hire-cost {self.hire}": self.hire,
            f"--capacity {self.capacity}": self.capacity,
            "--late-fine {} --late-cost {}".format(*self.fines or (0, 0)): self.fines,
            f"--open 0 --period {self.period}": self.period > 1,
            "--due-column due": any(row[2] is not None for row in rows),
            "--load-column load": any(row[3] != 1 for row in rows),
            "--priority-column priority": any(row[4] != 1 for row in rows),
        }
        chosen = " ".join(flag for flag, wanted in flags.items() if wanted)
        return f"t.csv --time-column time --lane-column lane -D {self.cost} {chosen}"


def random_case(seed, orders=7, span=14, simple=False):
    dice = random.Random(seed)

    def maybe(value, chance=0.3):
        return value if dice.random() < chance else None

    case = Case({}, dice.randint(2, 9), dice.choice([0, 1, 1, 1, 2, 2] if not simple else [1, 2]))
    case.period = maybe(dice.randint(2, 3)) or 1
    case.hire = maybe(case.cost + dice.randint(0, 8)) if case.vehicles else None
    case.capacity = None if simple else maybe(dice.randint(3, 4), 0.4)
    case.card = not simple and dice.random() < 0.15
    case.fines = maybe((dice.randint(0, 7), dice.randint(0, 3)), 0.3 if case.vehicles else 1)
    promises = case.fines or (case.hire and maybe(True))
    loads, priorities = not simple and maybe(True), maybe(True)
    for _ in range(orders):
        release = dice.randint(0, span)
        due = release + dice.randint(0, 5) if promises else None
        order = (
            release,
            due,
            dice.randint(1, 3) if loads else 1,
            dice.randint(1, 3) if priorities else 1,
        )
        case.orders.setdefault(dice.choice("ABC"), []).append(order)
    for lane, its in case.orders.items():
        its.sort(key=lambda order: (order[0], order[1] or 0, -order[2], -order[3]))
        case.round_trips[lane] = dice.randint(1, 7)
    return case


def brute_force(case):
    """At each time, any lane may send any front of its queue, in any vehicle."""
    queues = list(case.orders.values())
    trips = list(case.round_trips.values())
    last = max(queue[-1][0] for queue in queues)
    horizon = last + (max(trips) + case.period) * sum(map(len, queues))

    @functools.cache
    def rest(time, served, returns):
        if all(place == len(queue) for place, queue in zip(served, queues, strict=True)):
            return 0
        if time > horizon:
            return math.inf
        later = time + case.period
        best = rest(later, served, tuple(back for back in returns if back > later))
        for lane, queue in enumerate(queues):
            for end in range(served[lane] + 1, len(queue) + 1):
                batch = queue[served[lane] : end]
                if batch[-1][0] > time or not case.fits(batch):
                    break
                cost = case.price(batch) + case.waiting(batch, time)
                after = (*served[:lane], end, *served[lane + 1 :])
                if case.hire or not case.vehicles:
                    best = min(
                        best,
                        cost + (case.hire or case.cost) - case.cost + rest(time, after, returns),
                    )
                if len(returns) < case.vehicles:
                    best = min(
                        best,
                        cost + rest(time, after, tuple(sorted((*returns, time + trips[lane])))),
                    )
        return best

    return rest(0, (0,) * len(queues), ())


def when_fines_send(case, orders, time, price):
    """From `time` on, when the fines of these pending orders first outweigh the price."""
    once, rate = case.fines
    last_chances = [(o[1] // case.period * case.period, o) for o in orders]
    falling = sum(o[0] <= chance == time for chance, o in last_chances)
    late = [max(o[:2]) for chance, o in last_chances if chance <= time or chance < o[0]]
    if case.period > 1:  # What counts is the last moment before the next departure.
        lateness = sum(time + case.period - Fraction(1, 10**6) - due for due in late)
        return (
            time
            if time % case.period == 0 and once * falling + rate * lateness >= price
            else math.inf
        )
    if once * falling + rate * sum(time - due for due in late) >= price:
        return time
    return Fraction(price + rate * sum(late), rate * len(late)) if late and rate else math.inf


def timeout_policy(case, wait):
    """The cost if each lane asks for a vehicle once an order has waited so long."""
    queues = {lane: list(orders) for lane, orders in case.orders.items()}
    booked, returns, total, time = {}, [], 0, 0
    while any(queues.values()):
        returns = [back for back in returns if back > time]
        hires = len(returns) == case.vehicles
        premium = case.hire - case.cost if hires and case.hire else 0
        pending = {lane: [o for o in queue if o[0] <= time] for lane, queue in queues.items()}
        later = min([math.floor(time) + 1, *returns])
        for lane, orders in pending.items():
            if not orders or lane in booked:
                continue
            full = case.capacity and sum(order[2] for order in orders) >= case.capacity
            if case.fines:
                due = when_fines_send(case, orders, time, case.price(orders) + premium)
            else:
                dues = (o[1] // case.period * case.period for o in orders if o[1] is not None)
                due = min(dues, default=math.inf)
            if full or due <= time or orders[0][0] + wait <= time:
                booked[lane] = time
            else:
                later = min(later, due)
        if (case.period > 1 and time % case.period) or not booked or (hires and not case.hire):
            time = later
            continue
        lane = min(booked, key=lambda one: (-len(pending[one]), booked[one], one))
        batch = pending[lane]
        while not case.fits(batch):
            batch.pop()
        total += case.price(batch) + case.waiting(batch, time) + premium
        returns += [] if hires else [time + case.round_trips[lane]]
        del queues[lane][: len(batch)], booked[lane]
    return float(total)


def with_highs(case):
    """A program in whole numbers, for a case with neither a capacity nor a card."""
    import highspy

    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0)
    times = range(0, max(queue[-1][0] for queue in case.orders.values()) + 40, case.period)
    own = {(lane, t): model.addBinary(obj=case.cost) for lane in case.orders for t in times}
    hired = {key: model.addBinary(obj=case.hire or 10**6) for key in own}
    for lane, orders in case.orders.items():
        for order in orders:
            costs = {t: case.waiting([order], t) for t in times if order[0] <= t < order[0] + 40}
            goes = {t: model.addVariable(obj=cost) for t, cost in costs.items() if cost < math.inf}
            model.addConstr(model.qsum(goes.values()) == 1)
            for t, share in goes.items():
                model.addConstr(share <= own[lane, t] + hired[lane, t])
    for now in times:
        away = [trip for (lane, t), trip in own.items() if t <= now < t + case.round_trips[lane]]
        model.addConstr(model.qsum(away) <= case.vehicles)
    model.minimize()
    return model.getObjectiveValue()
