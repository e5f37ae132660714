// A List Processing Element: a PMU with its control store, cache, process table and scheduler.
// This module only joins them.
module limp_lpe
  import limp_pkg::*;
#(
    parameter int CacheBits = 11,
    parameter int ProcessBits = IndexBits,
    parameter bit Shortcuts = 1'b1,  // returns and peeks take fewer cycles, and more LUTs
    parameter bit SharedStore = 1'b0,  // the firmware is outside, at fetch_o and fetched_i
    parameter int QueueDepth = 4  // of each RE's queues
) (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  node_t       node_i,
    input  config_t     config_i,
    input  control_t    control_i,
    output status_t     status_o,
    // Towards the LSEs
    output up_t         up_o,
    input  down_t       down_i,
    // The firmware: loaded during reset, or with SharedStore fetched. The other input is unused.
    /* verilator lint_off UNUSEDSIGNAL */
    input  load_t       load_i,
    input  fetched_t    fetched_i,
    /* verilator lint_on UNUSEDSIGNAL */
    output fetch_t      fetch_o,
    // The host
    input  device_in_t  device_i,
    output device_out_t device_o,
    output lpe_events_t events_o,
    output logic        active_o
);

  lpe_settings_t settings;
  lpe_control_t  control;
  logic control_active, takes_guesses, pressing, wary, busy;
  status_t of_records, status_d, status_q;
  // From the PMU, the transactor and the demand meter
  logic running, calls, returns, conses, wants_frame, reads_cache, look, look_both, issue_sends;
  logic lends, may_spark, guesses;
  occupant_t occupant;
  stall_e stall;
  state_t pmu_state;
  resources_t needs, has;
  issue_t issue;
  citation_t read_cell;
  context_t place;
  message_t issued;
  cache_fill_t issue_fill, fill;
  install_t install;
  demand_t  handed_on;
  charge_t  charge;
  // From the scheduler
  logic scheduler_ready, scheduler_sends, hears;
  handover_t handover;
  holds_t holds;
  table_use_t table_use;
  spark_change_t spark_change;
  scheduler_status_t scheduler;
  trace_order_t order;
  act_t act;
  index_t current, subject;
  schedule_t schedule, target;
  message_t handled, move, scheduler_sent;
  citation_t answer;
  // From the spark pool
  logic wants_sparks, may_ask, asks, offers, offers_own, idle, sparks_waiting, sparks_active;
  spark_stock_t spark_stock;
  process_t ticket;
  node_t asked;
  // From the records and the memories
  logic record_valid, has_frame, takes_mark, tracer_fetch, tracer_marks, flushing, garbled;
  index_t new_record;
  tracer_use_t tracer;
  state_t stored;
  occupancy_t occupancy;
  pc_t tracer_fetch_pc;
  marked_t tracer_marked;
  fetch_t fetch;
  fetched_t fetched;
  cached_t [1:0] fields;
  // From the network and the device port
  logic inbox_valid, outbox_room, cell_valid, offering, may_interleave, mark_ready, link_active;
  logic booted, reserves, has_port, device_room, local_valid, takes_local, listening;
  logic has_marks, backed_up, may_overwrite, inbox_has_mark, may_send, uses_outbox;
  logic visits_port, visit_ready, port_vacant, halted, device_busy;
  message_t inbox, local_message;
  address_t new_cell;
  logic [7:0] result;
  index_t visited_port;

  assign running = occupant.running;
  assign conses = issue.acts && issue.op == OpCons;
  assign takes_local = local_valid && control.open;
  assign inbox_has_mark = inbox_valid && inbox.kind == MsgMarkProcess;
  // A word that waits for the collector must leave it the outbox, and the cache.
  assign uses_outbox = needs.outbox && !(needs.new_cell && !has.new_cell ||
      needs.new_record && !has.new_record || needs.overwrite && !has.overwrite);
  assign may_send = !holds.schedules && occupant.leave != LeaveBlocked;
  assign may_ask = may_send && !needs.outbox && !has_marks;
  assign has = '{
          demand: !holds.demand,
          outbox: outbox_room && !act.spark,
          new_cell: cell_valid,
          new_record: occupancy.may_grow,
          schedules: !holds.schedules,
          frames: !holds.frames,
          own_frame: has_frame || !pmu_state.continuation.framed,
          device: device_room,
          urgency: is_urgent(schedule.demand),
          overwrite: may_overwrite
      };

  limp_lpe_control u_control (
      .clk_i,
      .rst_ni,
      .node_i,
      .config_i,
      .control_i,
      .settings_o(settings),
      .control_o (control),
      .active_o  (control_active)
  );

  limp_pmu #(
      .Shortcuts(Shortcuts)
  ) u_pmu (
      .clk_i,
      .rst_ni,
      .fetch_o(fetch),
      .fetched_i(fetched),
      .lends_store_i(tracer_fetch),
      .lent_pc_i(tracer_fetch_pc),
      .handover_i(handover),
      .answer_i(answer),
      .occupant_o(occupant),
      .state_o(pmu_state),
      .needs_o(needs),
      .has_i(has),
      .stall_o(stall),
      .issue_o(issue),
      .new_cell_i(new_cell),
      .wants_sparks_i(settings.forks && wants_sparks && may_spark),
      .calls_o(calls),
      .returns_o(returns),
      .wants_frame_o(wants_frame),
      .new_record_i(new_record),
      .record_i(stored),
      .young_i(schedule.young),
      .read_o(reads_cache),
      .read_cell_o(read_cell),
      .look_o(look),
      .look_both_o(look_both),
      .place_o(place),
      .fields_i(fields),
      .garbled_i(garbled)
  );

  if (SharedStore) begin : gen_shared_store
    assign fetch_o = fetch;
    assign fetched = fetched_i;
  end else begin : gen_own_store
    assign fetch_o = '0;
    limp_control_store u_store (
        .clk_i,
        .load_i,
        .fetch_i  (fetch),
        .fetched_o(fetched)
    );
  end

  limp_transactor u_transactor (
      .node_bits_i(settings.node_bits),
      .place_sink_i(settings.place_sink),
      .offers_i(guesses),
      .issue_i(issue),
      .new_cell_i(new_cell),
      .new_process_i({settings.node, new_record}),
      .current_i(current),
      .has_port_i(has_port),
      .place_i(schedule.place),
      .demand_i(handed_on),
      .lends_i(lends),
      .sends_o(issue_sends),
      .message_o(issued),
      .fill_o(issue_fill),
      .install_o(install)
  );

  limp_cache_feed u_feed (
      .issued_i(issue_fill),
      .hears_i(hears && !(needs.outbox && outbox_room)),
      .heard_i(handled),
      .takes_spark_i(act.spark),
      .moves_i(spark_change.moves),
      .spark_i(move.place),
      .fill_o(fill)
  );

  limp_cache #(
      .CacheBits(CacheBits)
  ) u_cache (
      .clk_i,
      .rst_ni,
      .flush_i(control.marking_begins),
      .flushing_o(flushing),
      .read_i(reads_cache),
      .cell_i(read_cell),
      .place_i(place),
      .fields_o(fields),
      .garbled_o(garbled),
      .may_fill_i(uses_outbox || hears || act.spark),
      .fill_i(fill)
  );

  limp_demand_meter u_meter (
      .demand_i(schedule.demand),
      .has_caller_i(schedule.has_caller),
      .polling_i(scheduler.polls_free),
      .crowded_i(occupancy.crowded),
      .refused_i(occupancy.refused),
      .speculates_i(settings.speculative_cons),
      .completes_i(issue.completes),
      .op_i(issue.op),
      .loan_i(issue.b.payload),
      .wants_record_i(needs.new_record),
      .wants_urgency_i(needs.urgency),
      .lends_o(lends),
      .looks_ahead_i(settings.lookahead && !control.wary),
      .may_guess_i(takes_guesses),
      .subsidized_i(control.pressing),
      .offers_o(guesses),
      .may_spark_o(may_spark),
      .handed_on_o(handed_on),
      .calls_i(calls),
      .returns_i(returns),
      .young_i(stored.young),
      .charge_o(charge)
  );

  limp_pace u_pace (
      .clk_i,
      .rst_ni,
      .runs_needed_i(running && schedule.demand == Needed && settings.node_bits != '0),
      .stops_guessing_i(issue.completes && issue.op == OpStopGuessing),
      .pressing_o(pressing),
      .wary_o(wary)
  );

  limp_spark_pool u_sparks (
      .clk_i,
      .rst_ni,
      .node_i(settings.node),
      .place_sink_i(settings.place_sink),
      .open_i(booted && control.open),
      .crowded_i(occupancy.crowded),
      .marking_begins_i(control.marking_begins),
      .occupied_i(running || scheduler.has_work && !settings.poll),
      .others_idle_i(control.idle),
      .stock_o(spark_stock),
      .change_i(spark_change),
      .subject_i(subject),
      .wants_o(wants_sparks),
      .takes_guesses_o(takes_guesses),
      .ends_i(table_use.ends),
      .probed_code_i(occupant.probed.zone == ZoneCode && control.pressing),
      .may_ask_i(outbox_room && may_ask),
      .asks_o(asks),
      .asked_o(asked),
      .answered_i(act.ticket),
      .answer_i(handled.a),
      .ticket_o(ticket),
      .created_i(act.create),
      .may_offer_i(!offering),
      .record_valid_i(record_valid && !needs.new_record),
      .record_i(new_record),
      .offers_o(offers),
      .offers_own_o(offers_own),
      .idle_o(idle),
      .busy_o(sparks_waiting),
      .active_o(sparks_active)
  );

  limp_scheduler #(
      .Bits(ProcessBits)
  ) u_scheduler (
      .clk_i,
      .rst_ni,
      .settings_i(settings),
      .control_i(control),
      .may_interleave_i(may_interleave),
      .occupant_i(occupant),
      .value_i(issue.a),
      .charge_i(charge),
      .install_i(install),
      .handover_o(handover),
      .answer_o(answer),
      .holds_o(holds),
      .current_o(current),
      .schedule_o(schedule),
      .sparks_i(spark_stock),
      .sparks_o(spark_change),
      .move_o(move),
      .inbox_valid_i(inbox_valid && !inbox_has_mark || takes_local),
      .inbox_i(takes_local ? local_message : inbox),
      .inbox_ready_o(scheduler_ready),
      .outbox_room_i(outbox_room),
      .sends_o(scheduler_sends),
      .sent_o(scheduler_sent),
      .table_o(table_use),
      .tracer_i(tracer),
      .order_o(order),
      .message_o(handled),
      .hears_o(hears),
      .act_o(act),
      .subject_o(subject),
      .target_o(target),
      .status_o(scheduler)
  );

  limp_records #(
      .Bits(ProcessBits),
      .Shortcuts(Shortcuts)
  ) u_records (
      .clk_i,
      .rst_ni,
      .settings_i(settings),
      .control_i(control),
      .issue_i(issue),
      .needs_i(needs),
      .charge_i(charge),
      .schedule_i(schedule),
      .act_i(act),
      .handled_i(handled),
      .inbox_i(inbox),
      .stored_o(stored),
      .valid_o(record_valid),
      .index_o(new_record),
      .reserves_i(reserves || offers_own),
      .running_i(running),
      .loads_needed_i(scheduler.loads_needed),
      .current_i(current),
      .has_port_i(has_port),
      .state_i(pmu_state),
      .installs_i(install.valid),
      .wants_frame_i(wants_frame),
      .has_frame_o(has_frame),
      .table_i(table_use),
      .holds_frames_i(holds.frames),
      .subject_i(subject),
      .moves_i(spark_change.moves),
      .target_i(target),
      .order_i(order),
      .tracer_o(tracer),
      .visit_port_i(visits_port),
      .visit_ready_o(visit_ready),
      .port_i(visited_port),
      .port_vacant_i(port_vacant),
      .inbox_valid_i(inbox_has_mark),
      .inbox_take_o(takes_mark),
      .fetch_o(tracer_fetch),
      .fetch_pc_o(tracer_fetch_pc),
      .word_i(fetched.word),
      .mark_o(tracer_marks),
      .marked_o(tracer_marked),
      .mark_ready_i(mark_ready),
      .backed_up_i(backed_up),
      .occupancy_o(occupancy),
      .status_o(of_records)
  );

  limp_device_port u_device (
      .clk_i,
      .rst_ni,
      .device_i,
      .device_o,
      .is_first_i(settings.node == '0),
      .ports_i(settings.ports),
      .node_bits_i(settings.node_bits),
      .may_boot_i(!flushing && record_valid),
      .reserves_o(reserves),
      .booted_o(booted),
      .current_i(current),
      .has_port_o(has_port),
      .issue_i(issue),
      .room_o(device_room),
      .created_i(act.create),
      .subject_i(subject),
      .message_valid_o(local_valid),
      .message_o(local_message),
      .message_taken_i(takes_local && scheduler_ready),
      .marking_begins_i(control.marking_begins),
      .visit_o(visits_port),
      .visit_ready_i(visit_ready),
      .visited_o(visited_port),
      .vacant_o(port_vacant),
      .listening_o(listening),
      .halted_o(halted),
      .result_o(result),
      .busy_o(device_busy)
  );

  limp_network_interface #(
      .QueueDepth(QueueDepth)
  ) u_network (
      .clk_i,
      .rst_ni,
      .node_i,
      .requests_cells_i(settings.requests_cells),
      .interleave_i(settings.interleave),
      .flush_i(control.flushes),
      .up_o,
      .down_i,
      .inbox_valid_o(inbox_valid),
      .inbox_o(inbox),
      .inbox_take_i(takes_mark || !inbox_has_mark && scheduler_ready && !takes_local),
      .outbox_room_o(outbox_room),
      .issuing_i(needs.outbox),
      .issue_sends_i(issue_sends),
      .issued_i(issued),
      .wants_cell_i(needs.new_cell && has.outbox),
      .overwrites_i(issue.acts && needs.overwrite && control.concurrent),
      .may_overwrite_o(may_overwrite),
      .cell_valid_o(cell_valid),
      .cell_o(new_cell),
      .cell_take_i(conses),
      .scheduler_sends_i(scheduler_sends),
      .scheduler_sent_i(scheduler_sent),
      .blocking_i(act.block && !scheduler.asked),
      .may_interleave_o(may_interleave),
      .may_move_i(act.spark),
      .moves_i(spark_change.moves),
      .may_ask_i(may_ask),
      .asks_i(asks),
      .asked_i(asked),
      .move_i(move),
      .ticket_i(ticket),
      .spark_i(stored),
      .offering_o(offering),
      .offer_i(offers),
      .offered_i(offers_own ? {settings.node, new_record} : ticket),
      .mark_i(tracer_marks),
      .marked_i(tracer_marked),
      .mark_ready_o(mark_ready),
      .may_mark_i(may_send && !uses_outbox),
      .has_marks_o(has_marks),
      .backed_up_o(backed_up),
      .active_o(link_active)
  );

  limp_lpe_events u_events (
      .clk_i,
      .rst_ni,
      .issue_i(issue),
      .charge_i(charge),
      .schedule_i(schedule),
      .act_i(act),
      .scheduler_i(scheduler),
      .runs_i(handover.runs),
      .occupancy_i(occupancy),
      .wants_storage_i({needs.new_cell, needs.new_record}),
      .has_storage_i({cell_valid, record_valid}),
      .running_i(running),
      .stall_i(stall),
      .pc_i(pmu_state.pc),
      .look_i(look),
      .look_both_i(look_both),
      .looked_at_i(place),
      .conses_i(conses),
      .consed_i(issued.place),
      .events_o
  );

  // A symbol counts as it arrives, so that a sleeping machine is seen to wake at once.
  assign busy = device_i.valid && device_o.ready || running || scheduler.busy ||
      scheduler.has_work || sparks_waiting || inbox_valid || up_o.valid || device_busy ||
      takes_local || flushing || of_records.busy || has_marks;
  assign status_d = of_records | status_t'{
          busy: busy,
          progress: issue.completes && !schedule.polling,
          wants_cells: needs.new_cell && !cell_valid,
          idle: idle && settings.place_sink,
          speculating: running && schedule.demand != '0 && !is_urgent(schedule.demand),
          polling: scheduler.polling,
          tracing: control.concurrent && (scheduler.vetting || flushing),
          backed_up: backed_up,
          listening: listening,
          pressing: pressing,
          wary: wary,
          halted: halted,
          result: result,
          default: '0
      };
  assign status_o = status_q;
  assign active_o = busy || status_d != status_q || scheduler.active || occupancy.active ||
      link_active || sparks_active || control_active || events_o != '0 || pressing;

  always_ff @(posedge clk_i) status_q <= rst_ni ? status_d : '0;

endmodule
