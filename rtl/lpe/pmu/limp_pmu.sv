`include "limp_cover.svh"

// The Process Management Unit: a two-stage microword pipeline over one process's registers.
//
//   decode   the control store's output. Its operands are read, the cache is addressed with its
//            `a`, and its `next` is fetched.
//   execute  op, moves and test; the word completes here
//
// A probe takes the cache's data before the hit is known. After a miss the next cycle is spent
// writing deferred citations over that data. A probe that needs more stays pending, to be finished
// by a force that the PMU makes up itself. For `r1 = head(r0)`, followed by a word W:
//
//   cycle   0                   1                       2
//   hit     r1 <= the field     W executes
//   miss    r1 <= noise         r1 <= a deferred        the scheduler saves the process, with
//           W is cancelled      citation of the field   r1 pending, and probes the LSE
//
// So a saved record holds no noise, and the collector finds the awaited field through r1. The
// answer goes to r1 as the process resumes at W. If it is itself deferred, or a collection has
// ended the wait, r1 is still pending, and `r1 = force(r1)` runs ahead of W.
//
// Shortcuts adds two paths. A return's successor is fetched from the continuation, in place of
// `next`, and reads its operands from the frame while the registers are being filled. And a peek at
// a suspension of this LPE gives its deferred citation at once, with no repair.
//
// The ROM and the cache answer late in the cycle. Synthesis cannot tell, so `keep` marks where the
// early logic ends, and it then gives the late signals the shortest way.
module limp_pmu
  import limp_pkg::*;
#(
    parameter bit Shortcuts = 1'b1
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    // The control store and the text store
    output fetch_t           fetch_o,
    input  fetched_t         fetched_i,
    input  logic             lends_store_i,   // to the collector, while no process runs
    input  pc_t              lent_pc_i,
    // The scheduler. While a process waits to leave, issue_o holds.
    input  handover_t        handover_i,
    input  citation_t        answer_i,
    output occupant_t        occupant_o,
    output state_t           state_o,
    // The word in the execute stage
    output resources_t       needs_o,
    input  resources_t       has_i,
    output stall_e           stall_o,
    output issue_t           issue_o,
    input  address_t         new_cell_i,
    input  logic             wants_sparks_i,
    // The process table. A frame is read ahead of the return that will want it.
    output logic             calls_o,
    output logic             returns_o,
    output logic             wants_frame_o,
    input  index_t           new_record_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input  state_t           record_i,        // all but `young`, which the scheduler keeps
    /* verilator lint_on UNUSEDSIGNAL */
    input  logic             young_i,
    // The cache
    output logic             read_o,
    output citation_t        read_cell_o,
    output logic             look_o,
    output logic             look_both_o,
    output context_t         place_o,
    input  cached_t    [1:0] fields_i,
    input  logic             garbled_i
);

  continuation_t continuation_d, continuation_q;
  pc_t pc_q;  // of the next word to complete
  pending_t pending_q;
  decoded_t word_q;
  operands_t operands;
  logic going_q, resuming_q, valid_q;
  logic foreseen_q;  // the word is a return, and its successor has been fetched
  logic again_q;  // the last probe spoiled the operands of the word behind it
  write_t [1:0] repairs_q;  // the registers that its misses filled with noise
  logic running_q;  // it holds a process
  leave_e leave_q;
  index_t callee_q;
  context_t probed_q;

  assign occupant_o = '{
          running: running_q,
          converging: valid_q && word_q.leave == LeaveConverged,
          leave: leave_q,
          peeks: pending_q.first_peeks,
          callee: callee_q,
          probed: probed_q
      };

  function automatic pending_t after_probe(pending_t pending, logic settled);
    pending_t rest;
    rest = pending;
    rest.first_valid = !settled;
    if (settled && pending.second_valid) begin
      rest.first_valid = 1'b1;
      rest.first_peeks = 1'b0;
      rest.first = pending.second;
      rest.second_valid = 1'b0;
    end
    return rest;
  endfunction

  // Decode stage.

  pending_t owed;
  microword_t word;
  decoded_t decoded;
  logic foresees;

  (* keep *) logic forcing;
  (* keep *) register_t forced;

  assign forced   = owed.first;
  assign forcing  = !valid_q && owed.first_valid;
  assign foresees = Shortcuts && fetched_i.word.test == TestReturn;

  always_comb begin
    owed = pending_q;
    if (handover_i.answered) owed = after_probe(pending_q, handover_i.settles);
  end

  always_comb begin
    word = fetched_i.word;
    // An outermost function whose result is at hand need not go by way of PcConverge.
    if (word.test == TestReturn && word.op == OpCopy && !continuation_d.framed) begin
      word.op   = OpConverge;
      word.test = TestNone;
    end
    if (forcing) begin
      word.op = owed.first_peeks ? OpPeek : OpForce;
      word.a = source_e'({1'b0, forced});
      word.dest = owed.first;
      word.move0.source = SrcNone;
      word.move1.source = SrcNone;
      word.test = TestNone;
      word.guard = 1'b0;
      word.next = pc_q;
    end
  end

  limp_decoder u_decoder (
      .word_i(word),
      .decoded_o(decoded)
  );

  // Execute stage.

  logic taken, slow_done, framed;
  logic wants_sparks_q;  // a cycle old, which is good enough for a hint and soon enough for a test
  (* keep *) logic completes, acts, looks;
  (* keep *)side_e side;
  pc_t   target;
  citation_t a, alu_result, slow_result;
  resources_t lacks;

  assign a = operands.a;
  assign framed = continuation_q.framed;
  assign needs_o = valid_q ? word_q.needs : '0;
  assign lacks = word_q.needs & ~has_i;
  assign completes = valid_q && !handover_i.yields && lacks == '0 && (!word_q.slow || slow_done);
  assign acts = completes && !(word_q.guard && taken);
  assign looks = word_q.probes && (!word_q.forces || is_deferred(a.tag));
  assign side = place_o.side;
  assign look_o = acts && looks;
  assign look_both_o = acts && word_q.splits;
  assign place_o = word_q.forces ? deferred_field(a) : field_of(a, word_q.side);
  assign calls_o = completes && word_q.calls;
  assign returns_o = completes && word_q.returns && framed;
  assign wants_frame_o = (going_q || resuming_q) && framed;
  assign issue_o = '{
          completes: completes,
          acts: acts,
          op: word_q.op,
          a: a,
          b: operands.b,
          target: operands.moved0,
          tag: word_q.tag,
          entry: word_q.entry
      };

  limp_sequencer u_sequencer (
      .branch_i(word_q.branch),
      .x_i(operands.x),
      .y_i(operands.y),
      .return_pc_i(continuation_q.pc),
      .wants_sparks_i(wants_sparks_q),
      .taken_o(taken),
      .target_o(target)
  );

  limp_alu u_alu (
      .op_i(word_q.op),
      .a_i(a),
      .b_i(operands.b),
      .result_o(alu_result)
  );

  limp_slow_unit u_slow_unit (
      .clk_i,
      .rst_ni,
      .reads_text_o(fetch_o.reads_text),
      .text_address_o(fetch_o.text_address),
      .text_i(fetched_i.text),
      .valid_i(valid_q && word_q.slow),
      .op_i(word_q.op),
      .a_i(a),
      .b_i(operands.b),
      .taken_i(completes),
      .done_o(slow_done),
      .result_o(slow_result)
  );

  // What the registers get. Without a word, the stage repairs a miss or delivers an answer.

  cached_t field, other;
  context_t other_probed;
  citation_t cited;
  citation_t values[3];
  (* keep *) write_t [2:0] writes;
  write_t delivery;
  register_t dest;

  assign delivery = '{valid: handover_i.delivers, dest: pending_q.first};
  assign field = fields_i[side];
  assign other = fields_i[!word_q.side];
  assign dest = word_q.returns ? continuation_q.dest : word_q.result.dest;

  always_comb begin
    other_probed = probed_q;
    other_probed.side = other_side(probed_q.side);
    values[WriteMove0] = operands.moved0;
    if (valid_q) begin
      writes = {word_q.move1, word_q.move0, word_q.result.valid, dest};
      case (word_q.op)
        OpCopy, OpForce, OpPeek: cited = a;
        OpRetag: cited = '{tag: tag_t'(operands.b.payload), payload: a.payload};
        OpCons: cited = '{tag: word_q.tag, payload: payload_t'(new_cell_i)};
        default: cited = '0;
      endcase
      if (looks) cited = Shortcuts && !field.exists ? defer_to(place_o) : field.content;
      values[WriteResult] = cited | alu_result | slow_result;
      values[WriteResult].payload[0] |= word_q.op == OpWantsSparks && wants_sparks_i;
      values[WriteMove1] = word_q.splits ? other.content : operands.moved1;
    end else begin
      writes = {repairs_q[1], write_t'(0), resuming_q ? delivery : repairs_q[0]};
      cited = resuming_q ? answer_i : defer_to(probed_q);
      values[WriteResult] = cited;
      values[WriteMove1] = defer_to(other_probed);
    end
  end

  logic advances, restores;

  // A word that leaves keeps its operands, which the scheduler may want.
  assign advances = valid_q ? completes && word_q.leave == LeaveNot : going_q || resuming_q;
  assign read_o   = advances;
  assign restores = valid_q && word_q.returns && framed;

  limp_registers u_registers (
      .clk_i,
      .read_i(advances),
      .word_i(word),
      .from_record_i(Shortcuts && restores),
      .next_cited_o(read_cell_o),
      .operands_o(operands),
      .writes_i(writes),
      .values_i(values),
      .cited_i(cited),
      .commit_i(acts || !valid_q),
      .fill_i(handover_i.loads || returns_o),
      .record_i(record_i.registers),
      .registers_o(state_o.registers)
  );

  assign state_o.continuation = continuation_q;
  assign state_o.pc = pc_q;
  assign state_o.pending = pending_q;
  assign state_o.young = young_i;

  // How the probe came out. A garbled read is neither a hit nor a miss, and is tried again.

  (* keep *) logic knows_field, gets_field, gets_other, ends_field, ends_other;
  logic settled, has_result, blocks, spoils;
  pending_t begun, remaining;

  assign knows_field = field.valid;
  assign gets_field = field.valid && field.exists;
  assign gets_other = other.valid && other.exists;
  assign ends_field = field.valid && field.exists && !is_deferred(field.content.tag);
  assign ends_other = other.valid && other.exists && !is_deferred(other.content.tag);
  assign settled = !looks || ends_field || word_q.peeks && knows_field && !gets_field;
  assign blocks = look_o && !garbled_i && !(word_q.peeks ? knows_field : gets_field);
  assign has_result = Shortcuts ? settled : !looks || ends_field;
  assign spoils = acts && word_q.probes && (!has_result || begun.second_valid);
  assign begun = '{
          first_valid: word_q.leave == LeaveForSymbol,
          first_peeks: word_q.peeks,
          first: dest,
          second_valid: word_q.splits ? !ends_other : pending_q.second_valid,
          second: word_q.splits ? word_q.move1.dest : pending_q.second
      };
  assign remaining = word_q.probes ? after_probe(begun, settled) : begun;

  // It does not wait to see whether the word completes, since the decode stage reads it.
  always_comb begin
    continuation_d = continuation_q;
    if (valid_q && word_q.calls) begin
      continuation_d = '{
          framed: 1'b1,
          frame: new_record_i,
          pc: word_q.branch.base,
          dest: word_q.call_dest
      };
    end
    if (restores || handover_i.loads) continuation_d = record_i.continuation;
  end

  always_ff @(posedge clk_i) begin : process_state
    if (completes) pc_q <= taken ? target : word_q.next;
    if (completes || handover_i.loads) continuation_q <= continuation_d;
    if (resuming_q) pending_q <= owed;
    if (acts) pending_q <= remaining;
    if (handover_i.loads) begin
      pc_q <= record_i.pc;
      pending_q <= record_i.pending;
    end
    if (look_o) begin
      probed_q <= place_o;
      callee_q <= index_t'(field.content.payload);
      repairs_q[0].dest <= dest;
      repairs_q[1].dest <= word_q.move1.dest;
    end
    repairs_q[0].valid <= look_o && !gets_field;
    repairs_q[1].valid <= look_both_o && !gets_other;
  end

  // Fetching, and coming and going.

  logic jumps, leaves;
  (* keep *) pc_t planned;
  leave_e leave;

  assign jumps = valid_q && !foreseen_q && taken;
  assign leaves = leave != LeaveNot;
  assign fetch_o.pc = jumps ? target : planned;
  assign fetch_o.reads_word = advances || handover_i.loads || lends_store_i;

  always_comb begin
    if (lends_store_i) planned = lent_pc_i;
    else if (handover_i.loads) planned = record_i.pc;
    else if (again_q || forcing) planned = pc_q;
    else planned = foresees ? continuation_d.pc : fetched_i.word.next;

    if (completes) leave = word_q.leave;
    else leave = going_q && handover_i.yields ? LeaveDetached : LeaveNot;
  end

  always_ff @(posedge clk_i) begin : pipeline
    if (advances) begin
      word_q <= decoded;
      foreseen_q <= foresees;
      valid_q <= resuming_q ? handover_i.runs : !jumps && !spoils && (forcing || !again_q);
    end
    again_q <= spoils;
    if (advances) wants_sparks_q <= wants_sparks_i;
    resuming_q <= handover_i.loads;
    if (handover_i.runs) going_q <= 1'b1;
    running_q <= rst_ni && (handover_i.runs || running_q && !handover_i.left);
    if (leaves) leave_q <= leave;
    if (handover_i.left) leave_q <= LeaveNot;
    if (!rst_ni || leaves) {going_q, valid_q} <= '0;
    if (blocks) begin
      leave_q <= knows_field ? LeaveForCallee : LeaveBlocked;
      going_q <= 1'b0;
    end
    if (!rst_ni) begin
      leave_q <= LeaveNot;
      resuming_q <= 1'b0;
    end
  end

  always_comb begin
    if (completes || !running_q) stall_o = StallNone;
    else if (again_q) stall_o = StallProbe;
    else if (!going_q) stall_o = leave_q == LeaveDetached ? StallYield : StallJump;
    else if (!valid_q) stall_o = StallJump;
    else if (handover_i.yields || lacks.urgency) stall_o = StallYield;
    else if (lacks.outbox || lacks.overwrite) stall_o = StallOutbox;
    else if (lacks.new_cell) stall_o = StallNewCell;
    else if (lacks.new_record) stall_o = StallNewRecord;
    else if (lacks.device) stall_o = StallDevice;
    else stall_o = lacks != '0 ? StallTable : StallSlowOp;
  end

`ifndef SYNTHESIS
  logic uses_cell, suspends;
  tag_t home;

  assign uses_cell = word_q.op inside {OpHead, OpTail, OpPeekHead, OpPeekTail} ||
      word_q.op inside {[OpStingHead : OpStoreTail]};
  assign suspends = word_q.op inside {OpSuspendHead, OpSuspendTail};
  assign home = operands.moved0.tag;

  always_ff @(posedge clk_i) begin
    if (rst_ni && valid_q && handover_i.left) begin
      assert (completes && !framed)
      else $error("the word at %0d was taken for the end of its process", pc_q);
    end
    if (rst_ni && acts) begin
      assert (!uses_cell || a.tag >= TagFirstData)
      else $error("the word at %0d probes or stings something that is not a cell", pc_q);
      assert (!suspends || cites_storage(home) && zone_of(home) != ZoneMutable)
      else $error("the word at %0d suspends in something that is not a data or code cell", pc_q);
      assert (!word_q.guard || word_q.op <= OpStoreTail && word_q.op != OpGet)
      else $error("the word at %0d guards an op that cannot be guarded", pc_q);
      assert (!word_q.returns || !word_q.move0.valid && !word_q.move1.valid)
      else $error("the word at %0d both moves and returns", pc_q);
    end
  end
`endif

  `LIMP_COVER(probe_races_a_cache_fill, look_o && garbled_i)
  `LIMP_COVER(both_fields_are_repaired, repairs_q[0].valid && repairs_q[1].valid)
  `LIMP_COVER(return_follows_return, returns_o && foresees)
  `LIMP_COVER(answer_is_deferred, handover_i.runs && handover_i.delivers && !handover_i.settles)

endmodule
