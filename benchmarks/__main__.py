"""Run the benchmarks: `python -m benchmarks` for all of them, or name the ones you want."""

import os
import platform
import sys
from importlib import import_module

PARTS = (
    "peers",
    "weights",
    "fast_paths",
    "judges",
    "large",
    "workbook",
    "reading",
    "progress",
    "collect",
    "minima",
    "groups",
    "alarms",
)

if __name__ == "__main__":
    os.environ["TQDM_DISABLE"] = "1"
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"unknown: {', '.join(unknown)}. Choose from {', '.join(PARTS)}.")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    for part in sys.argv[1:] or PARTS:
        print(f"\n# {part}", flush=True)
        import_module(f"benchmarks.{part}").main()
