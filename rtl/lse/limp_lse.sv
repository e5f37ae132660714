`include "limp_cover.svh"

// A List Storage Element: a bank of cells that serves messages, and collects its own garbage.
// This module joins the cells' pipeline and their pool to the link.
module limp_lse
  import limp_pkg::*;
#(
    parameter int CellBits = OffsetBits
) (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  node_t       node_i,
    // Each element takes the parts of these that concern it.
    /* verilator lint_off UNUSEDSIGNAL */
    input  config_t     config_i,
    input  control_t    control_i,
    /* verilator lint_on UNUSEDSIGNAL */
    output status_t     status_o,
    // Towards the LPEs
    input  up_t         up_i,
    output down_t       down_o,
    output lse_events_t events_o,
    output logic        active_o
);

  node_t node_q;
  logic [CellBits:0] size_q;
  logic place_sink_q, sergeant_q, on_request_q, paired_q, receipts_q;
  logic flush_q, concurrent_q, holds_marks_q, crowded_q;
  logic [3:0] heeded;

  assign heeded = {
    control_i.phase == PhaseMark, control_i.concurrent, control_i.holds_marks, control_i.crowded
  };

  always_ff @(posedge clk_i) begin
    {flush_q, concurrent_q, holds_marks_q, crowded_q} <= rst_ni ? heeded : '0;
    if (!rst_ni) begin
      node_q <= node_i;
      size_q <= config_i.cells[CellBits:0];
      place_sink_q <= config_i.place_sink;
      sergeant_q <= config_i.sergeant;
      on_request_q <= config_i.allocation == AllocateByRequest;
      paired_q <= config_i.allocation == AllocateByPairs;
      receipts_q <= config_i.interleave != '0;
    end
  end

  logic open, sends, has_record, rewrites, allots, inhibited, fills, serving;
  logic grey_valid, grey_take, empties, frees, supply_valid, found_cell, allocates;
  logic collecting, pool_active;
  logic outbox_valid, outbox_full, unused_outbox_almost_full;
  logic [1:0] grey_fields;
  logic [CellBits-1:0] grey, emptied, freed, supply;
  stock_t   stock;
  address_t supplied;
  message_t outgoing, outbox;
  status_t status_d, status_q;
  lse_events_t events_q;

  assign supplied  = {node_q, OffsetBits'(supply)};
  assign allocates = on_request_q ? allots && supply_valid : down_o.cell_valid && up_i.cell_ready;

  limp_cell_pipeline #(
      .CellBits(CellBits)
  ) u_pipeline (
      .clk_i,
      .rst_ni,
      .node_i(node_q),
      .sergeant_i(sergeant_q),
      .receipts_i(receipts_q),
      .on_request_i(on_request_q),
      .crowded_i(crowded_q),
      .flush_i(flush_q),
      .concurrent_i(concurrent_q),
      .valid_i(up_i.valid),
      .message_i(up_i.message),
      .open_o(open),
      .outbox_full_i(outbox_full),
      .sends_o(sends),
      .sent_o(outgoing),
      .record_valid_i(up_i.process_valid),
      .record_i(up_i.fresh_process),
      .has_record_o(has_record),
      .grey_valid_i(grey_valid && !holds_marks_q),
      .grey_fields_i(grey_fields),
      .grey_i(grey),
      .grey_take_o(grey_take),
      .rewrites_o(rewrites),
      .empties_i(empties),
      .emptied_i(emptied),
      .frees_i(frees),
      .freed_i(freed),
      .allotted_i(supply_valid ? grant(payload_t'(supplied)) : Refusal),
      .allots_o(allots),
      .inhibited_o(inhibited),
      .fills_o(fills),
      .busy_o(serving)
  );

  limp_cell_pool #(
      .CellBits(CellBits)
  ) u_pool (
      .clk_i,
      .rst_ni,
      .size_i(size_q),
      .reserved_i(node_i == '0 ? config_i.reserved : '0),
      .marking_i(flush_q || concurrent_q),
      .flush_i(flush_q),
      .mark_i(up_i.valid && open && up_i.message.kind == MsgMark),
      .cited_i(up_i.message.a),
      .found_o(found_cell),
      .grey_valid_o(grey_valid),
      .grey_fields_o(grey_fields),
      .grey_o(grey),
      .grey_take_i(grey_take),
      .may_empty_i(!rewrites),
      .empties_o(empties),
      .emptied_o(emptied),
      .supply_valid_o(supply_valid),
      .supply_o(supply),
      .supply_take_i(on_request_q ? allocates : up_i.cell_ready),
      .frees_o(frees),
      .freed_o(freed),
      .stock_o(stock),
      .busy_o(collecting),
      .active_o(pool_active)
  );

  limp_fifo #(
      .data_t(message_t),
      .Depth (2)
  ) u_outbox (
      .clk_i,
      .rst_ni,
      .clear_i(1'b0),
      .push_i(sends),
      .data_i(outgoing),
      .full_o(outbox_full),
      .almost_full_o(unused_outbox_almost_full),
      .pop_i(up_i.ready),
      .valid_o(outbox_valid),
      .data_o(outbox)
  );

  assign down_o = '{
          paired: paired_q && status_q.has_cells,
          valid: outbox_valid,
          ready: open,
          process_ready: !has_record && !flush_q,
          cell_valid: supply_valid && !flush_q && !on_request_q,
          fresh_cell: supplied,
          message: outbox
      };

  always_comb begin
    status_d = '0;
    status_d.busy = serving || outbox_valid || collecting;
    status_d.progress = fills;
    status_d.has_cells = !stock.exhausted;
    status_d.roomy = stock.has_room;
    // Unless it places all suspensions, the process sink holds only the records of idle LPEs.
    status_d.idle = has_record && !place_sink_q;
    status_d.half_full = stock.has_grown;
    status_d.crowded = stock.crowded;
    status_d.wants_review = stock.is_due;
    status_d.tracing = grey_valid;
    status_d.sweeping = stock.sweeping;
  end

  always_ff @(posedge clk_i) begin
    events_q <= '{
        allocated: allocates,
        inhibited: inhibited,
        marked: found_cell,
        fresh_cell: allocates ? supplied : '0
    };
    status_q <= status_d;
    if (!rst_ni) {status_q, events_q} <= '0;
  end

  assign status_o = status_q;
  assign events_o = events_q;
  assign active_o = status_d.busy || up_i.valid || pool_active || allocates || events_q != '0 ||
      up_i.process_valid && down_o.process_ready ||
      heeded != {flush_q, concurrent_q, holds_marks_q, crowded_q} || status_d != status_q;

`ifndef SYNTHESIS
  logic held_q;
  message_t held_message_q;

  always_ff @(posedge clk_i) begin
    held_q <= rst_ni && outbox_valid && !up_i.ready;
    if (outbox_valid) held_message_q <= outbox;
    if (rst_ni) begin
      assert (!held_q || outbox_valid && outbox == held_message_q)
      else $error("a stalled message changed");
      assert (!up_i.valid || !flush_q || up_i.message.kind == MsgMark)
      else $error("a message arrived in the wrong phase");
    end
  end
`endif

  `LIMP_COVER(lse_outbox_is_full, outbox_full && serving)

endmodule
