`include "limp_cover.svh"

// Traces an LPE's live processes during a collection: the registers that the microword at each
// resumption point calls live, and then those of every frame in the continuation.
module limp_tracer
  import limp_pkg::*;
(
    input  logic          clk_i,
    input  logic          rst_ni,
    // A marked process to trace
    input  logic          valid_i,
    input  index_t        index_i,
    output logic          take_o,
    // Its record, or one of its frames, which is then marked; the state comes a cycle later
    output logic          read_o,
    output index_t        read_index_o,
    output logic          frame_o,
    input  logic          frame_ready_i,
    input  state_t        state_i,
    // An answer that the process has yet to take, from two cycles after take_o
    input  kept_answer_t  kept_i,
    // The control store
    output logic          fetch_o,
    output pc_t           fetch_pc_o,
    input  register_set_t live_i,
    // Citations to mark
    output logic          mark_o,
    output citation_t     cited_o,
    input  logic          mark_ready_i,
    output logic          busy_o
);

  typedef enum logic [1:0] {
    Idle,
    Fetch,
    Select,
    Emit
  } step_e;

  step_e step_q;
  register_set_t keep_q, drop_q, left_q, pending, citing, roots, rest;
  register_t lowest_q;  // of those left
  logic answer_left_q;  // what a replace took out of a field may be held nowhere else
  logic in_frame;

  function automatic register_t lowest_of(register_set_t set);
    register_t lowest;
    lowest = '0;
    for (int i = Registers - 1; i >= 0; i--) if (set[i]) lowest = register_t'(i);
    return lowest;
  endfunction

  always_comb begin
    pending = '0;
    pending[state_i.pending.first] = state_i.pending.first_valid;
    if (state_i.pending.second_valid) pending[state_i.pending.second] = 1'b1;
    citing = '0;
    if (busy_o) begin
      for (int i = 0; i < Registers; i++) citing[i] = cites_storage(state_i.registers[i].tag);
    end
    roots = (live_i & ~drop_q | keep_q) & citing;
    rest  = left_q & ~(register_set_t'(1) << lowest_q);
  end

  assign in_frame = drop_q != '0;  // only a frame drops a register
  assign busy_o = step_q != Idle;
  assign take_o = step_q == Idle && valid_i;
  assign mark_o = step_q == Emit && (answer_left_q || left_q != '0);
  assign cited_o = answer_left_q ? kept_i.answer : state_i.registers[lowest_q];
  assign frame_o = step_q == Emit && !mark_o && state_i.continuation.framed && frame_ready_i;
  assign read_o = take_o || frame_o;
  assign read_index_o = take_o ? index_i : state_i.continuation.frame;
  assign fetch_o = step_q == Fetch || frame_o;
  assign fetch_pc_o = step_q == Fetch ? state_i.pc : state_i.continuation.pc;

  always_ff @(posedge clk_i) begin
    case (step_q)
      Idle: if (take_o) step_q <= Fetch;
      Fetch: begin
        keep_q <= pending;
        drop_q <= '0;
        step_q <= Select;
      end
      Select: begin
        left_q <= roots;
        lowest_q <= lowest_of(roots);
        answer_left_q <= !in_frame && kept_i.valid && cites_storage(kept_i.answer.tag);
        step_q <= Emit;
      end
      default: begin
        if (answer_left_q) begin
          if (mark_ready_i) answer_left_q <= 1'b0;
        end else if (mark_o) begin
          if (mark_ready_i) begin
            left_q   <= rest;
            lowest_q <= lowest_of(rest);
          end
        end else if (frame_o) begin
          // The register that will take the result holds nothing yet.
          keep_q <= '0;
          drop_q <= register_set_t'(1) << state_i.continuation.dest;
          step_q <= Select;
        end else if (!state_i.continuation.framed) begin
          step_q <= Idle;
        end
      end
    endcase
    if (!rst_ni) step_q <= Idle;
  end

  `LIMP_COVER(collects_a_process_with_frames, frame_o)
  `LIMP_COVER(collects_a_process_with_two_probes, step_q == Fetch && state_i.pending.second_valid)

endmodule
