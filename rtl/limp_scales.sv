// Weighs the suspects when a store is exhausted. The LPEs release them one at a time, and a
// suspect's weight is the cycles of tracing that follow before the machine is quiet again.
//
// Speculation makes no more than its share. So one that never raced, and yet weighs over half of
// everything, holds what needed work has made, and is likely to be needed itself. It is passed over.
module limp_scales
  import limp_pkg::*;
(
    input logic clk_i,
    input logic restarts_i,  // a collection is about to begin, and it does not weigh
    input logic weighs_i,
    input logic tracing_i,
    input logic has_raced_i,  // the suspect that was last released
    input logic settles_i,  // the machine will be quiet in the next cycle
    input logic steps_i,  // it is, and some suspect is left
    output logic releasing_o,  // there has been a step
    output logic releases_o,
    output node_t turn_o,
    output logic heaviest_o,
    output logic convicts_o  // the heaviest is a thirty-second of everything
);

  typedef logic [NodeBits+OffsetBits+7:0] weight_t;

  weight_t total_q;  // of the collection before the one that weighs
  weight_t weight_q, most_q;
  node_t turn_q;
  logic releasing_q, releases_q, heaviest_q, outweighs;

  assign outweighs = settles_i && weight_q > most_q && (has_raced_i || weight_q < total_q >> 1);

  always_ff @(posedge clk_i) begin
    if (tracing_i && !weighs_i) total_q <= total_q + 1'b1;
    if (restarts_i) total_q <= '0;
    if (tracing_i && releasing_q) weight_q <= weight_q + 1'b1;
    if (outweighs) most_q <= weight_q;
    {releases_q, heaviest_q} <= {steps_i, outweighs};
    if (steps_i) {turn_q, releasing_q, weight_q} <= {turn_q + 1'b1, 1'b1, weight_t'(0)};
    if (!weighs_i) {weight_q, most_q, turn_q, releasing_q, releases_q, heaviest_q} <= '0;
  end

  assign releasing_o = releasing_q;
  assign releases_o = releases_q;
  assign turn_o = turn_q;
  assign heaviest_o = heaviest_q;
  assign convicts_o = most_q > total_q >> 5;

endmodule
