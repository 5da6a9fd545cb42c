"""Charts that say how good a fit is."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..diagnostics import StressByDimension
from ..inputs.errors import InputError
from ..methods.results import Fit
from .canvas import BLUE, GREY, RED, prepared, require_field, with_unit
from .fonts import drawable, font_families

MOST_PAIRS = 20_000


def scree(fit: Any, *, title: str = "", ax: Axes | None = None) -> Axes:
    """Draw the eigenvalues of a classical fit: kept ones blue, dropped grey, negative red.

    Parameters
    ----------
    fit : result of `classical`
        The fit, with its n eigenvalues.
    title : str
        The title of the panel.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes

    References
    ----------
    Chapter 3 of the workbook.

    Examples
    --------
    >>> import mdslab
    >>> scree(mdslab.classical(mdslab.datasets.european_cities())).get_ylabel()
    'eigenvalue (miles²)'
    """
    require_field(fit, "eigenvalues", "a classical fit")
    ax = prepared(ax, title)
    values, dim = fit.eigenvalues, fit.coords.shape[1]
    rank = np.arange(1, len(values) + 1)
    colors = np.where(values < -1e-9 * values[0], RED, np.where(rank <= dim, BLUE, GREY))
    ax.axhline(0, color=GREY, lw=0.8)
    ax.vlines(rank, 0, values, colors=colors.tolist(), lw=min(3, 80 / len(values)))
    ax.scatter(rank, values, c=colors, s=float(np.clip(900 / len(values), 6, 45)), zorder=3)
    unit = fit.delta.unit
    ax.set(xlabel="rank", ylabel=with_unit("eigenvalue", unit and f"{unit}²"))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, nbins=8))
    return ax


def shepard(fit: Fit, *, title: str = "", ax: Axes | None = None) -> Axes:
    """Draw each pair's distance against its dissimilarity, and the disparities as a line.

    For an ordinal fit that line is a staircase. Of more than 20,000 pairs an even sample is drawn.

    Parameters
    ----------
    fit : result of a method
        Any fit, of n objects.
    title : str
        The title of the panel.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes

    References
    ----------
    Chapters 7 and 9 of the workbook.

    Examples
    --------
    >>> import mdslab
    >>> shepard(mdslab.nonmetric(mdslab.datasets.ekman())).lines[0].get_drawstyle()
    'steps-mid'
    """
    if hasattr(fit, "saliences"):
        raise InputError(
            "an INDSCAL fit has a Shepard diagram for each judge, and fit.judge_stress1 says whose "
            "to look at. For judge number k, whose data is `table`, pass mdslab.smacof(table, "
            f"{fit.coords.shape[1]}, init=fit.coords * fit.saliences[k], max_iter=0)."
        )
    require_field(fit, "disparities", "a fit")
    ax = prepared(ax, title)
    pairs = np.flatnonzero(np.triu(fit.weights))
    pairs = pairs[:: 1 + len(pairs) // (MOST_PAIRS + 1)]
    delta, d, dhat = (m.take(pairs) for m in (fit.delta.values, fit.distances, fit.disparities))
    size = float(np.clip(3000 / len(pairs), 2, 22))
    ax.scatter(delta, d, s=size, color=BLUE, alpha=0.6, linewidths=0)
    order = np.lexsort([dhat, delta])
    ordinal = getattr(fit, "level", "") == "ordinal"
    ax.plot(delta[order], dhat[order], color=RED, drawstyle="steps-mid" if ordinal else "default")
    unit = fit.delta.unit
    ax.set(xlabel=with_unit("dissimilarity δ", unit), ylabel=with_unit("map distance d", unit))
    ax.locator_params(nbins=5)
    return ax


def history(fit: Any, *, label: str | None = None, title: str = "", ax: Axes | None = None) -> Axes:
    """Draw stress against the step, on a log scale, for a fit or an array of values.

    Parameters
    ----------
    fit : result of an iterative method, or array_like of shape (steps + 1,)
        The stress at the start and after each step.
    label : str, optional
        The name of this curve in the legend.
    title : str
        The title of the panel.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes

    References
    ----------
    Chapter 4 of the workbook.

    Examples
    --------
    >>> history([9.0, 1.0, 0.5]).get_yscale()
    'log'
    """
    if hasattr(fit, "coords"):
        require_field(fit, "history", "the result of an iterative method")
    ax = prepared(ax, title)
    values = np.asarray(getattr(fit, "history", fit))
    ax.plot(values, marker="o" if len(values) <= 30 else "", ms=4, label=label)
    ax.set(xlabel="step", ylabel="stress σ", yscale="log" if values.any() else "linear")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, nbins=6))
    if label:
        ax.legend()
    return ax


def stress_per_point(fit: Fit, count: int = 15, *, title: str = "", ax: Axes | None = None) -> Axes:
    """Draw the share of stress of the `count` objects that fit worst.

    Parameters
    ----------
    fit : result of a method
        Any fit, of n objects.
    count : int
        How many objects to show.
    title : str
        The title of the panel.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes

    References
    ----------
    Chapters 5 and 10 of the workbook.

    Examples
    --------
    >>> import mdslab
    >>> len(stress_per_point(mdslab.smacof(mdslab.datasets.voting()), 5).patches)
    5
    """
    require_field(fit, "stress_per_point", "a fit")
    ax = prepared(ax, title)
    worst = np.argsort(fit.stress_per_point)[-count:]
    ax.barh(range(len(worst)), 100 * fit.stress_per_point[worst] / (fit.stress or 1), color=BLUE)
    names = drawable(fit.delta.names[i] for i in worst)
    ax.set_yticks(range(len(worst)), names, parse_math=False, family=font_families("".join(names)))
    ax.set_xlabel("share of stress (%)")
    return ax


def stress_by_dimension(
    result: StressByDimension, *, title: str = "", ax: Axes | None = None
) -> Axes:
    """Draw Stress-1 against the dimension, with the range of the shuffled data as a band.

    Parameters
    ----------
    result : StressByDimension
        What `diagnostics.stress_by_dimension` returned.
    title : str
        The title of the panel.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes

    References
    ----------
    Chapter 9 of the workbook.

    Examples
    --------
    >>> import mdslab
    >>> result = mdslab.diagnostics.stress_by_dimension(mdslab.datasets.ekman(), n_shuffles=2)
    >>> stress_by_dimension(result).get_xlabel()
    'dimensions'
    """
    ax = prepared(ax, title)
    low, high = result.shuffled.min(axis=0), result.shuffled.max(axis=0)
    ax.fill_between(result.dims, low, high, color=GREY, alpha=0.5, lw=2, label="shuffled")
    ax.plot(result.dims, result.stress1, "o-", color=BLUE, label="data")
    ax.set(xlabel="dimensions", ylabel="Stress-1", xticks=result.dims)
    ax.update_datalim([(result.dims[0], 0)])
    ax.legend(loc="upper right")
    return ax
