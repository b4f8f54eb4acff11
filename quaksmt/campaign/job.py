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
    """The contents of `case.files`."""
    limits: JobLimits
    version: str = ""
    """The version of the tool that the worker must have."""
    certifies: bool = False

    def run(self, is_wanted: Callable[[], bool]) -> Outcome:
        """Run the job in a scratch folder. Whatever goes wrong becomes its outcome."""
        try:
            with scratch_folder() as folder:
                case = self._unpack(folder)
                outcome = solve_in(folder, self.tool, case, self.limits, is_wanted)
                if self.certifies and outcome.answer and isinstance(self.tool, OwnEngine):
                    run = partial(run_limited, folder=folder, limits=self.limits, is_wanted=is_wanted)
                    outcome = self.tool.certified(outcome, case, folder, run)
        except Exception as error:
            return Outcome("error", note=repr(error))
        return outcome._replace(note=outcome.note.replace(f"{folder}/", ""))

    def _unpack(self, folder: Path) -> Case:
        """The case, with its files on this machine."""
        bundles = zip(("first", "second"), self.contents, strict=False)
        files = {column: bundle.unpack(folder / column) for column, bundle in bundles}
        return self.case._replace(first=files["first"], second=files.get("second", self.case.second))
