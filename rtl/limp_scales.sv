// Weighs the suspects when a store is exhausted. The LPEs release them one at a time, and a
// suspect's weight is the cycles of tracing that follow before the machine is quiet again.
module limp_scales
  import limp_pkg::*;
(
    input logic clk_i,
    input logic weighs_i,
    input logic tracing_i,
    input logic steps_i,  // the machine is quiet, and some suspect is left
    output logic releasing_o,  // there has been a step
    output logic releases_o,
    output node_t turn_o,
    output logic heaviest_o,
    output logic convicts_o  // the heaviest is a thirty-second of everything
);

  typedef logic [NodeBits+OffsetBits+7:0] weight_t;

  weight_t total_q, weight_q, most_q;
  node_t turn_q;
  logic releasing_q, releases_q, heaviest_q;

  always_ff @(posedge clk_i) begin
    if (tracing_i) total_q <= total_q + 1'b1;
    if (tracing_i && releasing_q) weight_q <= weight_q + 1'b1;
    if (weight_q > most_q) {most_q, heaviest_q} <= {weight_q, 1'b1};
    releases_q <= steps_i;
    if (steps_i) begin
      turn_q <= turn_q + 1'b1;
      {releasing_q, weight_q, heaviest_q} <= {1'b1, weight_t'(0), 1'b0};
    end
    if (!weighs_i) {total_q, weight_q, most_q, turn_q, releasing_q, releases_q, heaviest_q} <= '0;
  end

  assign releasing_o = releasing_q;
  assign releases_o = releases_q;
  assign turn_o = turn_q;
  assign heaviest_o = heaviest_q;
  assign convicts_o = most_q > total_q >> 5;

endmodule
