// The ops that hold the pipeline for more than a cycle: shift, multiply, divide, and read text.
module limp_slow_unit
  import limp_pkg::*;
(
    input  logic                     clk_i,
    input  logic                     rst_ni,
    // The text store
    output logic                     reads_text_o,
    output logic      [TextBits-1:0] text_address_o,
    input  logic      [         7:0] text_i,
    // The op and its operands must hold still from valid_i until taken_i.
    input  logic                     valid_i,
    input  op_e                      op_i,
    input  citation_t                a_i,
    input  citation_t                b_i,
    input  logic                     taken_i,
    output logic                     done_o,
    output citation_t                result_o         // zero without valid_i
);

  payload_t a, b;
  logic multiplies, divides, is_signed, remainder, checked, negative, starts;
  logic done_q;

  assign done_o = done_q;
  assign a = a_i.payload;
  assign b = b_i.payload;
  assign multiplies = op_i inside {OpMul, OpCheckedMul};
  assign is_signed = op_i inside {OpDiv, OpRem, OpCheckedDiv, OpCheckedRem};
  assign divides = is_signed || op_i inside {OpDivUnsigned, OpRemUnsigned};
  assign remainder = op_i inside {OpRem, OpRemUnsigned, OpCheckedRem};
  assign checked = op_i inside {OpCheckedMul, OpCheckedDiv, OpCheckedRem};
  assign negative = is_signed && (a[31] ^ (!remainder && b[31]));

  function automatic payload_t negate_if(logic condition, payload_t value);
    return condition ? -value : value;
  endfunction

  // Every shift is one rotation to the right, and a mask.
  function automatic payload_t shifted();
    logic left;
    logic [4:0] count;
    payload_t rotated, kept;
    left = op_i == OpShiftLeft;
    count = left ? -b[4:0] : b[4:0];
    rotated = payload_t'({a, a} >> count);
    kept = {PayloadBits{1'b1}} >> count;
    if (left && count != '0) kept = ~kept;
    if (op_i == OpBitField) kept &= ~({PayloadBits{1'b1}} << b[9:5]);
    return rotated & kept | (op_i == OpShiftArithmetic && a[31] ? ~kept : '0);
  endfunction

  // {high, low} is the remainder, and the dividend shifting into the quotient. A product takes one
  // step, from low and divisor, since an FPGA's multipliers may lie far from the operands.
  payload_t high_q, low_q, divisor_q;
  logic [2*PayloadBits-1:0] product_q;
  citation_t result_q;
  logic [5:0] steps_q;
  logic started_q, has_text_q, fits;
  logic [PayloadBits:0] trial;

  assign starts = valid_i && !started_q;
  assign trial = {high_q, low_q[31]} - {1'b0, divisor_q};
  assign reads_text_o = starts;
  assign text_address_o = TextBits'(a + b);
  assign result_o = has_text_q ? numeral(payload_t'(text_i)) : result_q;

  always_comb begin
    if (multiplies) fits = product_q[63:32] == {PayloadBits{product_q[31]}};
    else fits = divisor_q != '0 && (remainder || negative || !low_q[31]);
  end

  always_ff @(posedge clk_i) begin
    if (starts) begin
      started_q <= 1'b1;
      high_q <= '0;
      low_q <= negate_if(is_signed && a[31], a);
      divisor_q <= negate_if(is_signed && b[31], b);
      steps_q <= divides ? 6'd32 : 6'(multiplies);
      done_q <= !multiplies && !divides;
      has_text_q <= op_i == OpText;
      result_q <= numeral(shifted());
    end else if (started_q && steps_q != '0) begin
      product_q <= $signed(low_q) * $signed(divisor_q);
      if (steps_q[2:0] == '0 && high_q == '0 && low_q[31:24] == '0) begin
        // Leading zeros go by a byte at a time.
        low_q   <= low_q << 8;
        steps_q <= steps_q - 6'd8;
      end else begin
        high_q  <= trial[PayloadBits] ? {high_q[30:0], low_q[31]} : trial[PayloadBits-1:0];
        low_q   <= {low_q[30:0], !trial[PayloadBits]};
        steps_q <= steps_q - 1'b1;
      end
    end else if (started_q && !done_q) begin
      done_q <= 1'b1;
      if (checked && !(fits && a_i.tag == TagNumeral && b_i.tag == TagNumeral)) begin
        result_q <= atom(TagNil);
      end else if (multiplies) begin
        result_q <= numeral(product_q[31:0]);
      end else begin
        result_q <= numeral(negate_if(negative, remainder ? high_q : low_q));
      end
    end
    if (!rst_ni || !valid_i || taken_i) {started_q, done_q, has_text_q, result_q} <= '0;
  end

endmodule
