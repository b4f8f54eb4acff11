"""A case and a tool, packed to travel to a worker that may share no disk with the caller."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from quaksmt.campaign.cases import Case
from quaksmt.campaign.outcome import Outcome
from quaksmt.campaign.process import Limits, scratch_folder
from quaksmt.campaign.tools import solve_in
from quaksmt.campaign.tools.tool import Tool


@dataclass(frozen=True, repr=False)
class Job:
    tool: Tool
    case: Case
    contents: tuple[bytes, ...]
    """Those of `case.files`."""
    limits: Limits
    version: str = ""
    """That of the tool, which the worker must have."""

    def run(self, wanted: Callable[[], bool]) -> Outcome:
        """Whatever goes wrong with a job is its outcome."""
        try:
            with scratch_folder() as folder:
                outcome = solve_in(folder, self.tool, self._unpack(folder), self.limits, wanted)
        except Exception as error:
            return Outcome("error", note=repr(error))
        return outcome._replace(note=outcome.note.replace(f"{folder}/", ""))

    def _unpack(self, folder: Path) -> Case:
        """The case, with its files on this machine. They keep their names, which may hint at their format."""
        files = {}
        for column, path, content in zip(("first", "second"), self.case.files, self.contents, strict=False):
            (folder / column).mkdir()
            files[column] = folder / column / path.name
            files[column].write_bytes(content)
        return self.case._replace(first=files["first"], second=files.get("second", self.case.second))
