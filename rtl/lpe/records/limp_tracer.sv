`include "limp_cover.svh"

// Traces one record: the registers that are live where it goes on, and the frame below it. For a
// process it also marks what its schedule keeps alive. It uses the ports of a PMU that is vacant.
//
//   step      a process                                a frame
//   Fetch     its next word is fetched                 its call is
//   Follow                                             the word that the call returns to is
//   Select    the scheduler says whether to go on      the word says which registers are live
//   Emit      a mark a cycle, to the network
//   Claim     its own record is marked, if summoned
//   Descend   the frame below is marked
module limp_tracer
  import limp_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,
    input logic concurrent_i,
    input logic starts_i,
    input logic is_frame_i,
    input logic is_summoned_i,  // no mark has led to it
    output logic busy_o,
    // The record from the next cycle on, and the word that was last fetched. It reads parts of each.
    /* verilator lint_off UNUSEDSIGNAL */
    input state_t state_i,
    input microword_t word_i,
    // A process's schedule, from Select and for as long as holds_o is high
    input schedule_t schedule_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input node_t node_i,
    input logic traces_i,
    input logic has_port_i,
    output logic holds_o,
    output logic fetch_o,
    output pc_t fetch_pc_o,
    // Marks for the network. The scheduler must not wait for those, so only a register's does.
    output logic mark_o,
    output marked_t marked_o,
    input logic mark_ready_i,
    input logic backed_up_i,
    // Marks for this table
    output logic claims_o,
    output logic descends_o,
    input logic visit_ready_i
);

  typedef enum logic [2:0] {
    Idle,
    Fetch,
    Follow,
    Select,
    Emit,
    Claim,
    Descend
  } step_e;

  // A thorough collection ends all waits, so there a waiter is not kept by the one after it.
  typedef struct packed {
    logic answer;  // what a replace took out of a field may be held nowhere else
    logic place;   // a process that was summoned, or kept as a waiter, will sting it
    logic link;
    logic caller;
  } kept_t;

  step_e step_q;
  kept_t kept_q;
  register_set_t left_q, keep, citing, roots, rest;
  register_t lowest_q;  // of those left
  register_t dest_q;  // of a frame's call, which holds nothing yet
  logic in_frame_q, summoned_q, selects;

  function automatic register_t lowest_of(register_set_t set);
    register_t lowest;
    lowest = '0;
    for (int i = Registers - 1; i >= 0; i--) if (set[i]) lowest = register_t'(i);
    return lowest;
  endfunction

  always_comb begin
    {keep, citing} = '0;
    if (step_q == Select) begin
      keep = word_i.live;
      if (in_frame_q) keep[dest_q] = 1'b0;
      if (state_i.pending.first_valid) keep[state_i.pending.first] = 1'b1;
      if (state_i.pending.second_valid) keep[state_i.pending.second] = 1'b1;
      for (int i = 0; i < Registers; i++) citing[i] = cites_storage(state_i.registers[i].tag);
    end
    roots = keep & citing;
    rest  = left_q & ~(register_set_t'(1) << lowest_q);
  end

  always_comb begin
    marked_o = '0;
    if (step_q == Emit) begin
      if (kept_q.answer) marked_o = marked_cell(schedule_i.answer);
      else if (kept_q.place) marked_o = marked_cell(defer_to(schedule_i.place));
      else if (kept_q.link) marked_o = marked_process(schedule_i.link);
      else if (kept_q.caller) marked_o = marked_process({node_i, schedule_i.caller});
      else marked_o = marked_cell(state_i.registers[lowest_q]);
    end
  end

  assign busy_o = step_q != Idle;
  assign holds_o = step_q == Select && !in_frame_q || step_q == Emit && kept_q != '0;
  assign fetch_o = step_q inside {Fetch, Follow};
  assign fetch_pc_o = step_q == Fetch ? state_i.pc : word_i.target;
  assign mark_o = step_q == Emit && (kept_q != '0 || left_q != '0 && !backed_up_i);
  assign claims_o = step_q == Claim;
  assign descends_o = step_q == Descend && state_i.continuation.framed;
  assign selects = step_q == Select && (in_frame_q || traces_i);

  always_ff @(posedge clk_i) begin
    case (step_q)
      Idle: if (starts_i) {step_q, in_frame_q, summoned_q} <= {Fetch, is_frame_i, is_summoned_i};
      Fetch: step_q <= in_frame_q ? Follow : Select;
      Follow: {step_q, dest_q} <= {Select, word_i.x};
      Select: begin
        left_q <= roots;
        lowest_q <= lowest_of(roots);
        kept_q <= '{
            answer: schedule_i.answered && cites_storage(schedule_i.answer.tag),
            place: concurrent_i && (summoned_q || schedule_i.started) && !has_port_i,
            link: concurrent_i && schedule_i.has_link,
            caller: concurrent_i && schedule_i.has_caller
        };
        if (in_frame_q) kept_q <= '0;
        step_q <= selects ? Emit : Idle;
      end
      Emit: begin
        if (kept_q == '0 && left_q == '0) step_q <= summoned_q ? Claim : Descend;
        if (mark_o && mark_ready_i) begin
          if (kept_q.answer) kept_q.answer <= 1'b0;
          else if (kept_q.place) kept_q.place <= 1'b0;
          else if (kept_q.link) kept_q.link <= 1'b0;
          else if (kept_q.caller) kept_q.caller <= 1'b0;
          else {left_q, lowest_q} <= {rest, lowest_of(rest)};
        end
      end
      Claim: if (visit_ready_i) step_q <= Descend;
      default: if (visit_ready_i || !descends_o) step_q <= Idle;
    endcase
    if (!rst_ni) step_q <= Idle;
  end

`ifndef SYNTHESIS
  // For the cover points: the process that the collector has found alive, or else nothing.
  /* verilator lint_off UNUSEDSIGNAL */
  schedule_t live;
  /* verilator lint_on UNUSEDSIGNAL */
  logic one_shot;

  assign live = selects && !in_frame_q ? schedule_i : '0;
  assign one_shot = comes_once(live.awaited.zone);
`endif

  `LIMP_COVER(collects_an_unstarted_process, live.in_use && !live.started && !live.sparked)
  `LIMP_COVER(collects_a_spark, live.sparked)
  `LIMP_COVER(collects_a_ready_process, live.queued && !live.waiting)
  `LIMP_COVER(collects_a_process_out_of_demand, live.started && !live.waiting && live.demand == '0)
  `LIMP_COVER(collects_a_waiter, live.waiting && live.registered && !live.pinned)
  `LIMP_COVER(collects_a_waiter_behind_another, live.has_link)
  `LIMP_COVER(collects_a_poller, live.waiting && !live.registered)
  `LIMP_COVER(collects_a_needed_caller, live.waiting && live.pinned && !one_shot)
  `LIMP_COVER(collects_a_speculative_callee, live.has_caller && !live.caller_pinned)
  `LIMP_COVER(collects_a_listener, live.waiting && one_shot)
  `LIMP_COVER(collects_an_answered_process, live.answered && !one_shot)
  `LIMP_COVER(collects_an_answered_replace, live.answered && one_shot)
  `LIMP_COVER(collects_a_process_with_frames, descends_o)
  `LIMP_COVER(collects_a_process_with_two_probes, selects && state_i.pending.second_valid)

endmodule
