// The PMU's registers, and the operands of the word in the execute stage. These are read a cycle
// ahead, around the writes of the word before.
module limp_registers
  import limp_pkg::*;
(
    input logic clk_i,
    // The word in the decode stage. Only its sources matter here.
    input logic read_i,
    /* verilator lint_off UNUSEDSIGNAL */
    input microword_t word_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input logic from_record_i,  // the word before is a return
    output citation_t next_cited_o,  // the operand a, if it will cite a cell
    output operands_t operands_o,
    // The op's result and the two moves, which take effect with commit_i
    input write_t [2:0] writes_i,
    input citation_t values_i[3],
    input citation_t cited_i,  // values_i[WriteResult] sooner, if that cites a cell
    input logic commit_i,
    // Fills every other register from the process table
    input logic fill_i,
    input citation_t [Registers-1:0] record_i,
    output citation_t [Registers-1:0] registers_o
);

  citation_t registers_q[Registers];
  citation_t visible[Registers];
  register_set_t written[3];

  for (genvar w = 0; w < 3; w++) begin : gen_write
    assign written[w] = register_set_t'(writes_i[w].valid) << writes_i[w].dest;
  end

  localparam int OperandY = 2;  // among `sources`, the one whose constant is {high, low}

  citation_t constant, number;
  citation_t operands[6];
  source_e [5:0] sources;
  (* keep *) register_set_t unchanged;
  operands_t operands_q;

  assign operands_o = operands_q;
  assign unchanged = ~(written[WriteResult] | written[WriteMove0] | written[WriteMove1]);
  assign constant = '{tag: word_i.tag, payload: payload_t'($signed(word_i.immediate))};
  assign number = numeral(payload_t'($signed({word_i.high, word_i.low})));
  // In the order of operands_t
  assign sources = {
    word_i.a, word_i.b, source_e'(word_i.x), word_i.y, word_i.move0.source, word_i.move1.source
  };

  for (genvar i = 0; i < 6; i++) begin : gen_operand
    limp_operand u_operand (
        .source_i(sources[i]),
        .constant_i(i == OperandY ? number : constant),
        .registers_i(visible),
        .unchanged_i(unchanged),
        .writes_i,
        .result_i(values_i[WriteResult]),
        .moved0_i(values_i[WriteMove0]),
        .moved1_i(values_i[WriteMove1]),
        .value_o(operands[i])
    );
  end

  limp_operand u_next_cited (
      .source_i(word_i.a),
      .constant_i(constant),
      .registers_i(visible),
      .unchanged_i(unchanged),
      .writes_i,
      .result_i(cited_i),
      .moved0_i(values_i[WriteMove0]),
      .moved1_i(values_i[WriteMove1]),
      .value_o(next_cited_o)
  );

  always_ff @(posedge clk_i) begin
    if (read_i) begin
      operands_q <= {operands[5], operands[4], operands[3], operands[2], operands[1], operands[0]};
    end
  end

  // The enables come late in the cycle, so the choice of value does not wait for them.
  for (genvar r = 0; r < Registers; r++) begin : gen_register
    citation_t value;

    assign value = written[WriteResult][r] ? values_i[WriteResult] :
        written[WriteMove1][r] ? values_i[WriteMove1] :
        written[WriteMove0][r] ? values_i[WriteMove0] : record_i[r];
    assign registers_o[r] = registers_q[r];
    assign visible[r] = from_record_i ? record_i[r] : registers_q[r];

    always_ff @(posedge clk_i) if (fill_i || commit_i && !unchanged[r]) registers_q[r] <= value;
  end

endmodule
