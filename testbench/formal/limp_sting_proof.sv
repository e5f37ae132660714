// Of the stings on one field, exactly one wins: the first. No answer shows another value, and every
// probe that arrives after it is shown that one, until a replace finds what it expects. Replaces
// take effect whole and in the order of arrival: each peek or replace is shown what the field held
// as it came, and while marking is concurrent so is the collector.
//
// The solver picks the field, the messages, the stalls and what the RAMs hold at reset. Only the
// LSE's ports are looked at.
module limp_sting_proof
  import limp_pkg::*;
#(
    parameter  bit Replaces = 1'b0,
    localparam int CellBits = 1
) (
    input logic                 clk_i,
    input up_t                  up_i,
    input logic  [CellBits-1:0] watched_cell_i,
    input side_e                watched_side_i,
    input logic                 concurrent_i
);

  logic rst_ni = 1'b0;
  always_ff @(posedge clk_i) rst_ni <= 1'b1;

  config_t  settings;
  control_t control;
  down_t    down;
  logic concurrent_q;

  always_comb begin
    settings = '0;
    settings.cells = 2 ** CellBits;
    control = '0;
    control.phase = PhaseRun;
    control.concurrent = Replaces && concurrent_q;
  end

  limp_lse #(
      .CellBits(CellBits)
  ) u_lse (
      .clk_i,
      .rst_ni,
      .node_i   ('0),
      .config_i (settings),
      .control_i(control),
      .status_o (),
      .up_i,
      .down_o   (down),
      .events_o (),
      .active_o ()
  );

  logic [CellBits-1:0] cell_q;
  side_e side_q;
  logic [2**CellBits-1:0] allocated_q;
  logic won_q, replaced_q;
  logic tracked_q;  // the one request whose answer is checked against `seen_q` has come
  citation_t content_q, seen_q, offered, expected, answer;
  message_t arriving;
  logic arrives, for_cell, for_field, replaces, answers, asked_after_win, is_tracked;

  assign arriving = up_i.message;
  assign arrives = up_i.valid && down.ready;
  assign for_cell = arriving.place.address.offset == cell_q;
  assign offered = side_q == SideHead ? arriving.a : arriving.b;
  assign for_field = for_cell && arriving.place.side == side_q;
  assign expected = side_q == SideHead ? arriving.b : arriving.a;
  assign replaces = Replaces && arrives && arriving.kind == MsgReplace && for_field && won_q &&
      offered.tag != TagUnset && (expected.tag == TagUnset || expected == content_q);
  assign answers = down.valid && down.message.kind == MsgHeadOf &&
      down.message.place.address.offset == cell_q;
  assign answer = side_q == SideHead ? down.message.a : down.message.b;
  assign asked_after_win = down.message.who.index[0];
  assign is_tracked = Replaces && down.valid && down.message.who.index[1];

  always_ff @(posedge clk_i) begin
    if (down.cell_valid && up_i.cell_ready) allocated_q[CellBits'(down.fresh_cell.offset)] <= 1'b1;
    if (arrives && arriving.kind == MsgSting && for_cell && !won_q) begin
      won_q <= offered.tag != TagUnset;
      content_q <= offered;
    end
    if (replaces) {replaced_q, content_q} <= {1'b1, offered};
    if (arrives && arriving.who.index[1]) begin
      tracked_q <= 1'b1;
      seen_q <= won_q ? content_q : atom(TagUnset);
    end
    if (!rst_ni) begin
      cell_q <= watched_cell_i;
      side_q <= watched_side_i;
      allocated_q <= '0;
      {won_q, replaced_q, tracked_q} <= '0;
      concurrent_q <= concurrent_i;
    end
  end

  always_comb begin
    if (rst_ni && up_i.valid) begin
      // Messages name cells that were handed out. A store overwrites by design.
      assume (arriving.place.address.offset < 2 ** CellBits);
      assume (allocated_q[CellBits'(arriving.place.address.offset)]);
      assume (arriving.kind < MsgMark || Replaces && arriving.kind == MsgReplace);
      assume (!(arriving.kind == MsgStore && for_cell));
      // An answer names the process that asked, which lets it carry two bits of history.
      assume (arriving.who.index[0] == won_q);
      if (Replaces && arriving.who.index[1]) begin
        assume (!tracked_q && for_field && arriving.kind inside {MsgPeek, MsgReplace});
      end
    end
    if (rst_ni && answers && !replaced_q && (asked_after_win || answer.tag != TagUnset)) begin
      assert (won_q && answer == content_q);
    end
    if (rst_ni && is_tracked && answers) assert (answer == seen_q);
    if (rst_ni && is_tracked && down.message.kind == MsgOverwritten && seen_q.tag != TagUnset) begin
      assert (down.message.a == seen_q);
    end
  end

endmodule
