"""What it costs to ask about all ports of an arbiter at once, beside asking about one.

    python benchmarks/ports.py [PORTS [ENGINE...]]

The arbiter is round-robin, so the worst wait of a held request is one less than the number of ports. Reading
its Verilog needs `quaksmt[verilog]`. Times are given for the search alone, and with the reading.
"""

import statistics
import sys
import time

import quaksmt as qs

REPEATS = 5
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
    """The median times to find the worst wait, without and with the reading; or None at a timeout."""
    searching, in_all = [], []
    for _ in range(REPEATS):
        before_reading = time.perf_counter()
        system = qs.loads(ARBITER, constants={"PORTS": ports}, reset="rst")
        start = time.perf_counter()
        holding = system.assume(f"past(req[{held}] & !gnt[{held}]) => req[{held}]")
        worst = qs.top_value(holding.delay(f"req[{asked}]", f"gnt[{asked}]"), engine=engine, timeout=TIMEOUT)
        searching.append(time.perf_counter() - start)
        in_all.append(time.perf_counter() - before_reading)
        if worst.value is None:
            return None
        assert worst.value == ports - 1, worst
    return statistics.median(searching), statistics.median(in_all)


def main(ports="16", *engines):
    for engine in engines or ("auto", "symbolic"):
        print(f"{engine}, {ports} ports:")
        times = {name: seconds(int(ports), *question, engine) for name, question in QUESTIONS.items()}
        one = times["one held, one asked"]
        for name, own in times.items():
            if own and one:
                search, whole = (
                    f"{x:.2f} s, {x / y:.1f} times the first" for x, y in zip(own, one, strict=True)
                )
                print(f"  {name}: {search}; with reading {whole}")
            else:
                print(f"  {name}: this or the first takes over {TIMEOUT} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
