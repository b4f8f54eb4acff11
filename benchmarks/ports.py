"""What it costs to ask about all ports of an arbiter at once, beside asking about one.

    python benchmarks/ports.py [PORTS [ENGINE...]]

The arbiter is round-robin, so the worst wait of a held request is one less than the number of ports. Reading
its Verilog needs `quaksmt[verilog]`, and is not timed.
"""

import statistics
import sys
import time

import quaksmt as qs

REPEATS = 3
TIMEOUT = 60
ARBITER = """
module arbiter #(parameter PORTS = 16) (input clk, input rst, input [PORTS-1:0] req, output [PORTS-1:0] gnt);
  reg [PORTS-1:0] after_last;  // the ports above the one that was granted last
  wire [PORTS-1:0] candidates = |(req & after_last) ? req & after_last : req;
  assign gnt = candidates & -candidates;
  always @(posedge clk)
    if (rst) after_last <= 0;
    else if (|req) after_last <= -gnt & ~gnt;
endmodule
"""
QUESTIONS = {
    # (the port that holds its request, the port that is asked about)
    "one held, one asked": ("0", "0"),
    "all held, one asked": ("*", "0"),
    "all held, all asked": ("*", "*"),
}


def seconds(ports, held, asked, engine):
    """The median time to find the worst wait, or None at a timeout."""
    times = []
    for _ in range(REPEATS):
        system = qs.loads(ARBITER, constants={"PORTS": ports}, reset="rst")
        start = time.perf_counter()
        holding = system.assume(f"past(req[{held}] & !gnt[{held}]) => req[{held}]")
        worst = qs.top_value(holding.delay(f"req[{asked}]", f"gnt[{asked}]"), engine=engine, timeout=TIMEOUT)
        times.append(time.perf_counter() - start)
        if worst.value is None:
            return None
        assert worst.value == ports - 1, worst
    return statistics.median(times)


def main(ports="16", *engines):
    for engine in engines or ("auto", "symbolic"):
        print(f"{engine}, {ports} ports:")
        times = {name: seconds(int(ports), *question, engine) for name, question in QUESTIONS.items()}
        one = times["one held, one asked"]
        for name, own in times.items():
            ratio = f", {own / one:.1f} times the first" if own and one else ""
            print(f"  {name}: " + (f"{own:.2f} s{ratio}" if own else f"over {TIMEOUT} s"))


if __name__ == "__main__":
    main(*sys.argv[1:])
