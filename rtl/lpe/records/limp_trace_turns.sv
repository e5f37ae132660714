// Which record is traced next, and when. While there are grey records the tracer and the processes
// take turns at the PMU, and each has what the other leaves unused. A summoned process goes first.
module limp_trace_turns
  import limp_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,
    input logic grey_valid_i,
    input logic grey_frame_i,
    input index_t grey_i,
    output logic grey_take_o,
    input logic summons_i,
    input index_t subject_i,
    output logic summoned_o,
    output index_t last_summoned_o,
    // The tracer and the scheduler
    input logic busy_i,
    input logic holds_i,
    input logic backed_up_i,
    input logic starts_i,
    input logic releases_i,
    input logic forsakes_i,
    input index_t forsaken_i,
    output tracer_use_t use_o
);

  localparam int Turn = 64;  // cycles

  logic [$clog2(Turn):0] elapsed_q;  // the top bit says that the turn is the tracer's
  logic summoned_q;
  index_t index_q;

  always_ff @(posedge clk_i) begin
    if (grey_valid_i || busy_i) elapsed_q <= elapsed_q + 1'b1;
    if (starts_i) summoned_q <= 1'b0;
    if (summons_i) {summoned_q, index_q} <= {1'b1, subject_i};
    if (!rst_ni) {elapsed_q, summoned_q} <= '0;
  end

  assign grey_take_o = starts_i && !summoned_q;
  assign summoned_o = summoned_q;
  assign last_summoned_o = index_q;
  assign use_o = '{
          claims: busy_i || summoned_q || grey_valid_i && elapsed_q[$clog2(Turn)],
          busy: busy_i,
          wants: (summoned_q || grey_valid_i) && !busy_i && !backed_up_i,
          is_frame: !summoned_q && grey_frame_i,
          index: summoned_q ? index_q : grey_i,
          holds: holds_i,
          releases: releases_i,
          forsakes: forsakes_i,
          forsaken: forsaken_i
      };

endmodule
