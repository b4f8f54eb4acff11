import pickle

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
