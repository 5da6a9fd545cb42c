"""Save each explorer as a picture, since a widget shows an error once its kernel has gone.

This is an extension of Jupyter's server, which installing the package switches on. It adds to any
hook that the user has. To switch it off: `jupyter server extension disable mdslab.save_hook`.
"""

from typing import Any

WIDGET = "application/vnd.jupyter.widget-view+json"
STILL = {"mdslab": "still"}  # marks an output that is saved without its live form


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(before_save)


def before_save(model: dict[str, Any], **_: object) -> None:
    """Jupyter's pre-save hook: store each explorer as a picture, which needs no kernel."""
    if model.get("type") == "notebook" and model.get("content"):
        keep_stills(model["content"])


def keep_stills(notebook: dict[str, Any]) -> None:
    """Drop the live forms of our stills, in place. Without its kernel a widget shows an error.

    On a hub this sees every notebook of every user, so it touches no other output.
    """
    for cell in notebook.get("cells", ()):
        for output in cell.get("outputs", ()):
            data, metadata = output.get("data", {}), output.get("metadata", {})
            if STILL.items() <= metadata.items() or _is_unmarked_still(data, metadata):
                data.pop("text/html", None)
                data.pop(WIDGET, None)


def _is_unmarked_still(data: dict[str, Any], metadata: dict[str, Any]) -> bool:
    """Know a picture from the first release, which set no mark, by the way it repeats its alt."""
    picture = metadata.get("image/png")
    if "image/png" not in data or not isinstance(picture, dict) or "alt" not in picture:
        return False
    text, alt = "".join(data.get("text/plain", "")), picture["alt"]
    return text == f"Figure: {alt}" or (
        text.startswith("Explorer (") and text.endswith(f"): {alt}")
    )
