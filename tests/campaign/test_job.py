import pickle

import pytest

from quaksmt.campaign.bundles import Bundle
from quaksmt.campaign.cases import Case
from quaksmt.campaign.job import CampaignJob
from quaksmt.campaign.process import JobLimits
from quaksmt.campaign.tools import find_tool
from quaksmt.model.value_function import SUP
from tests.campaign.processes import PATIENCE


def test_a_job_needs_no_disk_of_the_callers(tmp_path):
    case = Case("c", "included", tmp_path / "absent" / "-a", tmp_path / "elsewhere" / "-a", SUP)
    job = CampaignJob(
        find_tool("auto"),
        case,
        (Bundle({case.first: b"a : 2, q -> q"}), Bundle({case.second: b"a : 1, q -> q"})),
        JobLimits(PATIENCE),
    )
    assert pickle.loads(pickle.dumps(job)).run(is_wanted=lambda: True).status == "fails"


@pytest.mark.parametrize("source", ["rtl", "rtl/top.sv", "lists/design.f"])
def test_a_design_travels_with_the_files_that_it_names(source, tmp_path):
    texts = {
        "rtl/top.sv": '`include "inc/sizes.svh"',
        "rtl/inc/sizes.svh": "",
        "lists/design.f": "../rtl/top.sv",
    }
    for name, text in {**texts, "rtl/notes.pdf": ""}.items():
        (file := tmp_path / "caller" / name).parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)
    bundle = Bundle.read(tmp_path / "caller" / source)
    assert bundle.unpack(tmp_path / "worker").name == source.rpartition("/")[2]
    (top,) = (tmp_path / "worker").rglob("top.sv")
    assert (top.parent / "inc" / "sizes.svh").is_file()
    assert not (top.parent / "notes.pdf").exists()
    (tmp_path / "caller" / "rtl" / "inc" / "sizes.svh").write_text("`define N 2")
    assert Bundle.read(tmp_path / "caller" / source).digest != bundle.digest
