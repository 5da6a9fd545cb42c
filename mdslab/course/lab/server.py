"""`mdslab lab`: JupyterLab on the learner's own copy of the workbook, or on a handout."""

import json
import logging
import os
import webbrowser
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

import nbformat
import zmq
from jupyter_client.kernelspec import KernelSpec
from jupyter_server.serverapp import ServerApp
from jupyter_server.services.kernels.kernelmanager import MappingKernelManager
from jupyterlab.labapp import LabApp
from nbformat.sign import NotebookNotary

from ... import save_hook
from ..editions import folders, workplace
from ..editions.copies import README, write_self_study
from ..editions.manifest import record_path
from ..kernel import ThisPython
from . import running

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
LARGEST_UPLOAD = 512 * 2**20  # bytes. Tornado drops a message of over 10 MB by default.


class Kernels(ThisPython):
    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        spec = super().get_kernel_spec(kernel_name)
        spec.argv = [*spec.argv, *KERNEL_OPTIONS]
        return spec


class Server(ServerApp):
    def init_webapp(self) -> None:
        self.tornado_settings.setdefault("websocket_max_message_size", LARGEST_UPLOAD)
        super().init_webapp()

    def find_server_extensions(self) -> None:
        super().find_server_extensions()
        for name in self.jpserver_extensions:
            if name.partition(".")[0] in UNWANTED_ON_SERVER:
                self.jpserver_extensions[name] = False
        self.jpserver_extensions[save_hook.__name__] = True


def launch(folder: Path, options: Sequence[str], notebook: str = "", route: str = "") -> int:
    """Prepare `folder`, and serve it until the server is shut down.

    `notebook` is the name of a file in it, or the number of a chapter, to open first.
    With neither that nor a `route`, learners go on where they were.
    """
    is_a_file = bool(notebook) and (folder / notebook).is_file()
    is_elsewhere = is_a_file and not record_path(folder, workplace.KIND).exists()
    prepare(folder, may_add=not is_elsewhere)
    page = page_of(folder, notebook, route)
    print(f"Opening {unquote(page.removeprefix('lab/tree/'))}.", flush=True)
    if address := running.address(folder, page):
        print(f"It is already running. In a browser, go to\n\n    {address}\n")
        if "--no-browser" not in options:
            webbrowser.open(address)
        return 0
    LabApp.serverapp_class = Server
    server = LabApp.initialize_server(server_arguments(folder, options, page))  # type: ignore[no-untyped-call]
    server.web_app.settings["page_config_hook"] = _without_unwanted
    for log in (server.log, logging.getLogger("tornado.general")):
        log.addFilter(_is_worth_reading)
    server.io_loop.add_callback(_announce, server)  # by then it has its port
    server.start()
    return 0


def prepare(folder: Path, may_add: bool = True) -> None:
    """Update a learner's copy, but leave a handout as it is. Tell the learner which it is."""
    if folders.is_handout(folder):
        print(f"The handout is in {folder.resolve()}.")
        if (folder / README).exists():
            print(f"Its {README} says what to hand in.")
        print(f'For a fresh copy of a chapter, run: mdslab fresh NUMBER "{folder}"')
    else:
        if may_add:
            write_self_study(folder)
        print(f"Your notebooks are in {folder.resolve()}.")
    # Jupyter runs the script of a stored figure only in a notebook that is signed.
    notary: Any = NotebookNotary()  # type: ignore[no-untyped-call]
    for content in folders.untouched(folder):
        notary.sign(nbformat.v4.to_notebook(json.loads(content)))  # type: ignore[no-untyped-call]
    notary.store.close()


def server_arguments(folder: Path, options: Sequence[str], page: str = "lab") -> list[str]:
    """Return our settings and then `options`. Jupyter refuses a setting that is given twice."""
    settings = {
        "ServerApp.ip": "127.0.0.1",
        "ServerApp.root_dir": folder.resolve(),
        "ServerApp.log_level": "WARN",
        "LabApp.log_level": "WARN",
        "ServerApp.kernel_spec_manager_class": f"{__name__}.Kernels",
        # Left alone, each of these three would contact another host.
        "LabApp.news_url": None,
        "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "LabApp.extension_manager": "readonly",
        "LabApp.default_url": f"/{page}",
    }
    if hasattr(MappingKernelManager, "transport_encryption") and zmq.has("curve"):
        # Otherwise each kernel that starts prints a warning of eavesdropping.
        settings["MappingKernelManager.transport_encryption"] = "auto"
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        settings["ServerApp.allow_root"] = True
    given = {_trait(option) for option in options if option.startswith("--")}
    ours = [f"--{name}={value}" for name, value in settings.items() if _trait(name) not in given]
    return [*ours, *options]


def page_of(folder: Path, notebook: str = "", route: str = "") -> str:
    """Return the address, within the server, of the notebook to open first."""
    path = folders.notebook_to_open(folder, notebook, route)
    return f"lab/tree/{quote(path.relative_to(folder).as_posix())}" if path else "lab"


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
