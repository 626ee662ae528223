"""Rows in and a file out, for lists of any length.

Rows are converted in batches, anywhere, as if each stood alone, and the results wait on disk. The
few that turn out not to stand alone (one id twice, namesakes, a changed heading) are then made
again, and all are written in order.
"""

from lodnames.conversion.batches import Job
from lodnames.conversion.run import Outcome, convert_rows

__all__ = ["Job", "Outcome", "convert_rows"]
