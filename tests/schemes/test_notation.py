"""One scheme in many notations, and what is refused."""

import numpy as np
import pytest

from burgers_core import SettingsError, solve
from burgers_core.model.flux import Flux
from burgers_core.solvers.typed.stencil import Stencil

U = np.array([0.3, -0.8, 0.5, 1.1, 0.2, 0.9, -0.4])
DT, DX, EPS = 0.01, 0.1, 0.07
BEHIND, HERE, AHEAD = U[2:5]
CHANGE = -DT / DX * HERE * (HERE - BEHIND) + EPS * DT / DX**2 * (AHEAD - 2 * HERE + BEHIND)


@pytest.mark.parametrize(
    "text",
    [
        "u[i] = un[i] - un[i] * dt / dx *(un[i] - un[i-1]) + nu * dt / dx**2 *\\\n"
        "  (un[i+1] - 2 * un[i] + un[i-1])  # update u",
        "unew(j) = u(j) - dt/dx*u(j)*(u(j)-u(j-1)) + ...\n nu*dt/dx^2*(u(j+1)-2*u(j)+u(j-1)); % u",
        "U(I) = UOLD(I) - DT/DX*UOLD(I)*(UOLD(I)-UOLD(I-1)) + &\n"
        " NU*DT/DX**2*(UOLD(I+1)-2.0d0*UOLD(I)+UOLD(I-1)) ! new u",
        r"u_i^{n+1} = u_i^n - \frac{\Delta t}{\Delta x} u_i^n \left(u_i^n - u_{i-1}^n\right)"
        r" + \nu \frac{\Delta t}{\Delta x^2}(u^n_{i+1} - 2u_{i}^{n} + u_{i-1}^n)",
        "U_j − (k/h) U_j (U_j − U_{j−1}) + ε k/h² (U_{j+1} − 2U_j + U_{j−1})",
        "u[n+1,i] = u[n,i] - Δt/Δx*u[n,i]*(u[n,i]-u[n,i-1])"
        " + eps*Δt/Δx^2*(u[n,i+1]-2*u[n,i]+u[n,i-1])",
        "u(i,j+1) = u(i,j) - dt/dx*u(i,j)*(u(i,j)-u(i-1,j))"
        " + nu*dt/dx^2*(u(i+1,j)-2*u(i,j)+u(i-1,j))",
        "u[1:-1] -= dt/dx*u[1:-1]*(u[1:-1]-u[:-2]) - nu*dt/dx**2*(u[2:]-2*u[1:-1]+u[0:-2])",
        "u(2:N-1) - dt/dx*u(2:N-1).*(u(2:N-1)-u(1:N-2))"
        " + nu*dt/dx^2*(u(3:end)-2*u(2:end-1)+u(1:end-2))",
        "u - dt/dx*u*(u - np.roll(u, 1)) + nu*dt/dx**2*(np.roll(u, -1) - 2*u + np.roll(u, 1))",
        "u - dt/dx*u*(u - cshift(u, -1)) + nu*dt/dx**2*(cshift(u, 1) - 2*u + cshift(u, -1))",
        "v[k+1] = u[k+1] - dt/dx*u[k+1]*(u[k+1]-u[k]) + nu*dt/dx^2*(u[k+2]-2*u[k+1]+u[k])",
    ],
)
def test_an_update(text):
    assert Stencil(text, False, Flux()).change(U, DT, DX, EPS) == pytest.approx(CHANGE, rel=1e-13)


@pytest.mark.parametrize(
    "text",
    [
        "F = 0.5*(f(uL) + f(uR)) - 0.5*dx/dt*(uR - uL);",
        "lambda a, b: (a**2 + b**2)/4 - dx/(2*dt)*(b - a)",
        r"F_{i+1/2} = \frac{1}{2}(f_i + f_{i+1}) - \frac{\Delta x}{2\Delta t}(u_{i+1} - u_i)",
        "flux(i) = (flux(u(i)) + flux(u(i+1)))/2 - h/k*(u(i+1) - u(i))/2",
        "F = @(uL, uR) (uL.^2 + uR.^2)/4 - dx/(2*dt)*(uR - uL)",
        "def flux(a, b): return (f(a) + f(b))/2 - dx/(2*dt)*(b - a)",
        "F_{j-1/2} = (f(U_{j-1}) + f(U_j))/2 - h/(2*k)*(U_j - U_{j-1})",
        r"F_{i-\frac{1}{2}}^n = (f_{i-1}^n + f_i^n)/2 - dx/(2*dt)*(Q_i^n - Q_{i-1}^n)",
    ],
)
def test_a_flux(text):
    expected = (HERE**2 + AHEAD**2) / 4 - DX / DT * (AHEAD - HERE) / 2
    assert Stencil(text, True, Flux()).face_flux(HERE, AHEAD, DT, DX) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("setting", "text", "reason"),
    [
        ("update", "u[i] - u[i-4]", r"character 8, it may reach from u\[i-3\]"),
        ("update", "un[i] - dt/dx*(u[i] - u[i-1])", "both “un” and “u”"),
        ("update", "u_i^{n-1} - dt/dx*(u_{i+1}^n - u_{i-1}^n)", "one earlier time level"),
        ("update", "u_j^{n+1} = u_j^{n+1} - dt/dx*(f_j^{n+1} - f_{j-1}^{n+1})", "one earlier"),
        ("update", "u[i] - dt/dx*u[i]*(u[i] - u[-1])", "character 27, an index must be"),
        ("update", "u[i] - dt/dx*(f[i+1/2] - f[i-1/2])", "an index must be"),
        ("update", "u[2:] - dt/(2*dx)*(3*f[2:] - 4*f[1:-1] + f[:-2])", "slice that is updated"),
        ("update", "u[i] - u[j-1]", "same indices"),
        ("update", "u_i - u_i-1", "braces"),
        ("update", "u[i] - dt/2dx*u[i]", "two readings"),
        ("update", "u[1:] - u[:-1]", "slice that is updated"),
        ("update", "u[1:-1] - u[:-1]", "differ in length"),
        ("update", "u[i] - c*u[i-1]", "“c” is not"),
        ("update", "dt/dx", "from old values"),
        ("update", "erf(u[i])", "not among a scheme's functions"),
        ("update", "__import__('os').system('true')", "character 1"),
        ("update", "u[i]+" * 101, "500 is the most"),
        ("numerical_flux", "f(a) - eps*(b-a)/dx", "is added to every flux"),
        ("numerical_flux", "f(u[i-1])", "a flux takes a and b"),
        ("numerical_flux", "u^2/2", "a flux takes a and b"),
        ("numerical_flux", "f(a, b)", "f takes 1 argument"),
        ("numerical_flux", abs, "CustomMethod"),
    ],
)
def test_refusals(setting, text, reason):
    with pytest.raises(SettingsError, match=reason) as caught:
        solve(**{setting: text})
    assert (caught.value.setting, caught.value.fixes) == (setting, ())


def test_nested_fluxes_cost_no_more_than_their_length():
    run = solve(numerical_flux="f(" * 45 + "a" + ")" * 45, flux="u*(1-u)", eps=0, elements=8)
    assert run.notices[0].code == "inconsistent"
