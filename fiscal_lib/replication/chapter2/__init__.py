"""Sanches and Carvalho: multipliers of social benefits in Brazil."""

from fiscal_lib.replication.chapter2.simulation import Economy

__all__ = ["Economy"]
