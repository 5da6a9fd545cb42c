"""Files and bundled data sets, turned into `Dissimilarities`."""
