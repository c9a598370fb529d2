"""What the commands return."""

import html
import json
import os
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, overload

from ._core import Answer
from ._plot import draw

Path = str | os.PathLike[str]

_MOST_ROWS_SHOWN = 60
_FIELDS_SHOWN = (
    "varied",
    "policy",
    "lane",
    "lookahead",
    "forecast_noise",
    "cost",
    "optimum",
    "ratio",
    "saving",
    "deliveries",
    "trips",
    "mean_wait",
    "late",
    "fill",
    "guarantee",
    "uncertified",
)


class Row(dict[str, Any]):
    """An object of the JSON output. A field is ``row["cost"]`` or ``row.cost``."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"there is no field {name!r}") from None


def _nested(value: Any) -> Any:
    if isinstance(value, dict):
        return Row({name: _nested(each) for name, each in value.items()})
    return [_nested(each) for each in value] if isinstance(value, list) else value


def _frame(rows: Sequence[Row]) -> Any:
    import pandas

    return pandas.DataFrame(list(rows))


def _html_table(rows: Sequence[Row]) -> str:
    def cell(value: object) -> str:
        return html.escape(
            f"{value:,.4f}".rstrip("0").rstrip(".")
            if isinstance(value, float)
            else ""
            if value is None
            else str(value)
        )

    shown = rows[:_MOST_ROWS_SHOWN]
    names = list(dict.fromkeys(name for row in shown for name in row))
    if "ratio_max" in names:
        names = [name for name in names if name in _FIELDS_SHOWN or name.startswith("wait_p")]
    head = "".join(f"<th>{html.escape(name)}</th>" for name in names)
    body = "".join(
        "<tr>" + "".join(f"<td>{cell(row.get(name))}</td>" for name in names) + "</tr>"
        for row in shown
    )
    rest = f"<p>These are {len(shown)} of {len(rows):,} rows.</p>" if len(rows) > len(shown) else ""
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>{rest}"


def _refuse_report(path: Path) -> None:
    raise ValueError(f"cannot write {path}: results from a pickle lack the orders for a report")


class _KeptAnswer:
    """All that an answer of the engine can say, in a form that can be pickled."""

    def __init__(self, answer: Answer) -> None:
        self._said: dict[tuple[str, ...], Any] = {}
        asked = [("rows",), ("schedule",), ("chart",), ("figure",), ("scenario",)]
        for method, *arguments in [
            *asked,
            *(("text", form) for form in ("csv", "json", "latex", "table")),
        ]:
            try:
                self._said[(method, *arguments)] = getattr(answer, method)(*arguments)
            except ValueError as refusal:
                self._said[(method, *arguments)] = refusal

    def __getattr__(self, method: str) -> Any:
        if method.startswith("_"):
            raise AttributeError(method)

        def say(*arguments: str) -> Any:
            if isinstance(said := self._said[(method, *arguments)], ValueError):
                raise said
            return said

        return say


class _Output:
    def __init__(self, answer: Answer) -> None:
        self._answer = answer
        self.notes: list[str] = answer.notes()
        """What was read, what was left out, and what deserves a second look."""
        self.summary: Row = _nested(answer.summary())
        """The fields of the JSON output that stand beside its lists."""

    def __getattr__(self, name: str) -> Any:
        """Each field of the summary is an attribute too."""
        return getattr(self.__dict__.get("summary", Row()), name)

    def __getstate__(self) -> dict[str, Any]:
        """A pickle has the figures and the chart, but not the orders, which a report needs."""
        state = {**self.__dict__, "_answer": _KeptAnswer(self._answer)}
        return state | {"_write_report": _refuse_report} if state.get("_write_report") else state

    def to_csv(self) -> str:
        """The text that the program writes with ``--format csv``."""
        return self._answer.text("csv")

    def to_json(self) -> str:
        """The text that the program writes with ``--format json``."""
        return self._answer.text("json")

    def to_latex(self) -> str:
        """The booktabs table that the program writes with ``--format latex``."""
        return self._answer.text("latex")

    def __repr__(self) -> str:
        return self._answer.text("table").rstrip()

    def _notes_html(self) -> str:
        return "".join(f"<p><small>{html.escape(note)}</small></p>" for note in self.notes)


class Results(_Output, Sequence[Row]):
    """A sequence of rows. It prints as the program's table, and in a notebook with a chart too."""

    def __init__(self, answer: Answer, write_report: Callable[[Path], None] | None) -> None:
        super().__init__(answer)
        self._write_report = write_report

    @cached_property
    def rows(self) -> list[Row]:
        rows = [Row(row) for row in self._answer.rows()]
        return _nested(rows) if rows and "varied" in rows[0] else rows

    def __len__(self) -> int:
        return len(self.rows)

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        return self.rows[index]

    def to_pandas(self) -> Any:
        """A ``pandas.DataFrame`` with a column for each field."""
        return _frame(self.rows)

    def chart(self) -> str:
        """The main chart, as an SVG document."""
        return self._answer.chart()

    def plot(self, ax: Any = None) -> Any:
        """Draw the main chart on matplotlib axes, by default new ones, and return those axes.

        ``results.plot().figure.savefig("ratios.pdf")`` writes a PDF.
        """
        return draw(json.loads(self._answer.figure()), ax)

    def scenario(self) -> str:
        """As TOML: what ``init`` or ``tradeoff`` proposes, or what ``worst`` found."""
        return self._answer.scenario()

    def write_report(self, path: Path) -> None:
        """Write the HTML report.

        Recording for a report takes time. So unless the command was given ``report``, the study
        runs once more, on the orders as they were read then.
        """
        if self._write_report is None:
            raise ValueError("only a command that runs policies has a report")
        self._write_report(path)

    def _repr_html_(self) -> str:
        chart = self.chart() if self._write_report else ""
        return chart + _html_table(self.rows) + self._notes_html()


class Advice(Results):
    """The rows of ``advise``, which has no chart."""

    def _repr_html_(self) -> str:
        return _html_table(self.rows) + self._notes_html()


class Optimum(_Output):
    """The offline optimum. Each field of the JSON output is an attribute."""

    cost: float
    deliveries: int
    delay: float
    exact: bool

    @cached_property
    def schedule(self) -> list[Row]:
        """Its deliveries."""
        return [Row(row) for row in self._answer.schedule()]

    @cached_property
    def lanes(self) -> list[Row]:
        """Each lane's figures, with ``by_lane=True``."""
        return [Row(row) for row in self._answer.rows()]

    def to_pandas(self) -> Any:
        """The schedule, as a ``pandas.DataFrame``."""
        return _frame(self.schedule)

    def _repr_html_(self) -> str:
        return _html_table([self.summary]) + self._notes_html()
