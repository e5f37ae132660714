`include "limp_cover.svh"

// The free records of a process table. A return or a convergence gives one back at once; the
// sweep finds the rest. During a collection the same stack holds the processes yet to be traced.
module limp_record_pool
  import limp_pkg::*;
#(
    parameter int Bits = 10
) (
    input  logic            clk_i,
    input  logic            rst_ni,
    input  logic   [Bits:0] size_i,
    input  logic            marking_i,
    input  logic            marking_begins_i,
    // A free record; during a collection, a process to trace
    output logic            valid_o,
    output index_t          index_o,
    input  logic            take_i,
    output logic            exhausted_o,
    input  logic            give_i,
    // Marks a record, and unless it is a frame has it traced
    input  logic            visit_i,
    input  logic            visit_frame_i,
    // The record given back or visited. A small table ignores the high bits.
    /* verilator lint_off UNUSEDSIGNAL */
    input  index_t          index_i,
    /* verilator lint_on UNUSEDSIGNAL */
    output logic            found_o,
    output logic            visiting_o,
    output logic            has_room_o,
    // Occupancy, as limp_sweeper has it
    output logic            half_full_o,
    output logic            crowded_o,
    // A process on finite demand may hold no more records than it leaves free, beyond a reserve.
    input  index_t          depth_i,
    output logic            too_deep_o,
    output logic            grown_o,           // much was handed out since the last collection
    output logic            active_o
);

  typedef logic [Bits-1:0] slot_t;

  slot_t swept, found, given_q, stacked, supplied;
  logic [1:0] frame_q;  // of the last two visits
  logic free_valid, supply_full, stack_valid, gave_q, pops, sweep_ended, sweeper_active;
  logic unused_found_parts, unused_almost_full;
  epoch_t unused_epoch;
  logic [Bits:0] used, live;

  limp_sweeper #(
      .Bits (Bits),
      .Parts(1)
  ) u_sweeper (
      .clk_i,
      .rst_ni,
      .size_i,
      .marking_i,
      .epoch_o(unused_epoch),
      .visit_i,
      .visit_index_i(slot_t'(index_i)),
      .visit_parts_i(1'b1),
      .found_parts_o(unused_found_parts),
      .found_item_o(found_o),
      .found_index_o(found),
      .visiting_o,
      .has_room_o,
      .free_valid_o(free_valid),
      .free_ready_i(!supply_full && !stack_valid),
      .exhausted_o(sweep_ended),
      .returned_i(gave_q),
      .reused_i(pops && !marking_i),
      .used_o(used),
      .live_o(live),
      .half_full_o,
      .crowded_o,
      .free_index_o(swept),
      .active_o(sweeper_active)
  );

  // The stack goes before the sweep. Both feed one small queue, and records come back through a
  // register, so that neither RAM waits for the PMU.
  limp_fifo #(
      .data_t(slot_t),
      .Depth (2)
  ) u_supply (
      .clk_i,
      .rst_ni,
      .clear_i(marking_begins_i),
      .push_i(stack_valid || free_valid),
      .data_i(stack_valid ? stacked : swept),
      .full_o(supply_full),
      .almost_full_o(unused_almost_full),
      .pop_i(take_i),
      .valid_o,
      .data_o(supplied)
  );

  limp_stack #(
      .data_t(slot_t),
      .DepthBits(Bits)
  ) u_stack (
      .clk_i,
      .rst_ni,
      .clear_i(marking_begins_i),
      .push_i (gave_q || found_o && !frame_q[1]),
      .data_i (marking_i ? found : given_q),
      .pop_i  (pops),
      .valid_o(stack_valid),
      .top_o  (stacked)
  );

  assign pops = stack_valid && !supply_full;

  always_ff @(posedge clk_i) begin
    frame_q <= {frame_q[0], visit_i && visit_frame_i};
    gave_q  <= rst_ni && give_i;
    given_q <= slot_t'(index_i);
  end

  // So shallow a process is never refused, and can outlast any number of runaways.
  localparam index_t Shallow = 8;

  assign too_deep_o = depth_i > Shallow && 32'(depth_i) + 32'(used) > 32'(size_i) - 32'(size_i) / 8;
  assign grown_o = used > live + (size_i >> 3);

  assign index_o = index_t'(supplied);
  assign exhausted_o = sweep_ended && !valid_o && !stack_valid && !gave_q;
  assign active_o = sweeper_active || gave_q || pops;

  `LIMP_COVER(record_supply_is_full, supply_full && stack_valid)

endmodule
