// An LPE's records: the process table, the pool of free ones, and the tracer. This module shares
// their ports between running and collecting, and holds speculation to its share of them.
module limp_records
  import limp_pkg::*;
#(
    parameter int Bits = 10,
    parameter bit Shortcuts = 1'b1
) (
    input logic clk_i,
    input logic rst_ni,
    input logic [Bits:0] size_i,
    // Only parts of these concern the records.
    /* verilator lint_off UNUSEDSIGNAL */
    input lpe_control_t control_i,
    input issue_t issue_i,
    input resources_t needs_i,
    input charge_t charge_i,
    input schedule_t schedule_i,
    input act_t act_i,
    input message_t handled_i,  // by the scheduler
    input message_t inbox_i,
    /* verilator lint_on UNUSEDSIGNAL */
    // The record last read, and a free one or during a collection one to trace
    output state_t stored_o,
    output logic valid_o,
    output index_t index_o,
    input logic reserves_i,  // it goes to a port, or to the process sink
    // The running process
    input logic running_i,
    input logic loads_needed_i,  // the one that takes the PMU now is Needed
    input index_t current_i,
    input logic has_port_i,
    input state_t state_i,
    input logic installs_i,
    input logic wants_frame_i,
    output logic has_frame_o,
    // The scheduler
    input table_use_t table_i,
    input logic holds_frames_i,
    input index_t subject_i,
    input logic moves_i,  // the subject, to another LPE
    output logic requeue_o,
    input kept_answer_t kept_i,
    // The collector's roots are the ports, and other marks come through the inbox.
    input logic visit_port_i,
    input index_t port_i,
    input logic port_vacant_i,
    input logic inbox_valid_i,
    output logic inbox_take_o,
    // The tracer's use of the control store and the outbox
    output logic fetch_o,
    output pc_t fetch_pc_o,
    input register_set_t live_i,
    output logic mark_o,
    output citation_t cited_o,
    input logic mark_ready_i,
    output occupancy_t occupancy_o
);

  logic marking, calls, returns, suspends, tracer_reads, traces_frame, tracer_busy;
  logic
      exhausted, found, visiting, has_room, half_full, table_crowded, too_deep, grown, pool_active;
  index_t traced, pooled;

  assign marking = control_i.marking;
  assign calls = charge_i.calls;
  assign returns = charge_i.returns;
  assign suspends = issue_i.completes && issue_i.op inside {OpSuspendHead, OpSuspendTail};
  assign inbox_take_o = marking && inbox_valid_i && inbox_i.kind == MsgMarkProcess && !visit_port_i;

  limp_process_table #(
      .Bits(Bits),
      .Shortcuts(Shortcuts)
  ) u_table (
      .clk_i,
      .rst_ni,
      .read_i(table_i.reads || tracer_reads),
      .read_index_i(marking ? traced : table_i.read_index),
      .state_o(stored_o),
      .wants_frame_i(wants_frame_i && !table_i.reads_spark),
      .frame_i(state_i.continuation.frame),
      .calls_i(calls),
      .returns_i(returns),
      .has_frame_o,
      .write_i(table_i.saves || calls || act_i.create || installs_i),
      .write_index_i(table_i.saves ? current_i : act_i.create ? subject_i : index_o),
      .saved_i(state_i),
      .starts_i(act_i.create || needs_i.schedules),
      .entry_i(act_i.create ? handled_i.entry : issue_i.entry),
      .a_i(act_i.create ? handled_i.a : issue_i.a),
      .b_i(act_i.create ? handled_i.b : issue_i.b)
  );

  limp_tracer u_tracer (
      .clk_i,
      .rst_ni,
      .valid_i(marking && control_i.was_marking && valid_o),
      .index_i(index_o),
      .take_o(requeue_o),
      .read_o(tracer_reads),
      .read_index_o(traced),
      .frame_o(traces_frame),
      .frame_ready_i(!inbox_take_o && !visit_port_i),
      .state_i(stored_o),
      .kept_i,
      .fetch_o,
      .fetch_pc_o,
      .live_i,
      .mark_o,
      .cited_o,
      .mark_ready_i,
      .busy_o(tracer_busy)
  );

  always_comb begin
    if (marking) pooled = visit_port_i ? port_i : inbox_take_o ? inbox_i.who.index : traced;
    else
      pooled = holds_frames_i ? subject_i : table_i.ends ? current_i : state_i.continuation.frame;
  end

  limp_record_pool #(
      .Bits(Bits)
  ) u_pool (
      .clk_i,
      .rst_ni,
      .size_i,
      .marking_i(marking),
      .marking_begins_i(control_i.marking_begins),
      .valid_o,
      .index_o,
      .take_i(calls || suspends || reserves_i || requeue_o),
      .exhausted_o(exhausted),
      .give_i(returns || act_i.frees || moves_i || table_i.ends && !has_port_i),
      .visit_i(visit_port_i || inbox_take_o || traces_frame),
      .visit_frame_i(traces_frame || visit_port_i && port_vacant_i),
      .index_i(pooled),
      .found_o(found),
      .visiting_o(visiting),
      .has_room_o(has_room),
      .half_full_o(half_full),
      .crowded_o(table_crowded),
      .depth_i(schedule_i.depth),
      .too_deep_o(too_deep),
      .grown_o(grown),
      .active_o(pool_active)
  );

  // Speculation's share. These take too long to work out in the cycle that needs them.

  logic crowded_d, crowded_q, refused, refused_q, may_grow_q, starves;
  logic starved_q;  // the want of a record set off this collection

  assign crowded_d = control_i.crowded || table_crowded;
  assign refused   = too_deep && schedule_i.demand != Needed;
  assign starves   = needs_i.new_record && exhausted && may_grow_q;

  always_ff @(posedge clk_i) begin
    crowded_q  <= crowded_d;
    refused_q  <= running_i && refused;
    may_grow_q <= running_i && !refused || loads_needed_i;
    if (starves) starved_q <= 1'b1;
    if (!rst_ni || control_i.was_marking && !marking) starved_q <= 1'b0;
  end

  assign occupancy_o = '{
          may_grow: valid_o && may_grow_q,
          refused: refused_q,
          crowded: crowded_q,
          found: found,
          active: pool_active || crowded_q != crowded_d,
          wants_processes: starves,
          out_of_processes: starved_q && !has_room,
          half_full: half_full,
          wants_review: needs_i.new_record && refused_q && grown,
          busy: tracer_busy || visiting || marking && valid_o
      };

endmodule
