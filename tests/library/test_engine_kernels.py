"""Kernels are compiled once, and work where nothing can be written."""

import subprocess
import sys

import pytest

SOURCE = """
import sys
from hazardtree.engine.kernel import kernel

@kernel("i8(i8)")
def double(x):
    return 2 * x

print(double(21), sum(double.stats.cache_hits.values()), "scipy.linalg" in sys.modules)
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    (tmp_path / "sample.py").write_text(SOURCE)
    # A file in a folder's place stops root as well, which permissions would not.
    (tmp_path / "__pycache__").touch()
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)

    def run_with_home(home):
        monkeypatch.setenv("HOME", str(home))
        monkeypatch.setenv("XDG_CACHE_HOME", str(home / "cache"))
        return subprocess.check_output([sys.executable, tmp_path / "sample.py"], text=True).split()

    return run_with_home


def test_a_read_only_install_caches_in_the_home_folder(run, tmp_path):
    assert run(tmp_path / "home")[:2] == ["42", "0"]
    assert run(tmp_path / "home") == ["42", "1", "False"]


def test_no_writable_folder_only_costs_a_compilation(run, tmp_path):
    assert run(tmp_path / "__pycache__" / "home")[:2] == ["42", "0"]
