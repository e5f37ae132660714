`include "limp_cover.svh"

// Steps the machine through a collection and says how a run ended. It sees only the OR of the
// elements' status wires, and schedules nothing.
module limp_supervisor
  import limp_pkg::*;
(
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

  status_t status_q;
  phase_e phase_q, phase_d;
  outcome_e outcome_d;
  logic [2:0] quiet_q;
  logic for_cells_q;  // the heap, and not a process table, set off this collection
  logic quiet, heap_spent, reviews;
  outcome_e outcome_q;
  logic [7:0] result_q;

  assign outcome_o = outcome_q;
  assign result_o = result_q;
  assign quiet = quiet_q == Settled;
  assign asleep_o = quiet && phase_q == PhaseRun && status_q.listening && !status_q.busy;
  assign heap_spent = status_q.wants_cells && !status_q.has_cells;
  // Speculation may not fill more than half of any store, so at that point find out what is live.
  assign reviews = status_q.half_full && status_q.speculating || status_q.wants_review;
  assign control_o = '{
          phase: phase_q,
          progress: status_q.progress,
          idle: status_q.idle,
          crowded: status_q.crowded,
          pressing: status_q.pressing,
          wary: status_q.wary
      };

  always_comb begin
    phase_d   = phase_q;
    outcome_d = OutcomeRunning;
    case (phase_q)
      PhaseRun: begin
        if (heap_spent || status_q.wants_processes || reviews) phase_d = PhaseDrain;
        else if (quiet && !status_q.listening && !status_q.busy) outcome_d = OutcomeStuck;
      end
      PhaseDrain: if (quiet) phase_d = PhaseMark;
      default: begin
        if (quiet) begin
          if (status_q.out_of_processes) outcome_d = OutcomeOutOfProcesses;
          else if (for_cells_q && !status_q.roomy) outcome_d = OutcomeOutOfCells;
          else phase_d = PhaseRun;
        end
      end
    endcase
    if (status_q.halted) outcome_d = OutcomeHalted;
  end

  always_ff @(posedge clk_i) begin
    status_q <= status_i;
    if (outcome_q == OutcomeRunning) begin
      phase_q   <= phase_d;
      outcome_q <= outcome_d;
      result_q  <= status_q.result;
    end
    if (phase_q == PhaseRun) for_cells_q <= heap_spent;
    if (status_q.busy || status_q.progress || phase_d != phase_q) quiet_q <= '0;
    else if (!quiet) quiet_q <= quiet_q + 1'b1;
    if (!rst_ni) begin
      status_q  <= '0;
      phase_q   <= PhaseRun;
      outcome_q <= OutcomeRunning;
      quiet_q   <= '0;
    end
  end

  `LIMP_COVER(collection_for_cells, phase_q == PhaseRun && heap_spent)
  `LIMP_COVER(collection_for_records, phase_q == PhaseRun && status_q.wants_processes)
  `LIMP_COVER(collection_to_review_speculation, phase_q == PhaseRun && reviews)

endmodule
