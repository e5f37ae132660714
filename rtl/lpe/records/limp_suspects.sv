// An LPE's part in finding the process that has exhausted a store. The run queue holds the suspects
// that are set aside, and a dispatch releases one to the tracer.
module limp_suspects
  import limp_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,
    input node_t node_i,
    input logic [3:0] node_bits_i,
    input logic marking_begins_i,
    // Whether suspects are set aside is the scheduler's concern.
    /* verilator lint_off UNUSEDSIGNAL */
    input weighing_t weighing_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input logic meets_one_i,
    input logic crowd_i,  // in the run queue
    input logic summons_i,
    input logic has_raced_i,  // the process that is summoned
    output logic has_raced_o,
    input index_t last_summoned_i,
    output logic has_suspects_o,
    output logic releases_o,
    output logic forsakes_o,
    output index_t forsaken_o
);

  logic met_one_q, releases_q, has_raced_q, has_heaviest_q, has_turn;
  index_t heaviest_q;

  assign has_turn = ((weighing_i.turn ^ node_i) & ~({NodeBits{1'b1}} << node_bits_i)) == '0;

  always_ff @(posedge clk_i) begin
    if (meets_one_i) met_one_q <= 1'b1;
    if (weighing_i.releases && has_turn && crowd_i) releases_q <= 1'b1;
    if (summons_i) {releases_q, has_raced_q} <= {1'b0, has_raced_i};
    if (!weighing_i.weighs || weighing_i.releases) has_raced_q <= 1'b0;
    if (weighing_i.heaviest) {has_heaviest_q, heaviest_q} <= {has_turn, last_summoned_i};
    if (!rst_ni || marking_begins_i) {met_one_q, releases_q} <= '0;
  end

  assign has_suspects_o = weighing_i.weighs ? crowd_i : met_one_q;
  assign has_raced_o = has_raced_q;
  assign releases_o = releases_q;
  assign forsakes_o = weighing_i.forsakes && has_heaviest_q;
  assign forsaken_o = heaviest_q;

endmodule
