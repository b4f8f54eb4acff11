// A token goes round four clients. A request stays pending until it is granted.
module arbiter(input clk, input [3:0] req, output [3:0] grant, output reg [3:0] pending);
  reg [1:0] token = 0;
  initial pending = 0;
  assign grant = pending & (4'b1 << token);
  always @(posedge clk) begin
    pending <= (pending | req) & ~grant;
    token <= token + 1;
  end
endmodule
