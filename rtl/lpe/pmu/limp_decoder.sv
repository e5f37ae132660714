// Works out what a microword will do, a cycle before it does it. The module is combinational.
module limp_decoder
  import limp_pkg::*;
(
    // The operands' sources go to limp_registers, and `live` to the collector.
    /* verilator lint_off UNUSEDSIGNAL */
    input  microword_t word_i,
    /* verilator lint_on UNUSEDSIGNAL */
    output decoded_t   decoded_o
);

  op_e   op;
  test_e test;
  logic suspends, replaces, names_cell, calls, returns, jumps, indexes, may_negate;

  assign op = word_i.op;
  assign suspends = op inside {OpSuspendHead, OpSuspendTail};
  assign replaces = is_replace(op);
  assign names_cell = suspends || replaces || op == OpAttach;
  assign test = word_i.test;
  assign indexes = test inside {TestDispatch, TestSwitch, TestSelect};
  assign calls = test == TestCall;
  assign returns = test == TestReturn;
  assign jumps = test == TestJump;
  assign may_negate = test inside {[TestTag : TestNumerals], TestSparks};

  always_comb begin
    decoded_o.op = op;
    decoded_o.tag = word_i.tag;
    decoded_o.entry = pc_t'(word_i.immediate);
    decoded_o.probes = op inside {[OpHead : OpPeek]};
    decoded_o.forces = op inside {OpForce, OpPeek};
    decoded_o.peeks = op inside {[OpPeekHead : OpPeek]};
    decoded_o.splits = word_i.move1.source == SrcOtherField;
    decoded_o.side = op inside {OpTail, OpPeekTail} ? SideTail : SideHead;
    decoded_o.slow = op inside {[OpShiftLeft : OpShiftArithmetic], [OpBitField : OpRemUnsigned],
                                [OpCheckedMul : OpCheckedRem], OpText};

    decoded_o.result.valid = op inside {[OpCopy : OpGet]} || replaces;
    decoded_o.result.dest = word_i.dest;
    decoded_o.move0.valid = word_i.move0.source != SrcNone && !names_cell;
    decoded_o.move0.dest = word_i.move0.dest;
    decoded_o.move1.valid = word_i.move1.source != SrcNone;
    decoded_o.move1.dest = word_i.move1.dest;

    decoded_o.needs.demand = 1'b1;
    decoded_o.needs.outbox = op inside {OpCons, [OpStingHead : OpConverge]} || replaces;
    decoded_o.needs.new_cell = op == OpCons;
    decoded_o.needs.new_record = suspends || calls;
    decoded_o.needs.schedules = suspends || op == OpCoax;
    decoded_o.needs.frames = calls || returns;
    decoded_o.needs.own_frame = returns;
    decoded_o.needs.device = op inside {OpGet, OpPut};
    decoded_o.needs.urgency = op == OpConfirm;
    decoded_o.needs.overwrite = op inside {OpStoreHead, OpStoreTail} || replaces;

    case (op)
      OpGet, OpReplaceHead, OpReplaceTail: decoded_o.leave = LeaveForSymbol;
      OpConverge: decoded_o.leave = LeaveConverged;
      OpDetach, OpPoll: decoded_o.leave = LeaveDetached;
      default: decoded_o.leave = LeaveNot;
    endcase

    decoded_o.calls = calls;
    decoded_o.returns = returns;
    decoded_o.guard = word_i.guard;
    decoded_o.call_dest = word_i.x;
    decoded_o.next = word_i.next;
    decoded_o.branch = '{
        by_tag: test inside {TestTag, TestDispatch},
        by_number: test inside {TestSwitch, TestSelect},
        by_payloads: test == TestEqual,
        by_citations: test == TestSame,
        by_order: test inside {TestLess, TestBelow},
        by_numerals: test == TestNumerals,
        by_sparks: test == TestSparks,
        is_signed: test == TestLess,
        wants_numeral: test == TestSelect,
        indexes: indexes,
        jumps: jumps,
        returns: returns,
        negate: returns || jumps || word_i.negate && may_negate,
        low: word_i.low,
        high: word_i.high,
        base: indexes ? word_i.target - pc_t'(word_i.low) : word_i.target
    };
  end

endmodule
