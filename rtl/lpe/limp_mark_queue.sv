`include "limp_cover.svh"

// The marks that an LPE has yet to send: its tracer's, and those that it turns round for an LSE.
//
// An LPE must take every message whatever its outbox is doing, so this queue must not fill. Well
// before it would, it has all LSEs stop tracing, and it has room for what is then on the way. What
// a store displaces cannot be held back, so the PMU makes one at a time.
module limp_mark_queue
  import limp_pkg::*;
#(
    parameter int QueueDepth = 4  // of each RE's queues
) (
    input logic clk_i,
    input logic rst_ni,
    // The message that the link takes
    input logic arrives_i,
    input kind_e kind_i,
    input citation_t cited_i,
    output logic takes_o,
    output logic full_o,  // only if the REs' queues are deeper than QueueDepth says
    // The tracer
    input logic mark_i,
    input marked_t marked_i,
    output logic mark_ready_o,
    // The PMU, while marking is concurrent
    input logic overwrites_i,
    output logic may_overwrite_o,
    // The outbox
    output logic valid_o,
    output marked_t head_o,
    input logic take_i,
    output logic backed_up_o
);

  // The REs' queues; the LSE's pipeline and outbox, and what it begins before it hears; a store's;
  // and the four that the tracer may not wait with.
  localparam int OnTheWay = QueueDepth * NodeBits + 12 + 1 + 4;
  localparam int SlotBits = $clog2(OnTheWay + 4);
  localparam int Threshold = 2 ** SlotBits - OnTheWay;

  typedef logic [SlotBits:0] count_t;

  logic [$bits(marked_t)-1:0] slots_q[2**SlotBits];
  logic [SlotBits-1:0] read_q, write_q;
  count_t count_q;
  logic overwriting_q, turns, pushes;

  assign takes_o = kind_i inside {MsgMark, MsgOverwritten};
  assign turns = arrives_i && takes_o && cites_storage(cited_i.tag);
  assign full_o = count_q[SlotBits];
  assign mark_ready_o = !turns && !full_o;
  assign pushes = turns || mark_i && !full_o;
  assign valid_o = count_q != '0;
  assign head_o = slots_q[read_q];
  assign backed_up_o = count_q >= count_t'(Threshold);
  assign may_overwrite_o = !overwriting_q && !backed_up_o;

  always_ff @(posedge clk_i) begin
    if (pushes) begin
      slots_q[write_q] <= turns ? marked_cell(cited_i) : marked_i;
      write_q <= write_q + 1'b1;
    end
    if (take_i) read_q <= read_q + 1'b1;
    if (pushes != take_i) count_q <= pushes ? count_q + 1'b1 : count_q - 1'b1;
    if (overwrites_i) overwriting_q <= 1'b1;
    if (arrives_i && kind_i == MsgOverwritten) overwriting_q <= 1'b0;
    if (!rst_ni) {read_q, write_q, count_q, overwriting_q} <= '0;
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      assert (!full_o)
      else $error("more marks were on the way than an LPE has room for");
    end
  end
`endif

  `LIMP_COVER(marks_back_up, backed_up_o)

endmodule
