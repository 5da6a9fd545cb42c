"""Where the data and the notebooks are: inside an installed wheel, or beside a checkout."""

from pathlib import Path


def folder(name: str) -> Path:
    """Return the bundled folder `data` or `notebooks`."""
    package = Path(__file__).resolve().parent
    return package / name if (package / name).is_dir() else package.parent / name
