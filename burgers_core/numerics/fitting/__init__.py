"""From functions and samples to piecewise Chebyshev series."""
