"""From a file of your own to a multiplier: what the notebook's form and the command share."""

from fiscal_lib.study.analysis import Study, analyse
from fiscal_lib.study.exports import save
from fiscal_lib.study.plan import Plan
from fiscal_lib.study.source import Source

__all__ = ["Plan", "Source", "Study", "analyse", "save"]
