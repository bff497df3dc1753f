import doctest
from pathlib import Path

import lockstep

DOCS = Path(__file__).resolve().parents[2] / "docs"
PAGE = DOCS / "python.md"


def test_the_manual_prints_what_it_shows():
    examples = doctest.DocTestParser().get_doctest(PAGE.read_text().replace("```", ""), {}, PAGE.name, None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert failed == 0 and tried > 10


def test_the_comparison_of_rivals_is_what_its_config_gives():
    shown = (DOCS / "rivals.md").read_text()
    runs = lockstep.sweep(config=DOCS.parent / "configs" / "rivals.toml").results.rows()
    assert len(runs) == 16
    for run in runs:
        figures = [run[name] for name in ("rounds", "messages", "max_message_bytes", "spanner_edges")]
        assert f"| `{run['algorithm']}` | {run['stretch']} | {' | '.join(f'{each:,}' for each in figures)} |" in shown
