"""Chapter 13: the tasks of the learner's own library. The folder of this name has its stages."""

from dataclasses import replace

from mdslab.workbook.task import Task

from . import classical, constrained, minima, nonmetric, smacof

__all__ = ["EXERCISES", "LIBRARY"]

EXERCISES: dict[str, Task] = {}
LIBRARY: dict[str, Task] = {}  # the same tasks, by the names of their functions

for stages in (classical, smacof, constrained, nonmetric, minima):
    for name, alone in stages.TASKS.items():
        task = replace(alone, earlier=dict(LIBRARY))
        EXERCISES[name] = task
        LIBRARY[task.answer.__name__] = task
