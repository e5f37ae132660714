`include "limp_cover.svh"

// Limits interleaving: a process may take the PMU only while fewer than limit_i probes are in the
// network. Under a limit an LSE replies to every probe at once, if only with "not yet". So a wait
// for a value holds no place, and the process that computes the value cannot be shut out.
module limp_probe_window
  import limp_pkg::*;
(
    input  logic        clk_i,
    input  logic        rst_ni,
    input  interleave_t limit_i,     // 0 for none
    input  logic        sends_i,
    input  kind_e       sent_i,
    input  logic        blocking_i,  // the process that just left the PMU sends its probe now
    output logic        open_o,
    // The message that the link takes
    input  logic        arrives_i,
    input  kind_e       kind_i,
    input  pc_t         entry_i,
    output logic        not_yet_o
);

  interleave_t probes_q;
  logic limited, leaves, returns;

  assign limited = limit_i != '0;
  assign leaves = limited && sends_i && sent_i inside {MsgRsvp, MsgAwait, MsgPeek, MsgReplace};
  assign returns = limited && arrives_i && (kind_i == MsgHeadOf ? is_direct_reply(
      entry_i
  ) : kind_i inside {MsgQueued, MsgNotYet});
  assign not_yet_o = returns && kind_i == MsgNotYet;
  assign open_o = !limited || probes_q + interleave_t'(blocking_i) < limit_i;

  always_ff @(posedge clk_i) begin
    if (leaves != returns) probes_q <= leaves ? probes_q + 1'b1 : probes_q - 1'b1;
    if (!rst_ni) probes_q <= '0;
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      assert (!leaves || probes_q < limit_i)
      else $error("an LPE interleaved more processes than it may");
      assert (!returns || probes_q != '0)
      else $error("a reply came to no probe");
    end
  end
`endif

  `LIMP_COVER(probe_window_is_full, !open_o)

endmodule
