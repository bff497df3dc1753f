"""A sweep reuses the runs of an earlier process only if the program is the same."""

import pytest

SWEEP = """
import lockstep
{setup}

def program(node):
    return_after = {rounds}
    yield node.sleep_until(return_after)

swept = lockstep.sweep("path:n=3", program, out="sweep")
print(swept.results["rounds"][0], swept.reused)
"""

# In the setup and the files, K stands for the number that is edited.
CASES = {
    "method": ("class A:\n    def k(self): return K\na = A()", "a.k()", {}),
    "base class": ("class A:\n    k = property(lambda self: K)\nclass B(A): pass", "B().k", {}),
    "class data": ("class A:\n    ks = {'x': [K]}", "A.ks['x'][0] if 'x' in {'x', 'y', 'z'} else 0", {}),
    "dataclass": ("import dataclasses\n@dataclasses.dataclass\nclass A:\n    k: int = K", "A().k", {}),
    "enum": ("import enum\nclass A(enum.Enum):\n    k = K", "A.k.value", {}),
    "named tuple": ("import collections\na = collections.namedtuple('A', 'k')(K)", "a.k", {}),
    "cached": ("import functools, math\n@functools.cache\ndef k(): return math.floor(K)", "k()", {}),
    "array": ("import numpy as np\nks = np.array([K])", "int(np.maximum(ks, 0)[0])", {}),
    "submodule": ("import own.rule", "own.rule.k()", {"own/__init__.py": "", "own/rule.py": "def k(): return K"}),
    "module's state": ("import own\nown.k = K", "own.k", {"own.py": "k = 0"}),
    "shadowing module": ("import graphlib", "graphlib.k", {"graphlib.py": "k = K"}),
}
UNPROVABLE = {
    "late import": ("def k():\n    import own\n    return own.k", "k()", {"own.py": "k = K"}),
    "file": ("", "int(open('k').read())", {"k": "K"}),
    "NumPy's file": ("import numpy", "int(numpy.loadtxt('k'))", {"k": "K"}),
    "environment": ("import os\nos.environ['k'] = 'K'", "int(os.getenv('k'))", {}),
    "computed name": ("k = K", "globals()['k']", {}),
}


@pytest.mark.parametrize("case", CASES | UNPROVABLE)
def test_an_edit_is_never_missed(case, script, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    setup, rounds, files = (CASES | UNPROVABLE)[case]

    def swept(k):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text.replace("K", k))
        return script(SWEEP.format(setup=setup.replace("K", k), rounds=rounds)).split()

    assert swept("2") == ["2", "0"]
    assert swept("2") == ["2", "1" if case in CASES else "0"]
    assert swept("3") == ["3", "0"]
