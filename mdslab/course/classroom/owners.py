"""Tell whose each file is: by a platform's naming, or else by the folders and the files' names."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from .. import chapters
from . import platforms
from .download import File
from .platforms import Sender
from .stored_verdicts import Attempt

# A loose file of these kinds is someone's work. A list of marks or a README is not.
DOCUMENTS = (".pdf", ".doc", ".docx", ".odt", ".rtf", ".pages", ".html", ".py", ".png", ".jpg")
_NOT_WORK = ("index.html", "nbgrader_config.py")

_SUFFIXES = re.compile(r"(\.(ipynb|json|txt|zip|pdf|html|docx?|odt|py))+$", re.I)
_COPY_MARK = re.compile(r"\((\d\d?)\)|-Copy(\d\d?)|\.new(\d{0,2})\b|\.old\d{0,2}\b|^Copy of ")
# Words that name the work or its version, and so not the student.
_COMMON_WORDS = re.compile(
    r"(?<![^\W_])(my[ _-](?:workbook|answers|work)|lab|assignment|homework|hw|chapter|notebooks?"
    r"|mds|submissions?|downloads?|late|answers|untitled|attempt|version|v(?=\d)|try|draft|final|copy|backup|old|new"
    r"|latest|fixed|corrected|updated|revised|solved|first|second)([ _-]?\d\d?)?(?![^\W_])",
    re.I,
)


@dataclass(frozen=True)
class Handed:
    """A file, with what it holds and what its name says."""

    file: File
    attempts: list[Attempt] = field(default_factory=list)
    sender: Sender = field(default_factory=lambda: Sender(""))

    @property
    def chapters(self) -> set[int]:
        return {attempt.chapter for attempt in self.attempts}

    @property
    def is_work(self) -> bool:
        name = self.file.path.name.lower()
        is_document = name.endswith(DOCUMENTS) and name not in _NOT_WORK
        return bool(self.file.saved or self.file.problem or is_document)


def assign(files: Sequence[Handed]) -> tuple[Path, list[Handed]]:
    """Return the folder that holds the students, and each file that has an owner, with that owner.

    The files are those of one download. An owner that no platform names is a path below the folder.
    """
    download = files[0].file.download
    wrappers = _wrappers(files)
    depth = len(wrappers)
    senders = _by_platform(files, wrappers)
    named = [replace(one, sender=s) for one, s in zip(files, senders, strict=True) if s]
    rest = [one for one, found in zip(files, senders, strict=True) if not found]

    top = download.joinpath(*wrappers) if files[0].file.parts else download.parent
    if not named and _are_loose_and_unsigned(files, depth):
        return _one_learner(rest, _learners_folder(download, top))

    owners = list(_by_folder(rest, depth, ()))
    paths = {path for path, _ in owners}
    if not named and len(paths) == 1 and _is_a_students_folder(wrappers, rest):
        return _one_learner(rest, _learners_folder(download, top))
    uses = Counter(path[-1] for path in paths)
    for path, one in owners:
        student = path[-1] if uses[path[-1]] == 1 else "/".join(path)
        named.append(replace(one, sender=Sender(student)))
    return top, named


def one_learner(files: Sequence[Handed]) -> tuple[Path, list[Handed]]:
    """As `assign`, for a folder that is known to be one learner's."""
    return _one_learner(files, files[0].file.download)


def copy_number(name: str) -> int:
    """Return the number that a browser, Jupyter or a student gave to a later copy of a file.

    >>> [copy_number(f"04_smacof{end}.ipynb") for end in (".old", "", "-1", " (2)", "_final")]
    [-1, 0, 1, 2, 1]
    """
    stem = _SUFFIXES.sub("", name)
    if re.search(r"(?<![^\W_])(old\d*|backup|draft)(?![^\W_])", stem, re.I):
        return -1
    if numbers := re.findall(r"(?:\(|-Copy|[ _-]v|\.new|-)(\d\d?)\)?(?=$|[ (])", stem):
        return int(numbers[-1])
    return int(bool(re.search(r"(?<![^\W_])(new|final|latest)(?![^\W_])", stem, re.I)))


def _one_learner(files: Sequence[Handed], folder: Path) -> tuple[Path, list[Handed]]:
    folder = folder.resolve() if folder.name in ("", "..") else folder
    sender = Sender(_SUFFIXES.sub("", folder.name))
    return folder.parent, [replace(one, sender=sender) for one in files]


def _are_loose_and_unsigned(files: Sequence[Handed], depth: int) -> bool:
    """Notebooks that lie side by side under the chapters' own names are one learner's."""
    usable = [one for one in files if one.attempts]
    is_loose = all(len(one.file.parts) <= depth + 1 for one in usable)
    return bool(usable) and is_loose and not any(_label(one, depth) for one in usable)


def _is_a_students_folder(wrappers: tuple[str, ...], files: Sequence[Handed]) -> bool:
    """Alone in a download, `ada/work.ipynb` is Ada's, but `week3/ben_04_smacof.ipynb` is Ben's."""
    names = " ".join(one.file.path.name for one in files)
    is_signed = any(stem in names for stem in _chapter_stems())
    return not is_signed and any(_person(folder, "") for folder in wrappers)


