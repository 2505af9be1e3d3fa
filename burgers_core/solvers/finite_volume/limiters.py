"""Slope limiters: a cell's slope from the differences to its two neighbours."""

from burgers_core.numerics.compiled import Floats, inlined_kernel, loop_kernel

LIMITERS = ("mc", "minmod", "van-leer", "superbee", "none")
MC, MINMOD, VAN_LEER, SUPERBEE, UNLIMITED = range(len(LIMITERS))


@inlined_kernel
def _limited(limiter: int, behind: float, ahead: float) -> float:
    if limiter == UNLIMITED:
        return (behind + ahead) / 2
    small, large = min(abs(behind), abs(ahead)), max(abs(behind), abs(ahead))
    if limiter == MC:
        steepness = min(2 * small, (small + large) / 2)
    elif limiter == VAN_LEER:
        steepness = 2 * small * large / (small + large)
    elif limiter == SUPERBEE:
        steepness = min(2 * small, large)
    else:
        steepness = small
    signed = steepness if ahead > 0 else -steepness
    return signed if behind * ahead > 0 else 0.0


@loop_kernel
def limit_slopes(limiter: int, u: Floats, slopes: Floats) -> None:
    """Fill slopes[i] with the limited change across the cell u[i + 1]."""
    for i in range(u.size - 2):
        slopes[i] = _limited(limiter, u[i + 1] - u[i], u[i + 2] - u[i + 1])
