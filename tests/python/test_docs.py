import doctest
from pathlib import Path

import pytest

import lockstep

DOCS = Path(__file__).resolve().parents[2] / "docs"


@pytest.mark.parametrize("page", ["python.md", "toolkit.md"])
def test_the_manual_prints_what_it_shows(page):
    examples = doctest.DocTestParser().get_doctest((DOCS / page).read_text().replace("```", ""), {}, page, None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert failed == 0 and tried > 10


def test_the_comparison_of_rivals_is_what_its_config_gives():
    shown = (DOCS / "rivals.md").read_text()
    runs = lockstep.sweep(config=DOCS.parent / "configs" / "rivals.toml").results.rows()
    assert len(runs) == 16
    for run in runs:
        figures = [run[name] for name in ("rounds", "messages", "max_message_bytes", "spanner_edges")]
        assert f"| `{run['algorithm']}` | {run['stretch']} | {' | '.join(f'{each:,}' for each in figures)} |" in shown


def test_the_studys_search_draws_a_figure_that_its_first_runs_lack():
    sweep = lockstep.sweep("rgg:n={n},degree=14,seed={seed}", config=DOCS.parent / "configs" / "least_budget.toml",
                           n=[150])
    [least] = sweep.thresholds.rows()
    assert 2 < least["rounds"] <= least["round_budget"] and 1 < least["clusters_largest"] <= 150


@pytest.mark.parametrize("name", ["cole_vishkin", "delta_colouring", "ghaffari_mis", "mst", "dominating_set"])
def test_the_textbooks_sweeps_run_at_small_sizes(name):
    sizes = {"degree": [2, 3, 4]} if name == "delta_colouring" else {"n": [18, 24, 32]}
    sweep = lockstep.sweep(config=DOCS.parent / "configs" / f"{name}.toml", **sizes)
    assert set(sweep.results["status"]) == {"ok"} and "rounds" in sweep.fits["quantity"]
