"""A private Python kernel that never outlives the build."""

import os
import queue
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jupyter_client.asynchronous.client import AsyncKernelClient
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import KernelManager
from jupyter_client.provisioning.local_provisioner import LocalProvisioner
from jupyter_core.utils import run_sync

from valuation_core.errors import UserError
from valuation_core.run.startup import KERNEL_LAUNCHER
from valuation_core.workspace import WORKSPACE_VARIABLE, Workspace

_KERNEL_NAME = "prepaid"
_START_SECONDS = 120
_LONGEST_SOCKET_FOLDER = 80


def _own_interpreter(folder: Path) -> KernelSpecManager:
    """Finds only this Python, whatever kernel a notebook or JUPYTER_PATH names."""
    argv = [sys.executable, "-P", "-c", KERNEL_LAUNCHER, "-f", "{connection_file}"]
    spec = KernelSpec(argv=[*argv, "--HistoryManager.enabled=False"], language="python")
    (folder / _KERNEL_NAME).mkdir()
    (folder / _KERNEL_NAME / "kernel.json").write_text(spec.to_json(), "utf-8")
    return KernelSpecManager(kernel_dirs=[str(folder)], ensure_native_kernel=False)


@dataclass(frozen=True)
class Kernel:
    """A started kernel and its one client."""

    manager: KernelManager
    client: AsyncKernelClient
    log: Path

    def prepare(self, code: str) -> None:
        """Queue work that a later cell would do anyway. That cell reports any failure."""
        self.client.execute(code, silent=True, stop_on_error=False)

    def wait_until_heard(self) -> None:
        """Output sent before the client has subscribed is lost, so wait for a first message."""
        for _ in range(_START_SECONDS * 2):
            self.client.kernel_info()
            with suppress(queue.Empty):
                run_sync(self.client.iopub_channel.get_msg)(timeout=0.5)
                return
            if not self.manager.is_alive():
                break
        said = self.log.read_text(errors="replace").strip().rpartition("\n")[2]
        raise UserError.at("", f"The Python kernel did not start. {said}")


@contextmanager
def started_kernel(workspace: Workspace) -> Iterator[Kernel]:
    """If this process is killed outright, ipykernel notices within a second and exits."""
    with tempfile.TemporaryDirectory(prefix="prepaid-") as name:
        folder = Path(name)
        # Sockets in a private folder cannot collide, as ports can between parallel builds.
        sockets = sys.platform != "win32" and len(name) < _LONGEST_SOCKET_FOLDER
        address: dict[str, Any] = {"transport": "ipc", "ip": f"{name}/k"} if sockets else {}
        manager = KernelManager(
            kernel_name=_KERNEL_NAME,
            kernel_spec_manager=_own_interpreter(folder),
            connection_file=str(folder / "kernel.json"),
            client_class="jupyter_client.asynchronous.AsyncKernelClient",
            **address,
        )
        environment = {
            **os.environ,
            WORKSPACE_VARIABLE: str(workspace.root),
            "IPYTHONDIR": name,  # no personal start-up files
            "MATPLOTLIBRC": str(folder / "matplotlibrc"),  # nor personal plot settings
            "MPLBACKEND": "module://matplotlib_inline.backend_inline",
            "PYTHONHASHSEED": "0",  # sets print in one order
        }
        (folder / "matplotlibrc").touch()
        log = folder / "kernel.log"
        with log.open("wb") as output:
            manager.start_kernel(
                cwd=workspace.root, env=environment, stdout=output, stderr=subprocess.STDOUT
            )
        client: Any = manager.client()
        try:
            client.start_channels(stdin=False, hb=False, control=False)
            client.allow_stdin = False
            yield Kernel(manager, client, log)
        finally:
            client.stop_channels()
            _stop(manager)


def _stop(manager: KernelManager) -> None:
    """The manager looks every tenth of a second for the kernel's end, unless it has come."""
    if isinstance(manager.provisioner, LocalProvisioner) and manager.provisioner.process:
        manager.provisioner.process.kill()
        manager.provisioner.process.wait()
    manager.shutdown_kernel(now=True)  # which also ends whatever the kernel started
