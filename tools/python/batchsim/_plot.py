"""Draws a command's main chart with matplotlib."""

from typing import Any

_MARKERS = "os^Dx+*o"


def _plain(text: str) -> str:
    """matplotlib reads what stands between dollars as a formula."""
    return text.replace("$", r"\$")


def _draw_curve(axes: Any, curve: dict[str, Any], top: float) -> Any:
    x = [mark["x"] for mark in curve["marks"]]
    y, low, high = (
        [min(mark[key], top) for mark in curve["marks"]] for key in ("y", "low", "high")
    )
    kind, colour, label = curve["kind"], curve["colour"], _plain(curve["name"])
    if kind == "band":
        return axes.fill_between(x, low, high, color="gray", alpha=0.3, linewidth=0, label=label)
    if kind in ("dashed", "dotted"):
        return axes.plot(x, y, color="gray", linestyle=kind, linewidth=1, label=label)[0]
    if kind == "spot":
        return axes.plot(x, y, "s", color=colour, markeredgecolor="black", label=label)[0]
    if low != high:
        axes.fill_between(x, low, high, color=colour, alpha=0.2, linewidth=0)
    return axes.plot(
        x, y, color=colour, marker=_MARKERS[curve["series"]], markersize=4, label=label
    )[0]


def _draw_panel(axes: Any, panel: dict[str, Any]) -> list[Any]:
    axes.set_yscale("log" if panel["y_logarithmic"] else "linear")
    axes.set(ylim=(panel["y_low"], panel["y_high"]), ylabel=_plain(panel["y_title"]))
    return [_draw_curve(axes, curve, panel["y_high"]) for curve in panel["curves"]]


def _draw_lines(axes: Any, figure: dict[str, Any]) -> None:
    axes.set_xscale("log" if figure["x_logarithmic"] else "linear")
    axes.set_xlim(figure["x_low"], figure["x_high"])
    drawn = _draw_panel(axes, figure["main"])
    axes.legend(drawn, [each.get_label() for each in drawn], frameon=False)
    if figure["above"]:
        from mpl_toolkits.axes_grid1 import make_axes_locatable

        above = make_axes_locatable(axes).append_axes("top", "33%", pad=0.1, sharex=axes)
        above.tick_params(labelbottom=False)
        above.legend(handles=_draw_panel(above, figure["above"]), frameon=False, fontsize="x-small")


def _draw_bars(axes: Any, figure: dict[str, Any]) -> None:
    labels = [_plain(bar["label"]) for bar in figure["parts"][0]["bars"]]
    ends = [0.0] * len(labels)
    for part in figure["parts"]:
        lengths = [bar["length"] for bar in part["bars"]]
        axes.barh(range(len(labels)), lengths, left=ends, color=part["colour"], label=part["name"])
        ends = [end + length for end, length in zip(ends, lengths, strict=True)]
    axes.axvline(figure["line"], color="black", label=figure["line_name"])
    axes.set_yticks(range(len(labels)), labels)
    axes.set(xlim=(0, figure["x_high"]), ylim=(len(labels) - 0.4, -0.6))
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)


def draw(figure: dict[str, Any], axes: Any) -> Any:
    """Draws on the axes, or on new ones if they are None, and gives them back."""
    if axes is None:
        try:
            from matplotlib import pyplot
        except ImportError as missing:
            raise ImportError("plot() needs matplotlib: pip install matplotlib") from missing
        axes = pyplot.subplots(layout="constrained")[1]
    (_draw_bars if "parts" in figure else _draw_lines)(axes, figure)
    axes.set_xlabel(_plain(figure["x_title"]))
    return axes
