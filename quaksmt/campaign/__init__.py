"""Many problems at once: benchmark campaigns and cross-validation."""

from quaksmt.campaign.reporting import report
from quaksmt.campaign.running import run

__all__ = ["report", "run"]
