"""The names that course platforms give to the files in a download."""

import os
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime

_CANVAS = re.compile(
    r"(?P<name>\S+?)_(?P<late>LATE_)?(?P<user>[1-9]\d{0,19})_"
    r"(?:(?P<file>[1-9]\d{0,19})_.+|(?:text|link)\.html)",
    re.I,
)
_CANVAS_ANONYMOUS = re.compile(
    r"(?P<late>LATE_)?(?P<name>anon)_(?P<user>[A-Za-z0-9]+)_(?:(?P<file>\d{1,20})_.+|\w+\.html)"
)
_MOODLE = re.compile(r"(?P<name>.+?)_(?P<user>\d+)_assignsubmission_.*")
# A Blackboard in another language may have another word for "attempt".
_BLACKBOARD = re.compile(r"(?P<who>.+?_.+?)_[^\W\d_]+_(?P<time>\d{4}(?:-\d\d){5})(?:[_.].*)?")
_RECEIPT = re.compile(r".*\((\S+)\)\s*")  # "Name: Ada Lovelace (alovelace)"
_BRIGHTSPACE = re.compile(
    r"(?P<user>\d+)-\d+ - (?P<name>.+?) ?- "
    r"(?P<time>(?:(?! - ).){0,20}\b20\d\d\b(?:(?! - ).){0,20})(?: - .*)?"
)
# The order of day and month, and the clock, follow the instructor's settings.
_BRIGHTSPACE_TIME = re.compile(
    r"(?P<date>.+?) (?P<year>20\d\d) (?P<hour>\d\d?)[:_.]?(?P<minute>\d\d)\s?(?P<half>[AP]M)?", re.I
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
# What each platform puts before the name that the student gave to a file
_PREFIXES = {
    "Canvas": r".*?(_\d+|anon_[A-Za-z0-9]+)_\d+_",
    "Moodle": r".*?_assignsubmission_[a-z]+_",
    "Blackboard": r".*?\d{4}(-\d\d){5}(_|\.txt$)",
    "Brightspace": r"\d+-\d+ - .* - ",
}


@dataclass(frozen=True)
class Sender:
    """What a name says. Of a student's files, a later one has a higher `order`; 0 is unknown."""

    student: str
    platform: str = ""
    order: int = 0
    time: datetime | None = None
    is_late: bool = False

    @property
    def attempt(self) -> int:
        """Return the order within one download, in which Canvas has only one attempt."""
        return 0 if self.platform == "Canvas" else self.order

    def without_prefix(self, name: str) -> str:
        """Return the name that the student gave to a file.

        >>> Sender("ada_7", "Canvas").without_prefix("ada_LATE_7_1234_my_lib-1.py")
        'my_lib.py'
        """
        own = re.sub(f"^{_PREFIXES.get(self.platform, '')}", "", name)
        is_numbered = self.platform == "Canvas" and own != name  # if it has seen the name before
        return re.sub(r"-\d+(?=\.\w+$)", "", own) if is_numbered else own


def sender(name: str, blackboard_users: dict[str, str]) -> Sender | None:
    """Read the name of one file or folder. The platform's id keeps two of one name apart.

    >>> sender("Ada Lovelace_77_assignsubmission_file", {}).student
    'Ada_Lovelace_77'
    >>> found = sender("271836-442356 - Ada Lovelace - Dec 5, 2024 926 PM - lab.ipynb", {})
    >>> found.student, str(found.time)
    ('Ada_Lovelace_271836', '2024-12-05 21:26:00')
    """
    if found := _MOODLE.fullmatch(name):
        return Sender(_joined(found["name"], found["user"]), "Moodle")
    if found := _BRIGHTSPACE.fullmatch(name):
        time = _brightspace_time(found["time"])
        return Sender(_joined(found["name"], found["user"]), "Brightspace", _order(time), time)
    if found := _BLACKBOARD.fullmatch(name):
        time = _time(*map(int, found["time"].split("-")))
        return Sender(blackboard_users[found["who"]], "Blackboard", _order(time), time)
    if found := _CANVAS_ANONYMOUS.fullmatch(name) or _CANVAS.fullmatch(name):
        student = _joined(found["name"], found["user"])
        return Sender(student, "Canvas", int(found["file"] or 0), is_late=bool(found["late"]))
    return None


def blackboard_users(names: Iterable[str], first_lines: Iterable[str]) -> dict[str, str]:
    """Split each `Assignment_user`, though both may hold underscores.

    The receipt that comes with each attempt names the user. Without receipts, the assignment is
    what all names begin with.

    >>> names = [f"lab_4_{user}_attempt_2024-12-05-11-49-00.txt" for user in ("a_li", "b_li")]
    >>> blackboard_users(names, [])
    {'lab_4_a_li': 'a_li', 'lab_4_b_li': 'b_li'}
    """
    wholes = sorted({found["who"] for found in map(_BLACKBOARD.fullmatch, names) if found})
    known = {found[1] for found in map(_RECEIPT.fullmatch, first_lines) if found}
    start = os.path.commonprefix(wholes)  # noqa: RUF071 (these are names, and not paths)
    shared = start.rpartition("_")[0] if len(wholes) > 1 else ""
    return {whole: _user(whole, known, shared) for whole in wholes}


def _user(whole: str, known: Collection[str], assignment: str) -> str:
    endings = [whole[place + 1 :] for place, letter in enumerate(whole) if letter == "_"]
    guess = whole[len(assignment) + 1 :] if assignment else endings[0]
    return next((ending for ending in endings if ending in known), guess)


def _brightspace_time(text: str) -> datetime | None:
    found = _BRIGHTSPACE_TIME.match(text)
    if not found:
        return None
    month = re.search("|".join(_MONTHS), found["date"].lower())
    day = re.search(r"\d+", found["date"])
    if not month or not day:
        return None
    hour = int(found["hour"])
    if found["half"]:
        hour = hour % 12 + (12 if found["half"].upper() == "PM" else 0)
    month_number = _MONTHS.index(month[0]) + 1
    return _time(int(found["year"]), month_number, int(day[0]), hour, int(found["minute"]), 0)


def _time(*fields: int) -> datetime | None:
    year, month, day, hour, minute, second = fields
    try:
        return datetime(year, month, day, hour, minute, second)
    except ValueError:
        return None


def _order(time: datetime | None) -> int:
    return int(f"{time:%Y%m%d%H%M%S}") if time else 0


def _joined(name: str, user: str) -> str:
    return "_".join([*name.replace(",", " ").split(), user])
