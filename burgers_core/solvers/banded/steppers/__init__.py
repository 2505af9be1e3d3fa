"""Time: steppers that advance any banded system M·ċ = F(c, t) and know nothing of splines."""

from burgers_core.solvers.banded.steppers.crank_nicolson import (
    BACKWARD_EULER,
    CRANK_NICOLSON,
    MIDPOINT,
)
from burgers_core.solvers.banded.steppers.runge_kutta import EULER, RK4, SSP_RK43, SSP_RK54
from burgers_core.solvers.banded.steppers.stiff import STIFF
from burgers_core.solvers.banded.steppers.taylor import TAYLOR

_LISTED = STIFF, RK4, CRANK_NICOLSON, MIDPOINT, SSP_RK43, SSP_RK54, TAYLOR, EULER, BACKWARD_EULER
STEPPERS = {stepper.name: stepper for stepper in _LISTED}