def _learners_folder(download: Path, top: Path) -> Path:
    """Of `ada/lab4`, return `ada`."""
    within = [folder for folder in (top, *top.parents) if folder.is_relative_to(download)]
    return next((folder for folder in within if _person(folder.name, "")), top)


def _wrappers(files: Sequence[Handed]) -> tuple[str, ...]:
    """Return the folders and zip files that hold all the work, from the outermost."""
    paths = [one.file.parts for one in files if one.is_work]
    others = [one.file.parts for one in files if not one.is_work]
    depth = 0
    while paths and all(len(parts) > depth + 1 for parts in paths):
        in_folders = [parts for parts in paths + others if len(parts) > depth + 1]
        if len({parts[depth] for parts in in_folders}) > 1:
            break
        depth += 1
    return paths[0][:depth] if paths else ()


def _by_platform(files: Sequence[Handed], wrappers: tuple[str, ...]) -> Sequence[Sender | None]:
    """The outermost name counts, since a student chose those within it."""
    depth, download = len(wrappers), files[0].file.download.name
    names = {download, *(part for one in files for part in one.file.parts)}
    users = platforms.blackboard_users(names, (one.file.first_line for one in files))
    read = {name: platforms.sender(name, users) for name in names}
    around = next(filter(None, map(read.get, reversed((download, *wrappers)))), None)
    # A whole class's folder, such as mds_2024_12_lab, may have Canvas's form by chance.
    if around and (around.platform != "Canvas" or not _is_group(files, depth)):
        return [around] * len(files)
    trusted = _trusted_canvas_names(files, depth, read)

    def outermost(file: File) -> Sender | None:
        found = filter(None, map(read.get, file.parts[depth:]))
        return next((s for s in found if s.platform != "Canvas" or s.student in trusted), None)

    return [outermost(one.file) for one in files]


def _trusted_canvas_names(
    files: Sequence[Handed], depth: int, read: dict[str, Sender | None]
) -> set[str]:
    """`ada/lab_4_2024_x.ipynb` has Canvas's form by chance. A real one has others beside it."""
    by_folder: dict[tuple[str, ...], set[Sender]] = defaultdict(set)
    for one in files:
        parts = one.file.parts
        for place in range(depth, len(parts)):
            if found := read[parts[place]]:
                by_folder[parts[depth:place]].add(found)
    trusted = set()
    for folder, senders in by_folder.items():
        students = {found.student for found in senders}
        if not folder or len(students) > 1 or any(found.is_late for found in senders):
            trusted |= students
    return trusted


def _by_folder(
    files: Sequence[Handed], depth: int, above: tuple[str, ...]
) -> Iterator[tuple[tuple[str, ...], Handed]]:
    """Each subfolder is a student, unless it holds several. So is each loose file, by its name."""
    subfolders = defaultdict(list)
    for one in files:
        if len(one.file.parts) > depth + 1:
            subfolders[one.file.parts[depth]].append(one)
        elif one.is_work:
            yield (*above, _label(one, depth) or _SUFFIXES.sub("", one.file.path.name)), one
    for name, inside in subfolders.items():
        is_zip = name.lower().endswith(".zip")
        path = (*above, (is_zip and _person(name, "")) or _SUFFIXES.sub("", name))
        below = depth + 1
        while _share_a_folder(inside, below):
            below += 1
        if _is_group(inside, below):
            yield from _by_folder(inside, below, path)
        else:
            yield from ((path, one) for one in inside)


def _share_a_folder(files: Sequence[Handed], depth: int) -> bool:
    folders = {one.file.parts[:-1][depth : depth + 1] for one in files if one.is_work}
    return len(folders) == 1 and folders != {()}


def _is_group(files: Sequence[Handed], depth: int) -> bool:
    """A folder holds several students if one chapter is there under two people's names."""
    names = defaultdict(set)
    for one in files:
        for chapter in one.chapters:
            names[chapter].add(_label(one, depth).casefold())
    return any(len(found - {""}) > 1 for found in names.values())


def _label(one: Handed, depth: int) -> str:
    parts = one.file.parts or (one.file.download.name,)
    name = parts[min(depth, len(parts) - 1)]
    return _person(name, one.file.saved.chapter if one.file.saved else "")


def _person(name: str, chapter: str) -> str:
    """Return what a name holds besides the name of a chapter and the marks of a copy.

    >>> _person("ada_04_smacof (2).ipynb.txt", ""), _person("Lab 4 final.ipynb", "")
    ('ada', '')
    """
    stems = "|".join(map(re.escape, filter(None, [Path(chapter).stem, *_chapter_stems()])))
    text = _COPY_MARK.sub("", _SUFFIXES.sub("", name))
    text = re.sub(rf"({stems})(-\d\d?\b)?", "", text) if stems else text
    return _COMMON_WORDS.sub("", text).strip(" _-.")


@cache
def _chapter_stems() -> list[str]:
    return [chapter.stem for chapter in chapters.find()]
