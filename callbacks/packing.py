"""Arrays for the browser: float32 in base64. assets/js/core/unpack.js is the other half."""

from base64 import urlsafe_b64encode
from collections.abc import Sequence
from typing import Any

import numpy as np
from pydantic_core import to_json

from burgers_core.numerics.compiled import Floats


def encode(payload: dict[str, Any]) -> bytes:
    """Write JSON with null for what is not finite, which the standard library cannot do."""
    return to_json(payload, fallback=lambda array: array.tolist(), inf_nan_mode="null")


def pack(frames: Sequence[Floats]) -> dict[str, Any]:
    """Encode frames that have the same rows. Each frame may have its own length.

    Each row is sent less the point of its range that is nearest to zero, so that float32 keeps
    the digits that vary. NaN is a gap in a line.
    """
    # Contiguous, because a minimum along a strided row is slow.
    rows = np.ascontiguousarray(np.atleast_2d(np.concatenate(frames, axis=-1)))
    known = rows if np.isfinite(rows).all() else np.nan_to_num(rows)
    offsets = np.clip(0, known.min(axis=1), known.max(axis=1))
    return {
        "lengths": [np.shape(frame)[-1] for frame in frames],
        "offsets": offsets,
        # Dash would write each "/" of plain base64 as six characters.
        "data": urlsafe_b64encode((rows - offsets[:, None]).astype("<f4").tobytes()).decode(),
    }
