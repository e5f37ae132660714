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
    // Only parts of these concern the records.
    /* verilator lint_off UNUSEDSIGNAL */
    input lpe_settings_t settings_i,
    input lpe_control_t control_i,
    input issue_t issue_i,
    input resources_t needs_i,
    input charge_t charge_i,
    input schedule_t schedule_i,
    input act_t act_i,
    input message_t handled_i,  // by the scheduler
    input message_t inbox_i,
    input state_t state_i,  // the PMU's
    /* verilator lint_on UNUSEDSIGNAL */
    // The record last read, and a free one
    output state_t stored_o,
    output logic valid_o,
    output index_t index_o,
    input logic reserves_i,  // it goes to a port, or to the process sink
    // The running process
    input logic running_i,
    input logic loads_needed_i,  // the one that takes the PMU now is Needed
    input index_t current_i,
    input logic has_port_i,
    input logic installs_i,
    input logic wants_frame_i,
    output logic has_frame_o,
    // The scheduler
    input table_use_t table_i,
    input logic holds_frames_i,
    input trace_order_t order_i,
    input index_t subject_i,
    input schedule_t target_i,
    input logic moves_i,  // the subject, to another LPE
    output tracer_use_t tracer_o,
    // The collector's roots are the ports, and other marks come through the inbox.
    input logic visit_port_i,
    output logic visit_ready_o,
    input index_t port_i,
    input logic port_vacant_i,
    input logic inbox_valid_i,  // and holds a mark
    output logic inbox_take_o,
    // The tracer's use of the control store and the network
    output logic fetch_o,
    output pc_t fetch_pc_o,
    input microword_t word_i,
    output logic mark_o,
    output marked_t marked_o,
    input logic mark_ready_i,
    input logic backed_up_i,
    output occupancy_t occupancy_o,
    output status_t status_o  // its part of the LPE's
);

  logic calls, recycles, suspends;
  logic tracer_busy, tracer_holds, summoned, claims, descends, grey_valid, grey_frame, grey_take;
  logic visiting, too_deep, too_deep_to_guess, is_sparse, grown, pool_active;
  logic found, has_suspects, has_raced, releases, forsakes;
  index_t grey, visited, last_summoned, forsaken;
  reached_e reached;
  stock_t   stock;

  assign calls = charge_i.calls;
  // A frame is never rewritten, so one that marking has yet to come to need only stay unused.
  assign recycles = charge_i.returns && (schedule_i.young || !control_i.concurrent);
  assign suspends = issue_i.completes && issue_i.op inside {OpSuspendHead, OpSuspendTail};

  limp_process_table #(
      .Bits(Bits),
      .Shortcuts(Shortcuts)
  ) u_table (
      .clk_i,
      .rst_ni,
      .read_i(table_i.reads),
      .read_index_i(table_i.read_index),
      .state_o(stored_o),
      .wants_frame_i(wants_frame_i && !table_i.reads_spark),
      .frame_i(state_i.continuation.frame),
      .calls_i(calls),
      .returns_i(charge_i.returns),
      .has_frame_o,
      .write_i(table_i.saves || calls || act_i.create || installs_i),
      .write_index_i(table_i.saves ? current_i : act_i.create ? subject_i : index_o),
      .saved_i(state_i),
      .starts_i(act_i.create || needs_i.schedules),
      .entry_i(act_i.create ? handled_i.entry : issue_i.entry),
      .a_i(act_i.create ? handled_i.a : issue_i.a),
      .b_i(act_i.create ? handled_i.b : issue_i.b)
  );

  limp_trace_turns u_turns (
      .clk_i,
      .rst_ni,
      .grey_valid_i(grey_valid),
      .grey_frame_i(grey_frame),
      .grey_i(grey),
      .grey_take_o(grey_take),
      .summons_i(order_i.summons),
      .subject_i,
      .summoned_o(summoned),
      .last_summoned_o(last_summoned),
      .busy_i(tracer_busy),
      .holds_i(tracer_holds),
      .backed_up_i,
      .starts_i(order_i.starts),
      .releases_i(releases),
      .forsakes_i(forsakes),
      .forsaken_i(forsaken),
      .use_o(tracer_o)
  );

  limp_suspects u_suspects (
      .clk_i,
      .rst_ni,
      .node_i(settings_i.node),
      .node_bits_i(settings_i.node_bits),
      .marking_begins_i(control_i.marking_begins),
      .weighing_i(control_i.weighing),
      .meets_one_i(order_i.suspects),
      .crowd_i(order_i.crowd),
      .summons_i(order_i.summons),
      .has_raced_i(target_i.has_raced),
      .has_raced_o(has_raced),
      .last_summoned_i(last_summoned),
      .has_suspects_o(has_suspects),
      .releases_o(releases),
      .forsakes_o(forsakes),
      .forsaken_o(forsaken)
  );

  limp_tracer u_tracer (
      .clk_i,
      .rst_ni,
      .concurrent_i(control_i.concurrent),
      .starts_i(order_i.starts),
      .is_frame_i(tracer_o.is_frame),
      .is_summoned_i(summoned),
      .busy_o(tracer_busy),
      .state_i(stored_o),
      .word_i,
      .schedule_i(target_i),
      .node_i(settings_i.node),
      .traces_i(order_i.traces),
      .has_port_i(subject_i < index_t'(settings_i.ports)),
      .holds_o(tracer_holds),
      .fetch_o,
      .fetch_pc_o,
      .mark_o,
      .marked_o,
      .mark_ready_i,
      .backed_up_i,
      .claims_o(claims),
      .descends_o(descends),
      .visit_ready_i(visit_ready_o && !visit_port_i)
  );

  assign inbox_take_o = inbox_valid_i && visit_ready_o && !(visit_port_i || claims || descends);

  always_comb begin
    if (visit_port_i) {visited, reached} = {port_i, port_vacant_i ? ReachedOnly : ReachedProcess};
    else if (claims) {visited, reached} = {last_summoned, ReachedOnly};
    else if (descends) {visited, reached} = {stored_o.continuation.frame, ReachedFrame};
    else {visited, reached} = {inbox_i.who.index, ReachedProcess};
  end

  limp_record_pool #(
      .Bits(Bits)
  ) u_pool (
      .clk_i,
      .rst_ni,
      .size_i(settings_i.records[Bits:0]),
      .marking_i(control_i.marking),
      .flush_i(control_i.flushes),
      .valid_o,
      .index_o,
      .take_i(calls || suspends || reserves_i),
      .give_i(recycles || act_i.frees || moves_i || table_i.ends && !has_port_i),
      .given_i(holds_frames_i ? subject_i : table_i.ends ? current_i : state_i.continuation.frame),
      .visit_i(visit_port_i || claims || descends || inbox_valid_i),
      .visit_ready_o,
      .reached_i(reached),
      .visited_i(visited),
      .found_o(found),
      .visiting_o(visiting),
      .grey_valid_o(grey_valid),
      .grey_frame_o(grey_frame),
      .grey_o(grey),
      .grey_take_i(grey_take),
      .stock_o(stock),
      .depth_i(schedule_i.depth),
      .too_deep_o(too_deep),
      .too_deep_to_guess_o(too_deep_to_guess),
      .is_sparse_o(is_sparse),
      .grown_o(grown),
      .active_o(pool_active)
  );

  // Speculation's share. These take too long to work out in the cycle that needs them.

  logic crowded_d, crowded_q, refused, refused_q, may_grow_q, starves, tracing;
  logic holds_back_q;  // an urgent process has been refused
  logic starved_q;  // the want of a record set off this collection

  assign crowded_d = control_i.crowded || stock.crowded;
  assign refused = is_urgent(
      schedule_i.demand
  ) ? too_deep && schedule_i.demand != Needed && !control_i.lenient : too_deep || too_deep_to_guess;
  assign starves = needs_i.new_record && stock.exhausted && may_grow_q;
  assign tracing = tracer_busy || summoned || grey_valid;

  always_ff @(posedge clk_i) begin
    crowded_q  <= crowded_d;
    refused_q  <= running_i && refused;
    may_grow_q <= running_i && !refused || loads_needed_i || is_sparse;
    if (needs_i.new_record && refused_q && is_urgent(schedule_i.demand)) holds_back_q <= 1'b1;
    if (!rst_ni || control_i.lenient) holds_back_q <= 1'b0;
    if (starves) starved_q <= 1'b1;
    if (!rst_ni || control_i.was_marking && !control_i.marking && stock.has_room) starved_q <= 1'b0;
  end

  assign occupancy_o = '{
          may_grow: valid_o && may_grow_q,
          refused: refused_q,
          crowded: crowded_q,
          found: found,
          forsook: act_i.requeue && forsakes && subject_i == forsaken,
          forsaken: target_i.place,
          active: pool_active || crowded_q != crowded_d
      };
  assign status_o = '{
          wants_processes: starves,
          out_of_processes: starved_q && !stock.has_room,
          half_full: stock.has_grown,
          wants_review: stock.is_due || needs_i.new_record && refused_q && grown,
          sweeping: stock.sweeping,
          tracing: tracing,
          has_suspects: has_suspects,
          has_raced: has_raced,
          holds_back: holds_back_q,
          busy: tracing || visiting || releases,
          default: '0
      };

endmodule
