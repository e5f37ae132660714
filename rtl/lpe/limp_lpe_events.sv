// Reports what an LPE did in the last cycle, to counters outside it. Nothing inside reads it.
module limp_lpe_events
  import limp_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,
    // Only parts of these are reported.
    /* verilator lint_off UNUSEDSIGNAL */
    input issue_t issue_i,
    input charge_t charge_i,
    input schedule_t schedule_i,
    input act_t act_i,
    input scheduler_status_t scheduler_i,
    input occupancy_t occupancy_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input logic runs_i,  // the scheduler's target takes the PMU
    // A cell and a record, as two bits
    input logic [1:0] wants_storage_i,
    input logic [1:0] has_storage_i,
    // The PMU
    input logic running_i,
    input stall_e stall_i,
    input pc_t pc_i,
    input logic look_i,
    input logic look_both_i,
    input context_t looked_at_i,
    input logic conses_i,
    input context_t consed_i,
    output lpe_events_t events_o
);

  lpe_events_t events_q;
  logic fills;
  logic [1:0] starved_d, starved_q;

  assign fills = issue_i.acts && issue_i.op inside {[OpStingHead : OpSuspendTail]};
  assign starved_d = (starved_q | wants_storage_i) & ~has_storage_i;
  assign events_o = events_q;

  always_ff @(posedge clk_i) begin
    events_q <= '0;
    events_q.busy <= running_i;
    events_q.executed <= issue_i.completes;
    starved_q <= rst_ni ? starved_d : '0;
    events_q.starved <= starved_d != '0;
    events_q.marked <= occupancy_i.found;
    events_q.forsook <= occupancy_i.forsook;
    if (occupancy_i.forsook) events_q.probed_place <= occupancy_i.forsaken;
    events_q.blocked <= scheduler_i.blocks || act_i.listen && is_replace(issue_i.op);
    events_q.answered <= scheduler_i.unblocks;
    events_q.called <= act_i.call && runs_i;
    events_q.converged <= issue_i.completes && issue_i.op == OpConverge;
    if (running_i) begin
      events_q.stall <= stall_i;
      events_q.pc <= pc_i;
    end
    if (issue_i.completes) begin
      events_q.speculative <= schedule_i.demand != Needed;
      events_q.place <= schedule_i.place;
      events_q.probed <= look_i;
      events_q.probed_both <= look_both_i;
      events_q.consed <= conses_i;
      events_q.entered <= charge_i.calls;
      events_q.returned <= charge_i.returns;
      if (look_i) events_q.probed_place <= looked_at_i;
      else if (conses_i || fills) events_q.probed_place <= consed_i;
    end
    if (!rst_ni) events_q <= '0;
  end

endmodule
