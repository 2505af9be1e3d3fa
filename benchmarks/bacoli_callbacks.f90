! The cases of peer_cases.py, compiled so that BACOLI never has to call Python.

module chosen
  double precision :: eps
  integer :: wave
end module

subroutine choose(viscosity, is_wave)
  use chosen
  double precision viscosity
  integer is_wave
  eps = viscosity; wave = is_wave
end

subroutine rate(t, x, u, ux, uxx, ut)
  use chosen
  double precision t, x, u(1), ux(1), uxx(1), ut(1)
  ut(1) = eps*uxx(1) - u(1)*ux(1)
end

subroutine rate_slopes(t, x, u, ux, uxx, by_u, by_ux, by_uxx)
  use chosen
  double precision t, x, u(1), ux(1), uxx(1), by_u(1), by_ux(1), by_uxx(1)
  by_u(1) = -ux(1); by_ux(1) = -u(1); by_uxx(1) = eps
end

subroutine left_end(t, u, ux, gap)
  use chosen
  double precision t, u(1), ux(1), gap(1)
  gap(1) = u(1)
  if (wave == 1) gap(1) = u(1) - (0.6d0 - 0.4d0*tanh(0.2d0*(-0.6d0*t - 0.125d0)/eps))
end

subroutine right_end(t, u, ux, gap)
  use chosen
  double precision t, u(1), ux(1), gap(1)
  gap(1) = u(1)
  if (wave == 1) gap(1) = u(1) - (0.6d0 - 0.4d0*tanh(0.2d0*(0.875d0 - 0.6d0*t)/eps))
end

! The wave's end values change by less than 1e-19 in unit time.
subroutine end_slopes(t, u, ux, by_u, by_ux, by_t)
  double precision t, u(1), ux(1), by_u(1), by_ux(1), by_t(1)
  by_u(1) = 1; by_ux(1) = 0; by_t(1) = 0
end

subroutine start(x, u)
  use chosen
  double precision x, u(1)
  if (wave == 1) then
    u(1) = 0.6d0 - 0.4d0*tanh(0.2d0*(x - 0.125d0)/eps)
  else
    u(1) = sin(3.141592653589793d0*x)
  end if
end
