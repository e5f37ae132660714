`include "limp_cover.svh"

// An LPE's end of its link: the inbox, the outbox, and its ends of the two sinks.
module limp_lpe_link
  import limp_pkg::*;
(
    input  logic     clk_i,
    input  logic     rst_ni,
    input  logic     flush_i,        // the sinks
    output up_t      up_o,
    // Only an RE reads `paired`.
    /* verilator lint_off UNUSEDSIGNAL */
    input  down_t    down_i,
    /* verilator lint_on UNUSEDSIGNAL */
    // The message at down_i is not for the inbox, and perhaps holds a new cell.
    input  logic     diverts_i,
    input  logic     granted_i,
    input  logic     refuses_i,      // any message
    // Messages. Room means two places: the last is kept for a probe that misses the cache.
    output logic     inbox_valid_o,
    output message_t inbox_o,
    input  logic     inbox_take_i,
    output logic     outbox_room_o,
    input  logic     send_i,
    input  message_t sent_i,
    // The NEW sink
    output logic     cell_valid_o,
    output address_t cell_o,
    input  logic     cell_take_i,
    // The process sink
    output logic     offering_o,
    input  logic     offer_i,
    input  process_t offered_i,
    output logic     active_o
);

  logic inbox_full, outbox_valid, outbox_full, outbox_almost_full, cells_full;
  logic [1:0] unused_almost_full;
  message_t outbox;
  process_t offered_q;
  logic offering_q;

  assign offering_o = offering_q;

  limp_fifo #(
      .data_t(message_t)
  ) u_inbox (
      .clk_i,
      .rst_ni,
      .clear_i(1'b0),
      .push_i(down_i.valid && !diverts_i && !refuses_i),
      .data_i(down_i.message),
      .full_o(inbox_full),
      .almost_full_o(unused_almost_full[0]),
      .pop_i(inbox_take_i),
      .valid_o(inbox_valid_o),
      .data_o(inbox_o)
  );

  limp_fifo #(
      .data_t(message_t),
      .Depth (4)
  ) u_outbox (
      .clk_i,
      .rst_ni,
      .clear_i(1'b0),
      .push_i(send_i),
      .data_i(sent_i),
      .full_o(outbox_full),
      .almost_full_o(outbox_almost_full),
      .pop_i(down_i.ready),
      .valid_o(outbox_valid),
      .data_o(outbox)
  );

  limp_fifo #(
      .data_t(address_t),
      .Depth (4)
  ) u_cells (
      .clk_i,
      .rst_ni,
      .clear_i(flush_i),
      .push_i(down_i.cell_valid || granted_i),
      .data_i(granted_i ? as_address(down_i.message.a.payload) : down_i.fresh_cell),
      .full_o(cells_full),
      .almost_full_o(unused_almost_full[1]),
      .pop_i(cell_take_i),
      .valid_o(cell_valid_o),
      .data_o(cell_o)
  );

  always_ff @(posedge clk_i) begin
    if (down_i.process_ready) offering_q <= 1'b0;
    if (offer_i) begin
      offering_q <= 1'b1;
      offered_q  <= offered_i;
    end
    if (!rst_ni || flush_i) offering_q <= 1'b0;
  end

  assign outbox_room_o = !outbox_almost_full;
  assign up_o = '{
          valid: outbox_valid,
          ready: !inbox_full && !refuses_i,
          cell_ready: !cells_full && !flush_i,
          process_valid: offering_q && !flush_i,
          fresh_process: offered_q,
          message: outbox
      };
  assign active_o = down_i.valid || down_i.cell_valid && up_o.cell_ready ||
      offering_q && down_i.process_ready;

`ifndef SYNTHESIS
  logic held_q;
  message_t held_message_q;

  always_ff @(posedge clk_i) begin
    held_q <= rst_ni && outbox_valid && !down_i.ready;
    if (outbox_valid) held_message_q <= outbox;
    if (rst_ni) begin
      assert (!held_q || outbox_valid && outbox == held_message_q)
      else $error("a stalled message changed");
      assert (!(send_i && outbox_full))
      else $error("an LPE's outbox overflowed");
    end
  end
`endif

  `LIMP_COVER(inbox_is_full, inbox_full && down_i.valid)
  `LIMP_COVER(lpe_outbox_is_full, outbox_full)
  `LIMP_COVER(new_cells_are_full, cells_full && down_i.cell_valid)

endmodule
