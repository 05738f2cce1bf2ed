"""Favero and Giavazzi (2007): debt and the effects of fiscal policy."""

from fiscal_lib.replication.chapter3.data import narrative_taxes, us_data

__all__ = ["narrative_taxes", "us_data"]
