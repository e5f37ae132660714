// The ops that take one cycle and give a numeral or nil. Any other op gives zero.
module limp_alu
  import limp_pkg::*;
(
    input  op_e       op_i,
    input  citation_t a_i,
    input  citation_t b_i,
    output citation_t result_o
);

  payload_t a, b, sum, difference;
  logic borrows, numerals, sum_fits, difference_fits;

  assign a = a_i.payload;
  assign b = b_i.payload;
  assign sum = a + b;
  assign {borrows, difference} = {1'b0, a} - {1'b0, b};
  assign numerals = a_i.tag == TagNumeral && b_i.tag == TagNumeral;
  assign sum_fits = a[31] != b[31] || sum[31] == a[31];
  assign difference_fits = a[31] == b[31] || difference[31] == a[31];

  always_comb begin
    case (op_i)
      OpAdd: result_o = numeral(sum);
      OpSub: result_o = numeral(difference);
      OpCheckedAdd: result_o = numerals && sum_fits ? numeral(sum) : atom(TagNil);
      OpCheckedSub: result_o = numerals && difference_fits ? numeral(difference) : atom(TagNil);
      OpAnd: result_o = numeral(a & b);
      OpOr: result_o = numeral(a | b);
      OpXor: result_o = numeral(a ^ b);
      OpLess: result_o = numeral(payload_t'(1'(borrows ^ a[31] ^ b[31])));
      OpBelow: result_o = numeral(payload_t'(borrows));
      OpUpper: result_o = numeral({b[15:0], a[15:0]});
      OpTagOf: result_o = numeral(payload_t'(a_i.tag));
      default: result_o = '0;
    endcase
  end

endmodule
