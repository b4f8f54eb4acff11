"""Who gets the spare cores, and that every thread ends with its question."""

from pathlib import Path

import pytest

import quaksmt as qs
from quaksmt.engines.circuits.techniques import Technique, without
from quaksmt.engines.portfolio import work_limit
from quaksmt.engines.scheduling import CoreRequest, Priority, observer
from quaksmt.engines.scheduling.cores import Cores
from quaksmt.model.errors import InputError

THREADS = Path("/proc/self/task")
FAR_PEAK = "mdp module m x : [0..1000000000]; [] x < 1000000000 -> (x' = x + 1); [] true -> true; endmodule"
MANY_STATES = "mdp " + "".join(
    f"module m{n} x{n} : [0..9]; [] true -> (x{n}' = mod(x{n} + 2, 10)); endmodule " for n in range(40)
)


def thread_count():
    return len(list(THREADS.iterdir()))


def test_spare_cores_go_by_priority_and_then_by_age():
    cores, (late, later, first) = Cores(3), map(CoreRequest, [Priority.LATER, Priority.LATER, Priority.FIRST])
    with cores.claimed(late), cores.claimed(later):
        with cores.claimed(first):
            assert [cores.is_granted(request) for request in (first, late, later)] == [True, True, False]
        assert cores.is_granted(later)


def test_one_job_leaves_no_spare_core():
    cores, request = Cores(1), CoreRequest(Priority.FIRST)
    with cores.claimed(request):
        assert not cores.is_granted(request)


@pytest.mark.parametrize("jobs", [0, -1, 1.5, "2"])
def test_jobs_is_a_positive_number(jobs):
    with pytest.raises(InputError, match="jobs"):
        qs.top_value(qs.loads(FAR_PEAK).measure("x", "Sup"), jobs=jobs)


@pytest.mark.skipif(not THREADS.exists(), reason="threads are counted through /proc")
@pytest.mark.parametrize("function", ["Sup", "LimSup"])
@pytest.mark.parametrize("ending", [KeyboardInterrupt, MemoryError])
def test_an_interruption_ends_every_thread(ending, function):
    quantity, before = qs.loads(FAR_PEAK).measure("x", function), thread_count()

    def interrupt_once_busy(engine, note):
        if thread_count() >= before + 3:
            raise ending

    token = observer.set(interrupt_once_busy)
    try:
        with without([Technique.SIMULATION]):
            assert "out of memory" in qs.is_nonempty(quantity, 10**9, engine="symbolic", jobs=4).reason
    except KeyboardInterrupt:
        assert ending is KeyboardInterrupt
    finally:
        observer.reset(token)
    # A thread that has been joined may stay listed for a moment.
    assert any(thread_count() <= before for _ in range(100_000))


def test_an_exploration_that_cannot_end_gives_up_its_core(monkeypatch):
    monkeypatch.setattr("quaksmt.engines.explicit.exploration._WORK_ON_OWN_CORE", 20_000)
    priorities, is_granted = [], Cores.is_granted

    def noting(cores, request):
        priorities.append(request.priority)
        return is_granted(cores, request)

    monkeypatch.setattr(Cores, "is_granted", noting)
    with work_limit(200_000):
        qs.top_value(qs.loads(MANY_STATES).measure("x0", "Sup"), engine="explicit", jobs=1)
    assert priorities[0] is Priority.FIRST and Priority.LAST in priorities
