"""The user's JupyterLab servers that are already running."""

import json
import socket
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, Request, build_opener

from jupyter_server.serverapp import list_running_servers


def address(folder: Path, page: str) -> str:
    """Return the address of a page on a server that has this folder open, or ""."""
    for server in _serving(folder):
        if Path(server["root_dir"]).resolve() == folder.resolve():
            token = f"?token={server['token']}" if server["token"] else ""
            return f"{server['url']}{page}{token}"
    return ""


def is_open(notebook: Path) -> bool:
    """Say whether a browser is connected to a notebook's kernel, as far as its server tells."""
    for server in _serving(notebook):
        for session in _sessions(server):
            is_this = Path(server["root_dir"], session["path"]).resolve() == notebook.resolve()
            if is_this and session["kernel"]["connections"]:
                return True
    return False


def _serving(path: Path) -> Iterator[dict[str, Any]]:
    for server in list_running_servers():
        is_within = path.resolve().is_relative_to(Path(server["root_dir"]).resolve())
        if is_within and _answers(server["url"]):
            yield server


def _answers(url: str) -> bool:
    """After a crash a server's record stays behind, and its process number may be in use again."""
    address = urlsplit(url)
    try:
        socket.create_connection((address.hostname, address.port or 80), timeout=1).close()
    except OSError:
        return False
    return True


def _sessions(server: dict[str, Any]) -> list[dict[str, Any]]:
    """Return the notebooks that have a kernel. A server that wants a password tells of none."""
    headers = {"Authorization": f"token {server['token']}"}
    request = Request(f"{server['url']}api/sessions", headers=headers)
    try:
        with build_opener(ProxyHandler({})).open(request, timeout=10) as reply:
            return list(json.load(reply))
    except (OSError, ValueError):
        return []
