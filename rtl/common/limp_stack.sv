// A stack in RAM that can push and pop in every cycle. Its users size it so that it cannot fill.
module limp_stack #(
    parameter type data_t = logic,
    parameter int DepthBits = 1
) (
    input  logic  clk_i,
    input  logic  rst_ni,
    input  logic  push_i,
    input  data_t data_i,
    input  logic  pop_i,
    output logic  valid_o,
    output data_t top_o
);

  typedef logic [DepthBits:0] count_t;
  typedef logic [DepthBits-1:0] slot_t;

  count_t count_q;
  slot_t  second_slot;
  data_t  second;
  logic   valid_q;
  data_t  top_q;

  assign valid_o = valid_q;
  assign top_o = top_q;

  // The top is in a register, and the RAM shows the item under it.
  assign second_slot = push_i ? slot_t'(count_q - 1'b1) : slot_t'(count_q - count_t'(3));

  limp_ram #(
      .data_t(data_t),
      .AddressBits(DepthBits),
      .Forward(1'b1),
      .Large(1'b1)
  ) u_slots (
      .clk_i,
      .read_i(push_i != pop_i),
      .read_address_i(second_slot),
      .read_data_o(second),
      .write_i(push_i && !pop_i && valid_q),
      .write_address_i(slot_t'(count_q - 1'b1)),
      .write_data_i(top_q)
  );

  always_ff @(posedge clk_i) begin
    if (push_i || pop_i) top_q <= push_i ? data_i : second;
    if (push_i != pop_i) begin
      count_q <= push_i ? count_q + 1'b1 : count_q - 1'b1;
      valid_q <= push_i || count_q != count_t'(1);
    end
    if (!rst_ni) {count_q, valid_q} <= '0;
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      assert (count_q <= 2 ** DepthBits)
      else $error("a stack overflowed or underflowed");
    end
  end
`endif

endmodule
