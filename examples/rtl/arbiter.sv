// A round-robin arbiter, with a bug. The search for a request starts at the port `first`.
module arbiter #(parameter int PORTS = 4) (
    input  logic             clk,
    input  logic             rst,
    input  logic [PORTS-1:0] req,
    output logic [PORTS-1:0] gnt
);
  logic [$clog2(PORTS)-1:0] first, winner;

  always_comb begin
    winner = first;
    for (int i = PORTS - 1; i >= 0; i--)
      if (req[(first + i) % PORTS]) winner = (first + i) % PORTS;
  end
  assign gnt = req & (1 << winner);

  always_ff @(posedge clk)
    if (rst) first <= 0;
    else if (|req) first <= (winner + 1) % (PORTS - 1);

  one_grant: assert property (@(posedge clk) $onehot0(gnt));
endmodule
