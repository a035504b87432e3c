"""Runs `prepaid` in a process of its own, and gives its exit code and what it printed."""

import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

PREPAID = str(Path(sys.executable).with_name("prepaid"))


def start(folder, *words, **environment):
    return subprocess.Popen(
        [PREPAID, *words],
        cwd=folder,
        env={**os.environ, **environment},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A shell's background job ignores Ctrl-C, and would pass that on.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def run_cold(folder, *words, **environment):
    """The installed program, from its first import, with a hash seed of its own."""
    process = start(folder, *words, **environment)
    stdout, stderr = process.communicate()
    return subprocess.CompletedProcess(words, process.returncode, stdout, stderr)


def run(folder, *words):
    """Forked from a process that has imported the libraries, which is half of a small build."""
    if sys.platform != "linux":  # elsewhere, they are not safe to fork
        return run_cold(folder, *words)
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["tests.support.imported"])
    with tempfile.TemporaryDirectory() as scratch:
        printed = Path(scratch, "stdout"), Path(scratch, "stderr")
        process = context.Process(target=_main, args=(folder, words, dict(os.environ), printed))
        process.start()
        process.join()
        return subprocess.CompletedProcess(words, process.exitcode, *map(Path.read_text, printed))


def _main(folder, words, environment, printed):
    from valuation_core.cli import main

    for stream, path in zip((sys.stdout, sys.stderr), printed, strict=True):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND), stream.fileno())
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv = [PREPAID, *words]
    main()
