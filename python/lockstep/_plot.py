"""A sweep's charts in matplotlib. experiments/report/chart.hpp says what a chart holds."""

from typing import Any

from ._errors import InputError

Chart = dict[str, Any]


def chart_named(analysis: dict[str, Any], name: str) -> Chart:
    """One of the page's charts, or else a plain one of any figure that has curves."""
    charts: list[Chart] = analysis["charts"]
    for member in ("name", "y"):
        for chart in charts:
            if "".join(chart[member].split()) == "".join(name.split()):
                return chart
    curves = [curve for curve in analysis["curves"] if curve["quantity"] == name]
    if not curves:
        known = dict.fromkeys([chart["name"] for chart in charts] + [curve["quantity"] for curve in analysis["curves"]])
        raise InputError(f"the sweep has no curve of {name!r}; it has {', '.join(known) or 'none'}")
    is_slow = all(curve["fits"] and curve["fits"][0]["law"].startswith("log") and curve["points"][0]["x"] > 0
                  for curve in curves)
    return {"x": analysis["x"], "y": name, "log_x": is_slow, "log_y": False, "curves": [
        curve | {"label": curve["series"], "colour": number, "reference": False,
                 "level": curve["points"][0]["x"] is None}
        for number, curve in enumerate(curves)]}


def _literal(text: str) -> str:
    """Matplotlib takes what stands between dollars for a formula, and hides a label that begins with "_"."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


def draw(chart: Chart, axes: Any) -> None:
    for curve in chart["curves"]:
        x, mean, least, most = zip(*((p["x"], p["mean"], p["least"], p["most"]) for p in curve["points"]))
        colour, label = f"C{curve['colour']}", _literal(curve["label"]) or None
        style = "--" if curve["reference"] else "-"
        if curve["level"]:
            axes.axhline(mean[0], linestyle=style, color=colour, label=label)
        elif curve["reference"]:
            axes.plot(x, mean, style, color=colour, label=label)
        else:
            axes.plot(x, mean, "o" if "fitted" in curve else "o-", color=colour, label=label)
            axes.vlines(x, least, most, color=colour)
            if fitted := curve.get("fitted"):
                axes.plot([point["x"] for point in fitted], [point["y"] for point in fitted], color=colour)
            if invalid := [(point["x"], point["mean"]) for point in curve["points"] if point.get("invalid")]:
                axes.plot(*zip(*invalid), "o", color=colour, markersize=13, fillstyle="none")
    axes.set(xlabel=_literal(chart["x"]), ylabel=_literal(chart["y"]),
             xscale="log" if chart["log_x"] else "linear", yscale="log" if chart["log_y"] else "linear")
    if axes.get_legend_handles_labels()[0]:
        axes.legend()
