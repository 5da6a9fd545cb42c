"""Files and bundled data sets, turned into `Dissimilarities`."""

from .reader import read

__all__ = ["read"]
