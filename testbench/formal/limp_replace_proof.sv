// The sting proof, with replaces. They are too hard for the solver among all other messages, so
// here it picks only stings, peeks and replaces of one cell, whose operands are 0, 1 or unset.
module limp_replace_proof
  import limp_pkg::*;
(
    input logic clk_i,
    input logic valid_i,
    input logic stings_i,
    input logic peeks_i,
    input logic [1:0] history_i,
    input logic [1:0] is_set_i,  // by side
    input logic [1:0] values_i,
    input logic concurrent_i
);

  up_t up;

  function automatic citation_t operand(logic is_set, logic value);
    return is_set ? numeral(payload_t'(value)) : atom(TagUnset);
  endfunction

  always_comb begin
    up = '0;
    {up.valid, up.ready, up.cell_ready} = {valid_i, 2'b11};
    up.message.kind = stings_i ? MsgSting : peeks_i ? MsgPeek : MsgReplace;
    up.message.who.index = index_t'(history_i);
    up.message.a = operand(is_set_i[SideHead], values_i[SideHead]);
    up.message.b = operand(is_set_i[SideTail], values_i[SideTail]);
  end

  limp_sting_proof #(
      .Replaces(1'b1)
  ) u_proof (
      .clk_i,
      .up_i(up),
      .watched_cell_i(1'b0),
      .watched_side_i(SideHead),
      .concurrent_i
  );

endmodule
