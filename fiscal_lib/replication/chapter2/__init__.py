"""Sanches and Carvalho: multipliers of social benefits in Brazil."""
