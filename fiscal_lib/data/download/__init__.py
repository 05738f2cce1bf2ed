"""Fetch the publishers' files into the data folder: the only code here that uses the network.

`fetching` gets the bytes, `updating` checks and stores them, and `manifest` records them.
"""

from fiscal_lib.data.download.fetching import DownloadError, Patience
from fiscal_lib.data.download.updating import Outcome, update

__all__ = ["DownloadError", "Outcome", "Patience", "update"]
