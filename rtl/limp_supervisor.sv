`include "limp_cover.svh"

// Steps the machine through a collection and says how a run ended. It sees only the OR of the
// elements' status wires, and schedules nothing.
//
//   a concurrent collection   Run  Drain  Mark  Run ......  Drain  Run
//   `concurrent`              _____________/‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾\___
//   a thorough one            Run  Drain  Mark ..................  Run
//
// If the second drain turns up more to trace, the machine runs on and tries again later.
module limp_supervisor
  import limp_pkg::*;
#(
    // If not, every collection is thorough and no process is forsaken, and synthesis drops the
    // elements' logic for both.
    parameter bit Concurrent = 1'b1
) (
    input  logic           clk_i,
    input  logic           rst_ni,
    input  status_t        status_i,
    output control_t       control_o,
    output logic           asleep_o,   // nothing can happen until a symbol comes
    output outcome_e       outcome_o,
    output logic     [7:0] result_o
);

  // Quiet counts only after this many cycles, longer than control takes to come back as status.
  localparam logic [2:0] Settled = 7;
  // So many cycles without tracing are more than a mark takes to cross the network.
  localparam logic [4:0] Calm = 31;

  typedef enum logic [1:0] {
    Beside,
    Thorough,
    Weighing,
    Forsaking
  } manner_e;

  status_t status_q;
  phase_e phase_q, phase_d;
  manner_e manner_q, manner_d;  // of the collection that is under way, or was last
  outcome_e outcome_d, outcome_q;
  outcome_e lack_d, lack_q;  // what was exhausted, if a process may have been forsaken for it
  logic [2:0] quiet_q;
  logic [4:0] calm_q;
  logic [3:0] lately_q;  // progress is stretched, so that the wire seldom changes
  logic concurrent_q, concurrent_d;
  logic for_cells_q;  // the heap, and not a process table, set off this collection
  logic lenient_q, relents;
  logic unseen_q;  // there has been progress since the pollers last looked at a quiet machine
  logic quiet, calm, rests, heap_spent, starved, reviews, reminds, steps, releasing, convicts;
  logic [7:0] result_q;
  logic weighs, releases, heaviest;
  node_t turn;
  weighing_t weighing;

  assign outcome_o = outcome_q;
  assign result_o = result_q;
  assign quiet = quiet_q == Settled;
  assign calm = calm_q == Calm;
  assign relents = status_q.holds_back && !unseen_q;
  assign reminds = quiet && phase_q == PhaseRun && status_q.polling && (unseen_q || relents);
  assign rests = quiet && phase_q == PhaseRun && !status_q.busy && !reminds;
  assign asleep_o = rests && status_q.listening;
  assign heap_spent = status_q.wants_cells && !status_q.has_cells;
  assign starved = heap_spent || status_q.wants_processes;
  // Speculation may fill only a share of any store, so before it has, find out what is live.
  assign reviews = !quiet && (status_q.wants_review ||
      status_q.half_full && (status_q.speculating || status_q.pressing));

  assign weighs = phase_q == PhaseMark && manner_q == Weighing;
  assign weighing = '{
          weighs: weighs,
          sets_aside: weighs && !releasing,
          turn: turn,
          releases: releases,
          heaviest: heaviest,
          forsakes: phase_q == PhaseMark && manner_q == Forsaking
      };
  assign steps = weighs && quiet && status_q.has_suspects;

  limp_scales u_scales (
      .clk_i,
      .restarts_i(phase_q == PhaseDrain && manner_q != Weighing),
      .weighs_i(rst_ni && weighs),
      .tracing_i(status_q.tracing),
      .has_raced_i(status_q.has_raced),
      .settles_i(quiet_q == Settled - 1'b1),
      .steps_i(steps),
      .releasing_o(releasing),
      .releases_o(releases),
      .turn_o(turn),
      .heaviest_o(heaviest),
      .convicts_o(convicts)
  );

  assign control_o = '{
          phase: phase_q,
          progress: status_q.polling && lately_q != '0,
          idle: status_q.idle,
          crowded: status_q.crowded,
          pressing: status_q.pressing,
          wary: status_q.wary,
          concurrent: Concurrent && concurrent_q,
          holds_marks: status_q.backed_up,
          lenient: lenient_q,
          weighing: Concurrent ? weighing : '0
      };

  always_comb begin
    {phase_d, manner_d, concurrent_d, lack_d} = {phase_q, manner_q, concurrent_q, lack_q};
    outcome_d = OutcomeRunning;
    case (phase_q)
      PhaseRun: begin
        if (calm && (concurrent_q || !status_q.sweeping && (starved || reviews))) begin
          phase_d = PhaseDrain;
          if (!concurrent_q) manner_d = starved || !Concurrent ? Thorough : Beside;
        end else if (rests && !status_q.listening) begin
          outcome_d = lack_q == OutcomeRunning ? OutcomeStuck : lack_q;
        end
      end
      PhaseDrain: begin
        if (concurrent_q) begin
          if (status_q.tracing || quiet) {phase_d, concurrent_d} = {PhaseRun, status_q.tracing};
        end else if (quiet && !status_q.sweeping) begin
          {phase_d, concurrent_d} = {PhaseMark, Concurrent && manner_q == Beside};
        end
      end
      default: begin
        if (concurrent_q) begin
          phase_d = PhaseRun;
        end else if (quiet && manner_q == Weighing) begin
          if (!steps && convicts) {phase_d, manner_d} = {PhaseDrain, Forsaking};
          else if (!steps) outcome_d = lack_q;
        end else if (quiet && (status_q.out_of_processes || for_cells_q && !status_q.roomy)) begin
          lack_d = status_q.out_of_processes ? OutcomeOutOfProcesses : OutcomeOutOfCells;
          if (Concurrent && status_q.has_suspects) {phase_d, manner_d} = {PhaseDrain, Weighing};
          else outcome_d = lack_d;
        end else if (quiet) begin
          phase_d = PhaseRun;
        end
      end
    endcase
    if (status_q.halted) outcome_d = OutcomeHalted;
  end

  always_ff @(posedge clk_i) begin
    status_q <= status_i;
    if (outcome_q == OutcomeRunning) begin
      {phase_q, manner_q, concurrent_q, lack_q} <= {phase_d, manner_d, concurrent_d, lack_d};
      outcome_q <= outcome_d;
      result_q <= status_q.result;
    end
    if (phase_q == PhaseRun) for_cells_q <= heap_spent;
    if (status_q.busy || status_q.progress || phase_d != phase_q || reminds || steps) quiet_q <= '0;
    else if (!quiet) quiet_q <= quiet_q + 1'b1;
    if (status_q.tracing || phase_q != PhaseRun) calm_q <= '0;
    else if (!calm) calm_q <= calm_q + 1'b1;
    if (lately_q != '0) lately_q <= lately_q - 1'b1;
    if (reminds) {lately_q, unseen_q} <= {4'd1, 1'b0};
    if (reminds && relents) lenient_q <= 1'b1;
    if (!rst_ni || phase_q == PhaseMark) lenient_q <= 1'b0;
    if (status_q.progress) {lately_q, unseen_q} <= '1;
    if (!rst_ni) begin
      {status_q, quiet_q, calm_q, lately_q, unseen_q, concurrent_q} <= '0;
      phase_q <= PhaseRun;
      manner_q <= Beside;
      outcome_q <= OutcomeRunning;
      lack_q <= OutcomeRunning;
    end
  end

  `LIMP_COVER(collection_for_cells, phase_q == PhaseRun && heap_spent)
  `LIMP_COVER(collection_for_records, phase_q == PhaseRun && status_q.wants_processes)
  `LIMP_COVER(collection_to_review_speculation, phase_q == PhaseRun && reviews)
  `LIMP_COVER(last_drain_finds_more, phase_q == PhaseDrain && concurrent_q && status_q.tracing)
  `LIMP_COVER(allocation_waits_for_marking, concurrent_q && starved)
  `LIMP_COVER(process_is_forsaken, weighing.forsakes)
  `LIMP_COVER(only_deep_racers_are_left, reminds && relents)
  `LIMP_COVER(pollers_are_reminded, reminds)

endmodule
