"""Convert a list or an authority file of any length.

Inputs are converted in batches, in any process, as if each stood alone, and the results wait on
disk. The few that depend on others are then converted again, and all are written in order.
"""

from lodnames.conversion.batches import Job
from lodnames.conversion.run import Outcome, run_conversion

__all__ = ["Job", "Outcome", "run_conversion"]
