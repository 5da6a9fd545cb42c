"""`mdslab lab`: JupyterLab on the learner's own copy of the workbook, or on a handout."""

import logging
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat
import zmq
from jupyter_client.kernelspec import KernelSpec
from jupyter_server.serverapp import ServerApp
from jupyter_server.services.kernels.kernelmanager import MappingKernelManager
from jupyterlab.labapp import LabApp
from nbformat.sign import NotebookNotary

from . import folders
from .copies import README, write_self_study
from .kernel import ThisPython

# The first asks whether to fetch news, even if there is no feed. The others come with nbgrader.
# They would add menus for instructors, and call a course directory that a learner does not have.
UNWANTED_IN_BROWSER = (
    "@jupyterlab/apputils-extension:announcements",
    "@jupyter/nbgrader",
    "@jupyter-notebook/lab-extension",
)
UNWANTED_ON_SERVER = ("nbgrader", "notebook")
# No log level hides these: the address in three forms, and a warning about Jupyter's own default.
UNWANTED_IN_LOG = ("To access the server", "The websocket_ping_timeout")
# This names a cell that was not run, even before the first cell has imported the package.
KERNEL_OPTIONS = ("--ext=mdslab.workbook.unrun",)


class Kernels(ThisPython):
    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        spec = super().get_kernel_spec(kernel_name)
        spec.argv = [*spec.argv, *KERNEL_OPTIONS]
        return spec


class Server(ServerApp):
    def find_server_extensions(self) -> None:
        super().find_server_extensions()
        for name in self.jpserver_extensions:
            if name.partition(".")[0] in UNWANTED_ON_SERVER:
                self.jpserver_extensions[name] = False


def launch(folder: Path, options: Sequence[str]) -> int:
    """Prepare `folder`, and serve it until the server is shut down."""
    print(*prepare(folder), sep="\n", flush=True)
    LabApp.serverapp_class = Server
    server = LabApp.initialize_server(server_arguments(folder, options))  # type: ignore[no-untyped-call]
    server.web_app.settings["page_config_hook"] = _without_unwanted
    for log in (server.log, logging.getLogger("tornado.general")):
        log.addFilter(_is_worth_reading)
    server.io_loop.add_callback(_announce, server)  # by then it has its port
    server.start()
    return 0


def prepare(folder: Path) -> list[str]:
    """Update a learner's copy, but leave a handout as it is. Return what to tell the learner."""
    if folders.is_handout(folder):
        messages = [f"Opening the handout in {folder.resolve()}."]
        if (folder / README).exists():
            messages.append(f"Its {README} says what to hand in.")
    else:
        messages = [*write_self_study(folder), f"Your notebooks are in {folder.resolve()}."]
    # Jupyter runs the script of a stored figure only in a notebook that is signed.
    notary: Any = NotebookNotary()  # type: ignore[no-untyped-call]
    for content in folders.untouched(folder):
        notary.sign(nbformat.reads(content.decode(), as_version=4))  # type: ignore[no-untyped-call]
    notary.store.close()
    return messages


def server_arguments(folder: Path, options: Sequence[str]) -> list[str]:
    """Return our settings and then `options`. Jupyter refuses a setting that is given twice."""
    settings = {
        "ServerApp.ip": "127.0.0.1",
        "ServerApp.root_dir": folder.resolve(),
        "ServerApp.log_level": "WARN",
        "LabApp.log_level": "WARN",
        "ServerApp.kernel_spec_manager_class": f"{__name__}.Kernels",
        "FileContentsManager.pre_save_hook": "mdslab.workbook.lab.before_save",
        # Left alone, each of these three would contact another host.
        "LabApp.news_url": None,
        "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "LabApp.extension_manager": "readonly",
    }
    if first := folders.first_notebook(folder):
        settings["LabApp.default_url"] = f"/lab/tree/{quote(first.relative_to(folder).as_posix())}"
    if hasattr(MappingKernelManager, "transport_encryption") and zmq.has("curve"):
        # Otherwise each kernel that starts prints a warning of eavesdropping.
        settings["MappingKernelManager.transport_encryption"] = "auto"
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        settings["ServerApp.allow_root"] = True
    given = {_trait(option) for option in options if option.startswith("--")}
    ours = [f"--{name}={value}" for name, value in settings.items() if _trait(name) not in given]
    return [*ours, *options]


def _trait(option: str) -> str:
    name = option.lstrip("-").partition("=")[0].rpartition(".")[2].replace("-", "_")
    return {"notebook_dir": "root_dir", "debug": "log_level"}.get(name, name)


def _without_unwanted(_: object, page: dict[str, Any]) -> dict[str, Any]:
    disabled = [*page.get("disabledExtensions", ()), *UNWANTED_IN_BROWSER]
    return {**page, "disabledExtensions": disabled}


def _is_worth_reading(record: logging.LogRecord) -> bool:
    return not any(words in str(record.msg) for words in UNWANTED_IN_LOG)


def _announce(server: Any) -> None:
    lead = "If no browser opens, go to" if server.open_browser else "In a browser, go to"
    print(f"{lead}\n\n    {server.public_url}\n")
    print("Keep this window open while you work. Press Ctrl+C twice to stop.", flush=True)
