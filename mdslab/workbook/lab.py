"""The save hook, under the name that the settings of hubs give it."""

from ..save_hook import before_save

__all__ = ["before_save"]
