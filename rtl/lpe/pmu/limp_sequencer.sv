// A microword's test: whether control leaves the straight path, and where it goes.
module limp_sequencer
  import limp_pkg::*;
(
    input  branch_t   branch_i,
    input  citation_t x_i,
    input  citation_t y_i,
    input  pc_t       return_pc_i,
    input  logic      wants_sparks_i,
    output logic      taken_o,
    output pc_t       target_o
);

  logic [7:0] tag, number, index;
  payload_t sign;
  // The comparisons come late, so `keep` holds synthesis to two levels after them.
  (* keep *) logic tag_passes, number_passes, pair_passes, below;

  assign tag = 8'(x_i.tag);
  assign number = x_i.payload[7:0];
  assign sign = payload_t'(branch_i.is_signed) << (PayloadBits - 1);
  assign below = (x_i.payload ^ sign) < (y_i.payload ^ sign);
  assign tag_passes = branch_i.by_tag && tag >= branch_i.low && tag <= branch_i.high ||
      branch_i.by_numerals && x_i.tag == TagNumeral && y_i.tag == TagNumeral ||
      branch_i.by_sparks && wants_sparks_i;
  assign number_passes = branch_i.by_number && x_i.payload[31:8] == '0 &&
      number >= branch_i.low && number <= branch_i.high &&
      (!branch_i.wants_numeral || x_i.tag == TagNumeral);
  assign pair_passes = x_i.payload == y_i.payload &&
      (branch_i.by_payloads || branch_i.by_citations && x_i.tag == y_i.tag);
  assign taken_o = branch_i.negate ^
      (tag_passes || number_passes || pair_passes || branch_i.by_order && below);

  always_comb begin
    index = branch_i.by_tag ? tag : number;
    target_o = branch_i.base + (branch_i.indexes ? pc_t'(index) : '0);
    if (branch_i.returns) target_o = return_pc_i;
    if (branch_i.jumps) target_o = pc_t'(x_i.payload);
  end

endmodule
