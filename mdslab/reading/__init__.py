"""Files and bundled data sets, turned into `Dissimilarities`."""

from .files import read

__all__ = ["read"]
