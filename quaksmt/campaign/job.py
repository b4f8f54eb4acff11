"""A case and a tool, packed to travel to a worker that may share no disk with the caller."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from quaksmt.campaign.bundles import Bundle
from quaksmt.campaign.cases import Case
from quaksmt.campaign.outcome import Outcome
from quaksmt.campaign.process import JobLimits, run_limited, scratch_folder
from quaksmt.campaign.tools import solve_in
from quaksmt.campaign.tools.own import OwnEngine
from quaksmt.campaign.tools.tool import Tool


@dataclass(frozen=True, repr=False)
class CampaignJob:
    tool: Tool
    case: Case
    contents: tuple[Bundle, ...]
    """Those of `case.files`."""
    limits: JobLimits
    version: str = ""
    """That of the tool, which the worker must have."""
    certifies: bool = False

    def run(self, wanted: Callable[[], bool]) -> Outcome:
        """Whatever goes wrong with a job is its outcome."""
        try:
            with scratch_folder() as folder:
                outcome = solve_in(folder, self.tool, case := self._unpack(folder), self.limits, wanted)
                if (
                    self.certifies
                    and isinstance(self.tool, OwnEngine)
                    and outcome.answer
                    and case.problem != "eval"
                ):
                    run = partial(run_limited, folder=folder, limits=self.limits, wanted=wanted)
                    outcome = self.tool.certified(outcome, case, folder, run)
        except Exception as error:
            return Outcome("error", note=repr(error))
        return outcome._replace(note=outcome.note.replace(f"{folder}/", ""))

    def _unpack(self, folder: Path) -> Case:
        """The case, with its files on this machine."""
        bundles = zip(("first", "second"), self.contents, strict=False)
        files = {column: bundle.unpack(folder / column) for column, bundle in bundles}
        return self.case._replace(first=files["first"], second=files.get("second", self.case.second))
