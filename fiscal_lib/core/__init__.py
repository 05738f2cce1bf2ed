"""Numerical building blocks. Nothing here knows a file, a plot or a widget."""
