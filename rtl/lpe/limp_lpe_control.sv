// What an LPE is told from outside: its settings, taken during reset, and the supervisor's control.
module limp_lpe_control
  import limp_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,
    input node_t node_i,
    // Each element takes the parts of this that concern it.
    /* verilator lint_off UNUSEDSIGNAL */
    input config_t config_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input control_t control_i,
    output lpe_settings_t settings_o,
    output lpe_control_t control_o,
    output logic active_o
);

  lpe_settings_t settings_q;
  control_t control_q;
  logic open_q, flushes_q, marking_q, marking_begins_q, was_marking_q, colour_q, flushes;

  assign flushes = rst_ni && control_i.phase == PhaseMark;

  always_ff @(posedge clk_i) begin
    control_q <= rst_ni ? control_i : '0;
    // The phase is decoded ahead of its register, since so much hangs on it.
    open_q <= !rst_ni || control_i.phase == PhaseRun;
    flushes_q <= flushes;
    marking_q <= flushes || rst_ni && control_i.concurrent;
    marking_begins_q <= flushes && !marking_q;
    colour_q <= rst_ni && colour_q != marking_begins_q;
    was_marking_q <= marking_q;
    if (!rst_ni) begin
      settings_q <= '{
          node: node_i,
          records: node_i == '0 ? config_i.first_processes : config_i.processes,
          node_bits: config_i.node_bits,
          ports: config_i.ports,
          interleave: config_i.interleave,
          poll: config_i.poll,
          place_sink: config_i.place_sink,
          forks: config_i.forks,
          lookahead: config_i.lookahead && !config_i.place_sink,
          speculative_cons: config_i.speculative_cons,
          requests_cells: config_i.allocation == AllocateByRequest
      };
    end
  end

  assign settings_o = settings_q;
  assign control_o = '{
          open: open_q,
          flushes: flushes_q,
          marking: marking_q,
          marking_begins: marking_begins_q,
          was_marking: was_marking_q,
          concurrent: control_q.concurrent,
          colour: colour_q,
          weighing: control_q.weighing,
          lenient: control_q.lenient,
          progress: control_q.progress,
          idle: control_q.idle,
          crowded: control_q.crowded,
          pressing: control_q.pressing,
          wary: control_q.wary
      };
  assign active_o = control_q != control_i || marking_q != was_marking_q;

endmodule
