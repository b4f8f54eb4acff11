"""However the process with Yosys ends, there is a clear answer, and nothing is left behind."""

import os
import resource
import signal
import subprocess
import sys
import time

import psutil
import pytest

import quaksmt as qs
from quaksmt.formats.verilog import elaboration
from quaksmt.model.errors import UnsupportedError
from tests.shared import needs_yosys
from tests.verilog.tools import write, write_module

ENDLESS = """module m(input [63:0] a, output logic [63:0] y);
always_comb begin y = 0; for (int i = 0; i < 999999; i++) y = y * a + i; end
endmodule"""


def test_without_the_extra_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setattr(elaboration, "find_spec", lambda name: None)
    write_module("")
    with pytest.raises(UnsupportedError, match=r"m.sv: .*pip install .*\[verilog\]"):
        qs.load("m.sv")


def ended_after(action, folder, *flags, before=None):
    """Run a command on a design that takes long, and act once Yosys has its text."""
    write({"m.sv": ENDLESS})
    (scratch := folder.parent / "scratch").mkdir()
    command = [sys.executable, "-m", "quaksmt", "top", "m.sv", "--weight", "y", "--value", "Sup", *flags]
    environment = os.environ | {"TMPDIR": str(scratch)}
    pipe = subprocess.PIPE
    with subprocess.Popen(
        command, env=environment, stdout=pipe, stderr=pipe, text=True, preexec_fn=before
    ) as process:
        try:
            children = []
            while action and process.poll() is None and not children:
                time.sleep(0.02)
                children = psutil.Process(process.pid).children() if any(scratch.glob("*/0.sv")) else []
            if action:
                action(process, *children)
            output = "".join(process.communicate(timeout=60))
        finally:
            process.kill()
    survivors = [x for x in psutil.wait_procs(children, timeout=5)[1] if x.status() != psutil.STATUS_ZOMBIE]
    for survivor in survivors:
        survivor.kill()
    assert not survivors
    assert not list(scratch.iterdir()) or process.returncode == -signal.SIGTERM
    assert "Traceback" not in output
    return process.returncode, output


@needs_yosys
@pytest.mark.slow
class TestEnding:
    def test_a_timeout(self, folder):
        status, output = ended_after(None, folder, "--timeout", "1")
        assert (status, "timeout" in output) == (3, True)

    def test_a_limit_on_the_address_space(self, folder):
        status, output = ended_after(
            None, folder, before=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))
        )
        assert (status, "memory" in output) == (3, True)

    def test_ctrl_c(self, folder):
        status, _ = ended_after(lambda process, _: process.send_signal(signal.SIGINT), folder)
        assert status in (130, -signal.SIGINT)

    @pytest.mark.skipif(sys.platform != "linux", reason="only Linux ends a child with its parent")
    def test_termination(self, folder):
        status, _ = ended_after(lambda process, _: process.terminate(), folder)
        assert status == -signal.SIGTERM

    def test_a_crash_of_yosys(self, folder):
        status, output = ended_after(lambda _, child: child.send_signal(signal.SIGSEGV), folder)
        assert (status, "m.sv: Yosys failed on this design" in output) == (2, True)
