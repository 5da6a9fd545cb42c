"""The path under which the checks of adapted courses import `Task`."""

from .judging.task import Task

__all__ = ["Task"]
