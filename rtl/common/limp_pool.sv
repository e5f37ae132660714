`include "limp_cover.svh"

// The marks of a store of cells or records, and the supply of its free ones.
//
// Each collection has the other colour than the last. It gives that colour to what it reaches, and
// to whatever is handed out meanwhile. Then a sweep frees the rest, while allocation goes on.
//
//   item                    0     1     2     3     4
//   before                  A     A     A     free  never used, and its mark is noise
//   collection B reaches 0  B     A     A     free
//   3 is handed out         B     A     A     B
//   it reaches 2, and ends  B     A     B     B
//   the sweep               B     free  B     B
module limp_pool #(
    parameter int Bits = 10,
    parameter int Parts = 1,  // parts of an item that are traced apart
    parameter int SupplyDepth = 2,
    // Speculation may use a quarter, or this many if that is no more than half.
    parameter int LeastShare = 256,
    parameter bit TakesBack = 1'b1  // give_i is used, so a mark may come too late for its item
) (
    input logic clk_i,
    input logic rst_ni,
    input logic [Bits:0] size_i,
    input logic marking_i,  // it ends any sweep, and what that has not come to stays a while
    input logic flush_i,  // drops the supply. It must be high as marking begins.
    // Marking. Once a visit is over, found_parts_o has for a cycle the parts that it reached first.
    input logic visit_i,
    output logic visit_ready_o,  // is low only in the cycle of a give
    input logic [Bits-1:0] visit_index_i,
    input logic [Parts-1:0] visit_parts_i,
    output logic [Parts-1:0] found_parts_o,
    output logic found_item_o,  // and no other part had been reached
    output logic [Bits-1:0] found_index_o,
    output logic visiting_o,
    // A free item is drawn, and unless it is withheld joins the supply.
    input logic may_draw_i,
    input logic withholds_i,
    output logic draws_o,
    output logic [Bits-1:0] drawn_o,
    output logic supply_valid_o,
    output logic [Bits-1:0] supply_o,
    input logic supply_take_i,
    // An item falls free, by the sweep or because it is given back.
    input logic give_i,
    input logic [Bits-1:0] given_i,
    output logic frees_o,
    output logic [Bits-1:0] freed_o,
    // Occupancy
    output logic [Bits:0] used_o,  // garbage included
    output logic [Bits:0] live_o,  // as the last collection began
    output limp_pkg::stock_t stock_o,
    output logic active_o
);

  // With less than a sixteenth free, plus what the sinks soak up, collecting would be thrashing.
  localparam int Slack = 16;

  typedef logic [Bits:0] count_t;
  typedef logic [Bits-1:0] item_t;
  typedef struct packed {
    logic             colour;
    logic [Parts-1:0] parts;   // none, if it is free
  } mark_t;

  logic colour_q, was_marking_q, sweeps_q;
  count_t next_q;  // the sweep's position
  count_t virgin_q;  // items from here on were never handed out
  count_t used_q, live_q;

  // A visit or a step of the sweep reads a mark in one cycle, and rewrites it in the next. The write
  // port goes first to a give, and the mark is then read again. It goes last to a draw.

  logic staged_q, visited_q, found_item_q;
  item_t index_q, found_index_q, fetched, stacked;
  logic [Parts-1:0] parts_q, reached, found_parts_d, found_parts_q;
  mark_t mark, new_mark;
  logic retries, settles, visits, steps, is_used, is_current, dies;
  logic stack_valid, supply_full, has_free, wants_one, unused_almost_full;

  assign has_free = stack_valid || virgin_q != size_i;
  assign wants_one = has_free && !supply_full && !flush_i;
  assign draws_o = wants_one && may_draw_i && !staged_q && !give_i;
  assign drawn_o = stack_valid ? stacked : item_t'(virgin_q);

  assign retries = staged_q && give_i;
  assign settles = staged_q && !give_i;
  assign visits = visit_i && !retries;
  assign steps = sweeps_q && !marking_i && next_q != virgin_q && !wants_one && !retries;
  assign fetched = retries ? index_q : marking_i ? visit_index_i : item_t'(next_q);

  assign is_used = mark.parts != '0;
  assign is_current = mark.colour == colour_q;
  assign reached = is_current ? mark.parts : '0;
  assign found_parts_d = settles && visited_q && is_used ? parts_q & ~reached : '0;
  assign dies = settles && !visited_q && is_used && !is_current;
  assign frees_o = give_i || dies;
  assign freed_o = give_i ? given_i : index_q;

  always_comb begin
    new_mark = '{colour: colour_q, parts: '1};
    if (staged_q) new_mark.parts = visited_q ? reached | parts_q : '0;
    if (give_i) new_mark.parts = '0;
  end

  limp_ram #(
      .data_t(mark_t),
      .AddressBits(Bits),
      .Forward(1'b1),
      .Large(1'b1)
  ) u_marks (
      .clk_i,
      .read_i(retries || visits || steps),
      .read_address_i(fetched),
      .read_data_o(mark),
      .write_i(frees_o || draws_o || found_parts_d != '0),
      .write_address_i(give_i || staged_q ? freed_o : drawn_o),
      .write_data_i(new_mark)
  );

  limp_stack #(
      .data_t(item_t),
      .DepthBits(Bits)
  ) u_free (
      .clk_i,
      .rst_ni,
      .push_i (frees_o),
      .data_i (freed_o),
      .pop_i  (draws_o && stack_valid),
      .valid_o(stack_valid),
      .top_o  (stacked)
  );

  limp_fifo #(
      .data_t(item_t),
      .Depth (SupplyDepth)
  ) u_supply (
      .clk_i,
      .rst_ni,
      .clear_i(flush_i),
      .push_i(draws_o && !withholds_i),
      .data_i(drawn_o),
      .full_o(supply_full),
      .almost_full_o(unused_almost_full),
      .pop_i(supply_take_i),
      .valid_o(supply_valid_o),
      .data_o(supply_o)
  );

  logic drew_q, freed_q;  // used_q lags a cycle

  always_ff @(posedge clk_i) begin
    was_marking_q <= marking_i;
    staged_q <= retries || visits || steps;
    if (visits || steps) {visited_q, index_q, parts_q} <= {visits, fetched, visit_parts_i};
    found_parts_q <= found_parts_d;
    found_item_q  <= found_parts_d != '0 && !is_current;
    if (settles) found_index_q <= index_q;
    if (steps) next_q <= next_q + 1'b1;
    if (next_q == virgin_q || marking_i) sweeps_q <= 1'b0;
    if (draws_o && !stack_valid) virgin_q <= virgin_q + 1'b1;
    {drew_q, freed_q} <= {draws_o, frees_o};
    if (drew_q || freed_q) used_q <= used_q + {{Bits{freed_q}}, 1'b1};
    if (found_item_q) live_q <= live_q + 1'b1;
    if (marking_i && !was_marking_q) {colour_q, next_q, live_q} <= {!colour_q, {2{count_t'(0)}}};
    if (!marking_i && was_marking_q) sweeps_q <= 1'b1;
    if (!rst_ni) begin
      {colour_q, was_marking_q, sweeps_q, staged_q, found_parts_q, found_item_q} <= '0;
      {next_q, virgin_q, used_q, live_q, drew_q, freed_q} <= '0;
    end
  end

  logic sweeping, has_room;
  count_t share;

  function automatic count_t midway(count_t low, count_t high);
    return count_t'(({1'b0, low} + {1'b0, high}) >> 1);
  endfunction

  always_comb begin
    share = size_i >> 2;
    if (int'(share) < LeastShare) share = count_t'(LeastShare);
    if (int'(size_i) < 2 * LeastShare) share = size_i >> 1;
  end

  assign sweeping = !marking_i && (was_marking_q || sweeps_q || staged_q);
  assign has_room = live_q + (size_i >> 4) + count_t'(Slack) <= size_i;
  assign stock_o = '{
          sweeping: sweeping,
          exhausted: !has_free && !supply_valid_o && !sweeping && !give_i,
          has_room: has_room,
          is_due: has_room && used_q > midway(live_q, size_i),
          has_grown: live_q < share - (share >> 2) && used_q > midway(live_q, share),
          crowded: used_q > share
      };
  assign visit_ready_o = !retries;
  assign found_parts_o = found_parts_q;
  assign found_item_o = found_item_q;
  assign found_index_o = found_index_q;
  assign visiting_o = marking_i && staged_q || found_parts_q != '0;
  assign used_o = used_q;
  assign live_o = live_q;
  assign active_o = marking_i != was_marking_q || sweeping || visit_i || visiting_o || wants_one ||
      give_i || drew_q || freed_q;

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      assert (!visit_i || marking_i && count_t'(visit_index_i) < virgin_q)
      else $error("the collector reached an item that was never handed out");
      assert (!marking_i || was_marking_q || flush_i)
      else $error("a collection kept the supply");
      assert (TakesBack || !(staged_q && visited_q) || is_used)
      else $error("the collector reached an item that is free");
      assert (used_q <= size_i)
      else $error("an item was freed twice");
    end
  end
`endif

  `LIMP_COVER(marks_race_for_an_item, visits && staged_q && visit_index_i == index_q)
  `LIMP_COVER(item_is_born_marked, marking_i && draws_o)
  `LIMP_COVER(item_is_drawn_during_the_sweep, sweeps_q && draws_o)

endmodule
