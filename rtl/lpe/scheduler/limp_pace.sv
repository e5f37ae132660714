// Tells the other LPEs two things that govern speculation: whether needed work is under way, and
// whether the firmware has forbidden guesses.
module limp_pace
  import limp_pkg::*;
(
    input  logic clk_i,
    input  logic rst_ni,
    input  logic runs_needed_i,
    input  logic stops_guessing_i,
    output logic pressing_o,
    output logic wary_o
);

  // It outlasts the gaps in which need passes along a chain of waiting processes.
  logic [11:0] lately_q;
  logic wary_q;

  assign pressing_o = lately_q != '0;
  assign wary_o = wary_q;

  always_ff @(posedge clk_i) begin
    if (pressing_o) lately_q <= lately_q - 1'b1;
    if (runs_needed_i) lately_q <= '1;
    if (stops_guessing_i) wary_q <= 1'b1;
    if (!rst_ni) {lately_q, wary_q} <= '0;
  end

endmodule
