"""Exact objects: numbers, polynomials, rational functions, sequences and ROCs."""
