"""Lend the learner a function, and run a reward once the functions that it needs are there."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np

from ..judging import catalogue
from ..judging.function_globals import rebuilt, uses, with_stand_ins
from ..judging.task import Task, faults

MOST_LISTED = 5  # tasks that a message names; more would not fit on a line


def library_tasks() -> dict[str, Task]:
    """Return the project's tasks, by the names of their functions."""
    tasks: dict[str, Task] = next(catalogue.modules_that_mention("LIBRARY")).LIBRARY
    return tasks


def borrow(name: str) -> Callable[..., Any]:
    """Return our version of one function of the learner's library. Its task stays untried.

    Parameters
    ----------
    name : str
        The function's name in the project notebook, such as "distances".

    Returns
    -------
    function
        It takes the same arguments as the task's stub.

    Examples
    --------
    >>> import numpy as np
    >>> borrow("distances")(np.array([[0.0], [2]])).tolist()
    [[0.0, 2.0], [2.0, 0.0]]
    """
    tasks = library_tasks()
    if not isinstance(name, str) or name not in tasks:
        raise KeyError(f"give one of these names, in quotes: {', '.join(tasks)}.")
    ours = tasks[name].answer
    return rebuilt(ours, ours.__globals__)  # a copy, by which `check` knows it for a loan


def reward(draw: Callable[[], object]) -> None:
    """Run a function at once if the learner's functions that it calls pass, or say which do not.

    Parameters
    ----------
    draw : function
        Takes no arguments. It is usually given by writing `@reward` above it.

    Examples
    --------
    >>> __name__ = "__main__"  # as in a notebook
    >>> @reward
    ... def europe():
    ...     print(classical)
    This reward waits for classical (task 2.1).
    """
    notebook, needed = draw.__globals__, uses(draw)
    if missing := waiting_for(notebook, needed):
        print(f"This reward waits for {missing}.")
        return
    adapted = {}
    for name, task in library_tasks().items():
        if name in needed and task.remark_on_form(notebook[name]):
            adapted[name] = _returning_an_array(notebook[name])
    with_stand_ins(draw, adapted)()


def _returning_an_array(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *arguments, **options: np.asarray(function(*arguments, **options))


def waiting_for(namespace: Mapping[str, Any], names: Collection[str]) -> str:
    """List in words those of `names` that are unwritten or wrong."""
    tasks = library_tasks()
    titles = [tasks[name].title.replace("`", "") for name in faults(tasks, namespace, names)]
    if len(titles) > MOST_LISTED + 1:
        titles = [*titles[:MOST_LISTED], f"{len(titles) - MOST_LISTED} more"]
    if len(titles) < 2:
        return "".join(titles)
    return f"{', '.join(titles[:-1])} and {titles[-1]}"
