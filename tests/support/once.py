"""Work that every worker needs, done by whichever needs it first."""

import os
import pickle
import shutil

from filelock import FileLock


def once(tmp_path_factory, name, make):
    """What `make(folder)` returns. Tests read that folder, and never change it."""
    shared = tmp_path_factory.getbasetemp()
    shared = shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared
    folder, made = shared / name, shared / f"{name}.pickle"
    with FileLock(shared / f"{name}.lock"):
        if not made.exists():
            shutil.rmtree(folder, ignore_errors=True)  # as a failed attempt left it
            made.write_bytes(pickle.dumps(make(folder)))
    return pickle.loads(made.read_bytes())
