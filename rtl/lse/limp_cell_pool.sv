`include "limp_cover.svh"

// Which of an LSE's cells are free. A collection marks the live ones, and stacks them to be traced.
// Afterwards the sweep finds the rest, and keeps a few ready.
module limp_cell_pool
  import limp_pkg::*;
#(
    parameter int CellBits = OffsetBits
) (
    input logic clk_i,
    input logic rst_ni,
    input logic [CellBits:0] size_i,
    input logic [ReservedBits-1:0] reserved_i,  // read during reset
    input logic marking_i,
    output epoch_t epoch_o,
    // A citation to mark. The network has brought it to its LSE, so its node is not read.
    input logic mark_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input citation_t cited_i,
    /* verilator lint_on UNUSEDSIGNAL */
    output logic found_o,  // a live cell
    // A grey cell is marked, and not yet traced.
    output logic grey_valid_o,
    output logic [1:0] grey_fields_o,
    output logic [CellBits-1:0] grey_o,
    input logic grey_ready_i,
    // A free cell is emptied before it joins the supply.
    input logic may_empty_i,
    output logic empties_o,
    output logic [CellBits-1:0] emptied_o,
    output logic supply_valid_o,
    output logic [CellBits-1:0] supply_o,
    input logic supply_take_i,
    // Status
    output logic has_cells_o,
    output logic has_room_o,
    output logic half_full_o,
    output logic crowded_o,
    output logic busy_o,
    output logic active_o
);

  typedef logic [CellBits-1:0] offset_t;

  typedef struct packed {
    logic [1:0] fields;
    offset_t    offset;
  } grey_t;

  logic [1:0] cited_fields, found_fields;
  logic visiting, exhausted, free_valid, free_ready, supply_full, unused_almost_full;
  logic [CellBits:0] unused_used, unused_live;
  logic [ReservedBits-1:0] withheld_q;  // cells still to be emptied and not supplied
  offset_t found;
  grey_t grey;

  // A deferred citation keeps only the field that it names.
  assign cited_fields = is_deferred(cited_i.tag) ? 2'b01 << deferred_side(cited_i.tag) : 2'b11;
  assign free_ready   = may_empty_i && !supply_full;

  limp_sweeper #(
      .Bits (CellBits),
      .Parts(2)
  ) u_sweeper (
      .clk_i,
      .rst_ni,
      .size_i,
      .marking_i,
      .epoch_o,
      .visit_i(mark_i),
      .visit_index_i(offset_t'(cited_i.payload)),
      .visit_parts_i(cited_fields),
      .found_parts_o(found_fields),
      .found_item_o(found_o),
      .found_index_o(found),
      .visiting_o(visiting),
      .has_room_o,
      .free_valid_o(free_valid),
      .free_ready_i(free_ready),
      .exhausted_o(exhausted),
      .returned_i(1'b0),
      .reused_i(1'b0),
      .used_o(unused_used),
      .live_o(unused_live),
      .half_full_o,
      .crowded_o,
      .free_index_o(emptied_o),
      .active_o
  );

  // Each field is pushed at most once, so two slots a cell cannot fill.
  limp_stack #(
      .data_t(grey_t),
      .DepthBits(CellBits + 1)
  ) u_grey (
      .clk_i,
      .rst_ni,
      .clear_i(1'b0),
      .push_i (found_fields != '0),
      .data_i ({found_fields, found}),
      .pop_i  (grey_valid_o && grey_ready_i),
      .valid_o(grey_valid_o),
      .top_o  (grey)
  );

  limp_fifo #(
      .data_t(offset_t),
      .Depth (4)
  ) u_supply (
      .clk_i,
      .rst_ni,
      .clear_i(marking_i),
      .push_i(empties_o && withheld_q == '0),
      .data_i(emptied_o),
      .full_o(supply_full),
      .almost_full_o(unused_almost_full),
      .pop_i(supply_take_i),
      .valid_o(supply_valid_o),
      .data_o(supply_o)
  );

  always_ff @(posedge clk_i) begin
    if (empties_o && withheld_q != '0) withheld_q <= withheld_q - 1'b1;
    if (!rst_ni) withheld_q <= reserved_i;
  end

  assign grey_fields_o = grey.fields;
  assign grey_o = grey.offset;
  assign empties_o = free_valid && free_ready;
  assign has_cells_o = !exhausted || supply_valid_o;
  assign busy_o = grey_valid_o || visiting;

  `LIMP_COVER(cell_supply_is_full, supply_full && free_valid)
  `LIMP_COVER(one_field_of_a_cell_is_live, ^found_fields && found_o)
  `LIMP_COVER(other_field_is_reached_later, ^found_fields && !found_o)

endmodule
