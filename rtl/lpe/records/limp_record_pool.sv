`include "limp_cover.svh"

// Which records of a process table are free, and which are grey: marked, and not yet traced. A
// return or a convergence gives one back at once, and the sweep finds the rest.
module limp_record_pool
  import limp_pkg::*;
#(
    parameter int Bits = 10
) (
    input logic clk_i,
    input logic rst_ni,
    input logic [Bits:0] size_i,
    input logic marking_i,
    input logic flush_i,
    // A free record
    output logic valid_o,
    output index_t index_o,
    input logic take_i,
    input logic give_i,
    // Marks a record
    input logic visit_i,
    output logic visit_ready_o,
    input reached_e reached_i,
    // A small table ignores the high bits of these.
    /* verilator lint_off UNUSEDSIGNAL */
    input index_t given_i,
    input index_t visited_i,
    /* verilator lint_on UNUSEDSIGNAL */
    output logic found_o,
    output logic visiting_o,
    output logic grey_valid_o,
    output logic grey_frame_o,
    output index_t grey_o,
    input logic grey_take_i,
    // Occupancy
    output stock_t stock_o,
    input index_t depth_i,  // of a process on finite demand
    output logic too_deep_o,  // it holds more records than it leaves free, beyond a reserve
    output logic too_deep_to_guess_o,  // or more than a few
    output logic is_sparse_o,  // at most an eighth of all are used, and then neither holds
    output logic grown_o,  // much was handed out since the last collection
    output logic active_o
);

  typedef logic [Bits-1:0] slot_t;
  typedef struct packed {
    logic  is_frame;
    slot_t slot;
  } grey_t;

  slot_t found, given_q, supplied, unused_drawn, unused_freed;
  reached_e visited_as_q, found_as_q;
  grey_t grey;
  logic gave_q, unused_found_parts, unused_draws, unused_frees;
  logic [Bits:0] used, live;

  // Records come back through a register, so that no RAM waits for the PMU.
  limp_pool #(
      .Bits(Bits)
  ) u_pool (
      .clk_i,
      .rst_ni,
      .size_i,
      .marking_i,
      .flush_i,
      .visit_i,
      .visit_ready_o,
      .visit_index_i(slot_t'(visited_i)),
      .visit_parts_i(1'b1),
      .found_parts_o(unused_found_parts),
      .found_item_o(found_o),
      .found_index_o(found),
      .visiting_o,
      .may_draw_i(1'b1),
      .withholds_i(1'b0),
      .draws_o(unused_draws),
      .drawn_o(unused_drawn),
      .supply_valid_o(valid_o),
      .supply_o(supplied),
      .supply_take_i(take_i),
      .give_i(gave_q),
      .given_i(given_q),
      .frees_o(unused_frees),
      .freed_o(unused_freed),
      .used_o(used),
      .live_o(live),
      .stock_o,
      .active_o
  );

  limp_stack #(
      .data_t(grey_t),
      .DepthBits(Bits)
  ) u_grey (
      .clk_i,
      .rst_ni,
      .push_i (found_o && found_as_q != ReachedOnly),
      .data_i ({found_as_q == ReachedFrame, found}),
      .pop_i  (grey_take_i),
      .valid_o(grey_valid_o),
      .top_o  (grey)
  );

  always_ff @(posedge clk_i) begin
    if (visit_i && visit_ready_o) visited_as_q <= reached_i;
    found_as_q <= visited_as_q;
    gave_q <= rst_ni && give_i;
    given_q <= slot_t'(given_i);
  end

  // So shallow a process is never refused, and can outlast any number of runaways.
  localparam index_t Shallow = 8;
  localparam index_t ShallowGuess = 32;

  assign too_deep_o = depth_i > Shallow && 32'(depth_i) + 32'(used) > 32'(size_i) - 32'(size_i) / 8;
  assign too_deep_to_guess_o = depth_i > ShallowGuess && !is_sparse_o;
  assign is_sparse_o = used <= size_i >> 3;
  assign grown_o = used > live + (size_i >> 3);

  assign index_o = index_t'(supplied);
  assign grey_frame_o = grey.is_frame;
  assign grey_o = index_t'(grey.slot);

  `LIMP_COVER(mark_meets_a_returned_record, !visit_ready_o)

endmodule
