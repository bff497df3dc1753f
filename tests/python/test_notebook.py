from pathlib import Path

import nbclient
import nbformat

NOTEBOOK = Path(__file__).resolve().parents[2] / "examples" / "lockstep.ipynb"


def test_the_notebook_draws_a_backbone_and_fits_a_programs_rounds(tmp_path):
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    nbclient.NotebookClient(notebook, timeout=200, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output["data"] for cell in notebook.cells for output in cell.get("outputs", []) if "data" in output]
    assert sum("image/png" in data for data in shown) == 2
    assert any("<iframe" in data.get("text/html", "") for data in shown)
    assert "log" in shown[-1]["text/plain"]
