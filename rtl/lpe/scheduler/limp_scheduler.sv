// An LPE's local scheduler. A task takes three cycles, and its last may overlap the next one's first.
//
//   choose  the record concerned is read
//   swap    the PMU saves a process that leaves, and loads the target in case that is to run
//   act     limp_schedule_rules rewrites the record, and says whether it does run
module limp_scheduler
  import limp_pkg::*;
#(
    parameter int Bits = 10
) (
    input logic clk_i,
    input logic rst_ni,
    input node_t node_i,
    input logic poll_i,
    input logic open_i,  // the machine is running, not collecting
    input logic progress_i,  // anywhere in the machine
    input logic marking_begins_i,
    input logic may_interleave_i,  // another process may take the PMU
    // The PMU
    input logic running_i,
    input leave_e leave_i,
    output logic left_o,
    input index_t callee_i,
    input context_t probed_i,
    input logic peeks_i,
    input citation_t value_i,  // of a process that has converged
    input demand_t spent_i,  // its demand after this cycle
    input logic spends_all_i,
    input logic calls_i,
    input logic returns_i,
    output logic yield_o,
    output index_t current_o,
    output schedule_t schedule_o,
    // Sparks
    input logic spark_room_i,
    input spark_slot_t new_slot_i,
    input index_t oldest_spark_i,
    input spark_slot_t old_slot_i,
    input logic may_move_i,
    input logic may_start_i,
    output logic sparks_o,
    output logic unsparks_o,
    output spark_slot_t slot_o,  // of the spark that comes off offer
    output logic moves_o,
    output message_t move_o,  // lacking the ticket and the spark's state
    // A suspension that the PMU makes here
    input logic installs_i,
    input index_t installed_i,
    input context_t installed_in_i,
    // Messages
    input logic inbox_valid_i,
    input message_t inbox_i,
    output logic inbox_ready_o,
    input logic outbox_room_i,
    output logic sends_o,
    output message_t sent_o,
    // The collector
    input logic requeue_i,
    input index_t requeued_i,
    output logic keeps_answer_o,  // from two cycles later: that process has yet to take one
    output citation_t kept_answer_o,
    // The process table: a record to run is read as it is chosen, and a spark to move a cycle later
    output logic reads_state_o,
    output logic reads_spark_o,
    output index_t read_index_o,
    // The second cycle of a task
    output task_e staged_o,
    output message_t message_o,  // holds through the third
    output logic saves_o,
    output logic loads_o,
    output logic ends_o,  // the current process's record falls free
    output logic hears_o,  // message_o is an answer from an LSE
    // The third
    output logic acting_o,
    output act_t act_o,
    output logic holds_frames_o,  // it writes the process table, or frees a record
    output logic holds_demand_o,  // it may add to the running process's
    output index_t subject_o,
    output logic runs_o,
    output logic answered_o,  // the process just loaded has an answer
    output logic delivers_o,  // that is not a peek's "not yet"
    output logic settles_o,  // it is not to be followed
    output citation_t answer_o,
    // Status
    output logic has_work_o,
    output logic progress_o,
    output logic blocks_o,
    output logic unblocks_o,
    output logic active_o
);

  localparam int Quantum = 128;  // cycles that a process keeps the PMU while others are ready

  typedef logic [Bits-1:0] slot_t;

  // Choosing a task: the PMU first, then the ready queue, then the inbox. The inbox waits at most
  // a few cycles, and never for the outbox. A task that may send is chosen when there is room for
  // two messages, since one more may go before its own.

  schedule_t current_q;
  task_e chosen;
  index_t chosen_index, target_q;
  slot_t head;
  logic vacant, has_message, loaded_q, pmu_free, returns, turn_due;
  logic leaves, dispatches, takes_spark, takes_message, may_run, any;

  assign has_message = staged_o == TaskMessage;
  assign returns = leave_i == LeaveConverged && current_q.has_caller;
  assign pmu_free = !running_i && !loaded_q && outbox_room_i && open_i && may_interleave_i;
  assign leaves = leave_i != LeaveNot &&
      (outbox_room_i || !(returns || leave_i inside {LeaveBlocked, LeaveForCallee}));
  assign dispatches = pmu_free && turn_due;
  assign takes_spark = !acting_o && (may_move_i ? outbox_room_i : may_start_i && pmu_free);
  // After a message that might have run, a turn that is due must get its chance.
  assign takes_message = !leaves && !dispatches && !takes_spark &&
      !(loaded_q && turn_due && !running_i);
  assign left_o = vacant && leaves;
  assign inbox_ready_o = vacant && takes_message;
  // The RAMs are read if any task might be chosen, which is known sooner than that one is.
  assign any = vacant && (leave_i != LeaveNot || dispatches || takes_spark || inbox_valid_i) ||
      requeue_i;

  always_comb begin
    chosen = inbox_valid_i && takes_message ? TaskMessage : TaskNone;
    chosen_index = inbox_i.who.index;
    may_run = pmu_free && inbox_valid_i && inbox_i.kind inside {MsgHeadOf, MsgCoax};
    if (leaves) begin
      case (leave_i)
        LeaveBlocked: chosen = TaskBlock;
        LeaveForCallee: chosen = TaskCall;
        LeaveForSymbol: chosen = TaskListen;
        LeaveConverged: chosen = returns ? TaskMessage : TaskEnd;
        default: chosen = TaskDetach;
      endcase
      chosen_index = returns ? current_q.caller : callee_i;
      may_run = returns || leave_i == LeaveForCallee;
    end else if (dispatches) begin
      chosen = TaskDispatch;
      chosen_index = index_t'(head);
      may_run = 1'b1;
    end else if (takes_spark) begin
      chosen = TaskSpark;
      chosen_index = oldest_spark_i;
      may_run = !may_move_i;
    end else if (requeue_i) begin
      chosen = TaskRequeue;
      chosen_index = requeued_i;
    end
    if (!vacant) {chosen, may_run} = {TaskNone, 1'b0};
  end

  assign reads_spark_o = staged_o == TaskSpark && !loads_o;
  assign reads_state_o = vacant && (leave_i != LeaveNot || pmu_free && any) || reads_spark_o;
  assign read_index_o  = vacant ? chosen_index : target_q;

  always_ff @(posedge clk_i) begin : choose
    // A new suspension's registers cannot be read in the cycle that writes them.
    vacant   <= !rst_ni || chosen == TaskNone && !(has_message && message_o.kind == MsgCreate);
    staged_o <= rst_ni ? chosen : TaskNone;
    loads_o  <= rst_ni && may_run;
    saves_o  <= rst_ni && left_o && leave_i != LeaveConverged;
    ends_o   <= rst_ni && left_o && leave_i == LeaveConverged;
    if (any) target_q <= chosen_index;
    if (vacant && (inbox_valid_i || leave_i != LeaveNot)) begin
      message_o <= inbox_i;
      // A caller gets its answer directly, while the sting goes to the LSE for everyone else.
      if (leaves) begin
        message_o.kind  <= MsgHeadOf;
        message_o.place <= current_q.place;
      end
    end
  end

  // The swap. It also works out what the rules would otherwise have to wait for.

  schedule_t stored, target_schedule_q;
  demand_t brought, gained_q;
  citation_t answer;
  logic answered, verbatim;
  logic answers, in_pmu, heard_q, leaves_q, in_pmu_q, dormant_q, needed_q, named_q, awaited_q;

  assign answers  = has_message && message_o.kind == MsgHeadOf;
  assign in_pmu   = target_q == current_o && (running_i || saves_o);
  assign hears_o  = answers && !ends_o;
  assign brought  = saves_o || ends_o ? current_q.demand : message_o.demand;

  assign answered = rst_ni && loads_o && (answers || stored.answered);
  assign verbatim = comes_once(stored.awaited.zone);

  always_comb begin
    if (!answers) answer = stored.answer;
    else if (ends_o) answer = value_i;
    else answer = message_o.place.side == SideHead ? message_o.a : message_o.b;
  end

  always_ff @(posedge clk_i) begin : swap
    acting_o <= staged_o != TaskNone;
    act_o <= '{
        block: staged_o == TaskBlock,
        call: staged_o == TaskCall,
        listen: staged_o == TaskListen,
        detach: staged_o == TaskDetach,
        dispatch: staged_o == TaskDispatch,
        spark: staged_o == TaskSpark,
        requeue: staged_o == TaskRequeue,
        create: has_message && message_o.kind == MsgCreate,
        coax: has_message && message_o.kind == MsgCoax,
        answer: answers,
        offer: has_message && message_o.kind == MsgSpark,
        queued: has_message && message_o.kind == MsgQueued,
        frees: has_message && message_o.kind == MsgRelease,
        ticket: has_message && message_o.kind == MsgTicket
    };
    leaves_q <= saves_o;
    loaded_q <= rst_ni && loads_o;
    heard_q <= hears_o;
    answered_o <= answered;
    delivers_o <= answered && (verbatim || answer.tag != TagUnset);
    settles_o <= verbatim || !is_deferred(answer.tag);
    holds_demand_o <= has_message && message_o.kind == MsgCoax && target_q == current_o;
    holds_frames_o <= staged_o == TaskSpark ||
        has_message && message_o.kind inside {MsgCreate, MsgRelease};
    if (staged_o != TaskNone) begin
      target_schedule_q <= stored;
      in_pmu_q <= in_pmu;
      dormant_q <= !in_pmu && stored.in_use && !(stored.queued || stored.waiting);
      needed_q <= stored.demand == Needed;
      named_q <= stored.place == (saves_o ? probed_i : message_o.place);
      // No answer about a mutable cell is ever repeated, so one must be the replace's.
      awaited_q <= stored.awaited == message_o.place ||
          verbatim && message_o.place.zone == ZoneMutable;
      answer_o <= answer;
      // A coax passes urgency on, and an answer does not. A callee that became Needed has lost
      // count of the demand that it was handed, so a future gets a fresh supply.
      if (!answers) gained_q <= brought;
      else if (brought != Needed) gained_q <= amount_of(brought);
      else gained_q <= stored.was_solvent ? FutureDemand : '0;
    end
  end

  // Acting.

  schedule_t subject, run_schedule, written;
  logic writes, enqueues, stops_polling, feeds_current, polls, crowd, has_work, rota_active;

  limp_schedule_rules u_rules (
      .node_i,
      .poll_i,
      .act_i(act_o),
      .place_i(message_o.place),
      .link_i(as_process(message_o.a.payload)),
      .gained_i(gained_q),
      .answer_i(answer_o),
      .may_run_i(loaded_q),
      .target_i(target_q),
      .target_schedule_i(target_schedule_q),
      .in_pmu_i(in_pmu_q),
      .dormant_i(dormant_q),
      .needed_i(needed_q),
      .named_i(named_q),
      .awaited_i(awaited_q),
      .leaves_i(leaves_q),
      .current_i(current_o),
      .current_schedule_i(current_q),
      .probed_i,
      .peeks_i,
      .spark_room_i,
      .new_slot_i,
      .old_slot_i,
      .sparks_o,
      .unsparks_o,
      .moves_o,
      .writes_o(writes),
      .subject_o,
      .subject_schedule_o(subject),
      .enqueues_o(enqueues),
      .polls_o(polls),
      .stops_polling_o(stops_polling),
      .feeds_current_o(feeds_current),
      .runs_o,
      .run_schedule_o(run_schedule),
      .sends_o,
      .message_o(sent_o)
  );

  assign schedule_o = current_q;
  assign slot_o = target_schedule_q.slot;
  assign keeps_answer_o = target_schedule_q.answered && comes_once(target_schedule_q.awaited.zone);
  assign kept_answer_o = target_schedule_q.answer;

  always_comb begin
    move_o = request(MsgMove, target_schedule_q.place);
    move_o.demand = target_schedule_q.demand;
    if (acting_o) written = subject;
    else written = ends_o ? '0 : suspended_in(installed_in_i);
  end

  logic was_polling;

  assign was_polling = target_schedule_q.waiting && !target_schedule_q.registered;

  limp_rota #(
      .Bits(Bits)
  ) u_rota (
      .clk_i,
      .rst_ni,
      .clear_i(marking_begins_i),
      .progress_i,
      .push_i(enqueues),
      .index_i(slot_t'(subject_o)),
      .pop_i(vacant && dispatches),
      .popped_i(staged_o == TaskDispatch || act_o.dispatch),
      .more_i(stops_polling || enqueues && !polls && !(act_o.coax && was_polling)),
      .fewer_i(act_o.dispatch && !was_polling),
      .polled_i(polls),
      .head_o(head),
      .crowd_o(crowd),
      .has_work_o(has_work),
      .turn_due_o(turn_due),
      .active_o(rota_active)
  );

  limp_ram #(
      .Width($bits(schedule_t)),
      .AddressBits(Bits),
      .Forward(1'b1),
      .Large(1'b1)
  ) u_schedules (
      .clk_i,
      .read_i(any),
      .read_address_i(slot_t'(chosen_index)),
      .read_data_o(stored),
      .write_i(writes || installs_i || ends_o),
      .write_address_i(slot_t'(acting_o ? subject_o : ends_o ? current_o : installed_i)),
      .write_data_i(written)
  );

  // The process in the PMU.

  logic [$clog2(Quantum):0] elapsed_q;
  logic expired, overdue_q, gains;
  logic broke_q;  // its demand is zero, which takes too long to see in the cycle that needs it

  assign expired = elapsed_q[$clog2(Quantum)];
  assign gains   = gained_q != '0;
  assign yield_o = broke_q || !open_i || overdue_q;

  always_ff @(posedge clk_i) begin : current
    current_q.demand <= feeds_current ? add_demand(current_q.demand, gained_q) : spent_i;
    broke_q <= feeds_current ? broke_q && !gains : broke_q || spends_all_i;
    if (calls_i) current_q.depth <= current_q.depth + 1'b1;
    if (returns_i) current_q.depth <= current_q.depth - 1'b1;
    // Whether or not it runs, since that is known late.
    if (loaded_q) begin
      current_o <= target_q;
      current_q <= run_schedule;
      broke_q <= act_o.call || act_o.coax || act_o.answer ?
          !gains && (target_schedule_q.sparked || target_schedule_q.demand == '0) :
          target_schedule_q.demand == '0;
      current_q.answered <= 1'b0;
      current_q.has_link <= 1'b0;
    end
    // A chain of calls and returns shares one quantum.
    if (running_i && !expired) elapsed_q <= elapsed_q + 1'b1;
    if (!rst_ni || loads_o && !saves_o && !ends_o) elapsed_q <= '0;
    overdue_q <= (running_i || loaded_q) && expired && crowd;
  end

  assign has_work_o = open_i && has_work;
  assign blocks_o   = (act_o.block || act_o.call) && !runs_o;
  assign unblocks_o = heard_q && writes && message_o.place.zone != ZoneNone;
  assign progress_o = poll_i && (running_i || writes && !act_o.dispatch);
  assign active_o   = has_work_o || rota_active || overdue_q;

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni && running_i) begin
      assert (broke_q == (current_q.demand == '0))
      else $error("the scheduler lost track of whether a process has demand");
    end
  end
`endif

endmodule
