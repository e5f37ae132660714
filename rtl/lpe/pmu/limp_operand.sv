// Chooses one operand of the word in the decode stage. The module is combinational.
//
// The source comes late out of a block RAM, and the result of the word before comes late out of the
// ALU. So the choice is a decoder and a shallow tree of AND and OR, whose levels `keep` holds
// apart.
module limp_operand
  import limp_pkg::*;
(
    input source_e source_i,
    input citation_t constant_i,
    input citation_t registers_i[Registers],
    // What the word before is writing: its result, and its two moves
    input register_set_t unchanged_i,
    input write_t [2:0] writes_i,
    input citation_t result_i,
    input citation_t moved0_i,
    input citation_t moved1_i,
    output citation_t value_o
);

  (* keep *) register_set_t takes_register;
  (* keep *) logic [2:0] takes_value;
  (* keep *) logic takes_constant, takes_number;
  (* keep *) citation_t stored, moved;
  tag_t atom_tag;

  localparam int Bits = $bits(citation_t);

  assign takes_register = unchanged_i & register_set_t'(1) << source_i;
  assign atom_tag = source_i == SrcNil ? TagNil : source_i == SrcUnset ? TagUnset : '0;
  assign takes_constant = source_i == SrcConstant;
  assign takes_number = source_i inside {SrcConstant, SrcNumber};

  for (genvar w = 0; w < 3; w++) begin : gen_write
    assign takes_value[w] = writes_i[w].valid && source_i == source_e'(writes_i[w].dest);
  end

  always_comb begin
    stored = '0;
    for (int r = 0; r < Registers; r++) stored |= {Bits{takes_register[r]}} & registers_i[r];
  end

  assign moved = {Bits{takes_value[WriteMove0]}} & moved0_i |
      {Bits{takes_value[WriteMove1]}} & moved1_i |
      {{TagBits{takes_constant}}, {PayloadBits{takes_number}}} & constant_i |
      {atom_tag, PayloadBits'(0)};
  assign value_o = stored | moved | {Bits{takes_value[WriteResult]}} & result_i;

endmodule
