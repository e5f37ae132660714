`include "limp_cover.svh"

// Which of an LSE's cells are free, and which are grey: marked, and not yet traced.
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
    input logic flush_i,
    // A citation to mark. The network has brought it to its LSE, so its node is not read.
    input logic mark_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input citation_t cited_i,
    /* verilator lint_on UNUSEDSIGNAL */
    output logic found_o,  // a live cell
    output logic grey_valid_o,
    output logic [1:0] grey_fields_o,
    output logic [CellBits-1:0] grey_o,
    input logic grey_take_i,
    // A free cell is emptied before it joins the supply.
    input logic may_empty_i,
    output logic empties_o,
    output logic [CellBits-1:0] emptied_o,
    output logic supply_valid_o,
    output logic [CellBits-1:0] supply_o,
    input logic supply_take_i,
    // The sweep, for the assertions
    output logic frees_o,
    output logic [CellBits-1:0] freed_o,
    // Status
    output stock_t stock_o,
    output logic busy_o,
    output logic active_o
);

  typedef logic [CellBits-1:0] offset_t;

  typedef struct packed {
    logic [1:0] fields;
    offset_t    offset;
  } grey_t;

  logic [1:0] cited_fields, found_fields;
  logic visiting, unused_visit_ready;
  logic [CellBits:0] unused_used, unused_live;
  logic [ReservedBits-1:0] withheld_q;  // cells still to be emptied and not supplied
  offset_t found;
  grey_t grey;

  // A deferred citation keeps only the field that it names.
  assign cited_fields = is_deferred(cited_i.tag) ? 2'b01 << deferred_side(cited_i.tag) : 2'b11;

  limp_pool #(
      .Bits(CellBits),
      .Parts(2),
      .SupplyDepth(4),
      .TakesBack(1'b0)
  ) u_pool (
      .clk_i,
      .rst_ni,
      .size_i,
      .marking_i,
      .flush_i,
      .visit_i(mark_i),
      .visit_ready_o(unused_visit_ready),
      .visit_index_i(offset_t'(cited_i.payload)),
      .visit_parts_i(cited_fields),
      .found_parts_o(found_fields),
      .found_item_o(found_o),
      .found_index_o(found),
      .visiting_o(visiting),
      .may_draw_i(may_empty_i),
      .withholds_i(withheld_q != '0),
      .draws_o(empties_o),
      .drawn_o(emptied_o),
      .supply_valid_o,
      .supply_o,
      .supply_take_i,
      .give_i(1'b0),
      .given_i('0),
      .frees_o,
      .freed_o,
      .used_o(unused_used),
      .live_o(unused_live),
      .stock_o,
      .active_o
  );

  // Each field is pushed at most once, so two slots a cell cannot fill.
  limp_stack #(
      .data_t(grey_t),
      .DepthBits(CellBits + 1)
  ) u_grey (
      .clk_i,
      .rst_ni,
      .push_i (found_fields != '0),
      .data_i ({found_fields, found}),
      .pop_i  (grey_take_i),
      .valid_o(grey_valid_o),
      .top_o  (grey)
  );

  always_ff @(posedge clk_i) begin
    if (empties_o && withheld_q != '0) withheld_q <= withheld_q - 1'b1;
    if (!rst_ni) withheld_q <= reserved_i;
  end

  assign grey_fields_o = grey.fields;
  assign grey_o = grey.offset;
  assign busy_o = grey_valid_o || visiting;

  `LIMP_COVER(one_field_of_a_cell_is_live, ^found_fields && found_o)
  `LIMP_COVER(other_field_is_reached_later, ^found_fields && !found_o)

endmodule
