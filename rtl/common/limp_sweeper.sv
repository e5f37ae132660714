`include "limp_cover.svh"

// The marks of a region of cells or records, and the sweep that finds its free ones on demand.
//
// A mark is the number of the collection that last saw the item, or in whose wake it was handed
// out, so no pass has to clear marks. When the number wraps, a dead item can pass for a live one
// until the next collection, which costs only space.
//
// In the wake of collection 3, with four items handed out so far (virgin_q is 4):
//
//   item        0      1      2      3      4
//   its mark    3      2      3      1      noise
//   the sweep   live   free   live   free   free, and virgin_q becomes 5
//   new mark    3      3      3      3      3
//
// Collection 4 then begins with every mark out of date, and writes 4 in those that it reaches.
module limp_sweeper
  import limp_pkg::*;
#(
    parameter int Bits  = 10,
    parameter int Parts = 1    // parts of an item that are traced apart
) (
    input  logic               clk_i,
    input  logic               rst_ni,
    input  logic   [   Bits:0] size_i,
    input  logic               marking_i,
    output epoch_t             epoch_o,
    // Marking. Two cycles after a visit, found_parts_o has the parts that it reached first.
    input  logic               visit_i,
    input  logic   [ Bits-1:0] visit_index_i,
    input  logic   [Parts-1:0] visit_parts_i,
    output logic   [Parts-1:0] found_parts_o,
    output logic               found_item_o,   // and no other part had been reached
    output logic   [ Bits-1:0] found_index_o,
    output logic               visiting_o,     // a visit is under way
    output logic               has_room_o,     // the live items leave enough free to go on
    // Sweeping
    output logic               free_valid_o,
    output logic   [ Bits-1:0] free_index_o,
    input  logic               free_ready_i,
    output logic               exhausted_o,
    // Occupancy
    input  logic               returned_i,     // an item came back without a sweep
    input  logic               reused_i,       // and was handed out again
    output logic   [   Bits:0] used_o,         // garbage included
    output logic   [   Bits:0] live_o,         // at the last collection
    output logic               half_full_o,    // and a collection may well change that
    output logic               crowded_o,      // or it may not

    output logic active_o
);

  // With less than a sixteenth free, plus what the sinks soak up, collecting would be thrashing.
  localparam int Slack = 16;

  typedef logic [Bits:0] count_t;
  typedef struct packed {
    epoch_t           epoch;
    logic [Parts-1:0] parts;
  } mark_t;

  logic was_marking_q;
  logic fetched_q;  // mark is that of index_q
  logic [Parts-1:0] parts_q;
  count_t next_q;  // the sweep's position
  count_t virgin_q;  // items from here on were never handed out, and their marks are noise

  mark_t mark, new_mark;
  logic [Parts-1:0] reached, found_parts_d;
  logic signed [2:0] change_q;  // in used_q, which lags a cycle
  logic current, sweeping, step, fetch, taken;
  logic [Bits-1:0] fetch_index, index_q;
  epoch_t epoch_q;
  logic [Parts-1:0] found_parts_q;
  logic found_item_q, free_valid_q;
  logic [Bits-1:0] found_index_q, free_index_q;
  logic [Bits:0] used_q, live_q;

  assign epoch_o = epoch_q;
  assign found_parts_o = found_parts_q;
  assign found_item_o = found_item_q;
  assign found_index_o = found_index_q;
  assign free_valid_o = free_valid_q;
  assign free_index_o = free_index_q;
  assign used_o = used_q;
  assign live_o = live_q;
  assign current = mark.epoch == epoch_q && count_t'(index_q) < virgin_q;
  assign reached = current ? mark.parts : '0;
  assign found_parts_d = was_marking_q && fetched_q ? parts_q & ~reached : '0;
  assign visiting_o = was_marking_q && fetched_q || found_parts_q != '0;
  assign has_room_o = live_q + (size_i >> 4) + count_t'(Slack) <= size_i;

  assign half_full_o = used_q > size_i >> 1 && live_q < size_i >> 2;
  assign crowded_o = used_q > size_i >> 1 && !half_full_o;

  assign sweeping = !marking_i && !was_marking_q;
  assign step = sweeping && (!free_valid_q || free_ready_i);
  assign taken = step && fetched_q && !current;
  assign exhausted_o = sweeping && !fetched_q && !free_valid_q && next_q == size_i;

  assign fetch = marking_i ? visit_i : step && next_q != size_i;
  assign fetch_index = marking_i ? visit_index_i : next_q[Bits-1:0];
  assign new_mark = '{epoch: epoch_q, parts: reached | parts_q};
  assign active_o = marking_i != was_marking_q || fetch ||
      (fetched_q || free_valid_q) && (marking_i || step) ||
      change_q != '0 || visiting_o;

  limp_ram #(
      .data_t(mark_t),
      .AddressBits(Bits),
      .Forward(1'b1),
      .Large(1'b1)
  ) u_marks (
      .clk_i,
      .read_i(fetch),
      .read_address_i(fetch_index),
      .read_data_o(mark),
      .write_i(taken || found_parts_d != '0),
      .write_address_i(index_q),
      .write_data_i(new_mark)
  );

  always_ff @(posedge clk_i) begin
    was_marking_q <= marking_i;
    found_parts_q <= found_parts_d;
    found_item_q  <= was_marking_q && fetched_q && !current;
    if (was_marking_q && fetched_q) found_index_q <= index_q;
    change_q <= 3'(taken) + 3'(reused_i) - 3'(returned_i);
    if (marking_i || step) {fetched_q, free_valid_q} <= {fetch, taken};
    if (step && fetched_q) free_index_q <= index_q;
    if (fetch) begin
      index_q <= fetch_index;
      parts_q <= visit_parts_i;
      if (!marking_i) next_q <= next_q + 1'b1;
    end
    if (taken && count_t'(index_q) == virgin_q) virgin_q <= virgin_q + 1'b1;
    if (found_item_q) live_q <= live_q + 1'b1;
    if (was_marking_q) used_q <= live_q + count_t'(found_item_q);
    else used_q <= used_q + count_t'(change_q);
    if (marking_i && !was_marking_q) begin
      epoch_q <= epoch_q + 1'b1;
      next_q  <= '0;
      live_q  <= '0;
      used_q  <= '0;
    end
    if (!rst_ni) begin
      {found_parts_q, found_item_q, free_valid_q, change_q} <= '0;
      used_q <= '0;
      was_marking_q <= 1'b0;
      fetched_q <= 1'b0;
      epoch_q <= '0;
      next_q <= '0;
      virgin_q <= '0;
      live_q <= '0;
    end
  end

`ifndef SYNTHESIS
  // Between two collections the items handed out strictly ascend, so none can repeat.
  count_t floor_q;
  always_ff @(posedge clk_i) begin
    if (taken) floor_q <= count_t'(index_q) + 1'b1;
    if (!rst_ni || marking_i) floor_q <= '0;
    if (rst_ni) begin
      assert (!taken || count_t'(index_q) >= floor_q && count_t'(index_q) < size_i)
      else $error("an item was handed out twice, or from beyond its region");
      assert (!(marking_i && visit_i) || count_t'(visit_index_i) < virgin_q)
      else $error("the collector reached an item that was never handed out");
    end
  end
`endif

  `LIMP_COVER(epoch_wraps, marking_i && !was_marking_q && epoch_q == '1)
  `LIMP_COVER(marks_race_for_an_item, marking_i && visit_i && fetched_q && visit_index_i == index_q)

endmodule
