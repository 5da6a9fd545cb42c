"""The pictures of a live explorer, each drawn once and then kept as a JPEG."""

import warnings
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout, suppress
from io import BytesIO, StringIO

from PIL import Image

from .controls import Control

State = tuple[int, ...]  # the position of each control

JPEG_QUALITY = 95  # keeps thin lines sharp, in a fifth of the time that PNG takes
MOST_KEPT = 300  # pictures of some 150 kB each
MOST_AHEAD = 60  # the nearest settings that are drawn before anyone asks for them


class FrameStore:
    """A frame depends on its state alone, as `View` ensures, so it can be shown again."""

    def __init__(
        self, controls: Sequence[Control], picture: Callable[[State], Image.Image]
    ) -> None:
        self._sizes = [len(control.live_values) for control in controls]
        self._picture = picture
        self._kept: dict[State, bytes] = {}
        self._failed: set[State] = set()

    def jpeg(self, state: State) -> bytes:
        if state not in self._kept:
            self.draw(state)
        return self._kept[state]

    def draw(self, state: State) -> Image.Image:
        frame, encoded = self._picture(state), BytesIO()
        frame.save(encoded, "jpeg", quality=JPEG_QUALITY, subsampling=0)
        if len(self._kept) >= MOST_KEPT:
            del self._kept[next(iter(self._kept))]
        self._kept[state] = encoded.getvalue()
        return frame

    def draw_one_near(self, state: State) -> bool:
        """Draw the nearest missing frame that one control can reach. Return False if none is."""
        for near in self._one_move_from(state)[:MOST_AHEAD]:
            if near not in self._kept and near not in self._failed:
                self._draw_quietly(near)
                return True
        return False

    def _draw_quietly(self, state: State) -> None:
        """Nobody asked for this frame, and its messages would appear below some other cell."""
        no_warnings = warnings.catch_warnings(action="ignore")
        with suppress(Exception), redirect_stdout(StringIO()), no_warnings:
            self.draw(state)
        if state not in self._kept:
            self._failed.add(state)

    def _one_move_from(self, state: State) -> list[State]:
        distances = {}
        for k, size in enumerate(self._sizes):
            for position in range(size):
                moved = (*state[:k], position, *state[k + 1 :])
                distances[moved] = abs(position - state[k])
        return sorted(distances, key=distances.__getitem__)
