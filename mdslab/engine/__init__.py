"""The descents of the iterative methods, and what makes them quick.

`mdslab.textbook` has the same algorithms in a few lines each. After those, read in this order:

- `problem`, `laplacian`: the data with its weights, and the matrix V;
- `objective`, `disparities`, `constraints`: stress and the Guttman transform, d̂, and X = ZC;
- `loop`, `starts`: the descent, and where it begins;
- `search`: the search for a better local minimum;
- `spectrum`, `axes`: classical scaling, and the standard orientation of a map;
- `three_way`, `three_way_starts`: the descent and the search of INDSCAL;
- `lbfgs`, `tile_objective`, `tiled`, `lanczos`: speed alone. They change no definition.
"""
