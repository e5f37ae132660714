// A queue of processes, threaded through one link for each record. A process is in it at most
// once, so it cannot overflow, and an LPE can always take a coax.
module limp_linked_queue #(
    parameter int Bits = 10
) (
    input  logic            clk_i,
    input  logic            rst_ni,
    input  logic            clear_i,
    input  logic            push_i,
    input  logic            to_front_i,
    input  logic [Bits-1:0] index_i,
    input  logic            pop_i,
    output logic [Bits-1:0] head_o,
    output logic [  Bits:0] length_o
);

  typedef logic [Bits:0] length_t;

  logic [Bits-1:0] tail_q, head_d, successor, remaining;
  logic emptied;
  logic [Bits-1:0] head_q;
  logic [Bits:0] length_q;

  assign head_o = head_q;
  assign length_o = length_q;
  assign emptied = pop_i ? length_q == length_t'(1) : length_q == '0;

  assign remaining = pop_i ? successor : head_q;
  assign head_d = emptied || push_i && to_front_i ? index_i : remaining;

  limp_ram #(
      .data_t(logic [Bits-1:0]),
      .AddressBits(Bits),
      .Forward(1'b1),
      .Large(1'b1)
  ) u_links (
      .clk_i,
      .read_i(push_i || pop_i),
      .read_address_i(head_d),
      .read_data_o(successor),
      .write_i(push_i && !emptied),
      .write_address_i(to_front_i ? index_i : tail_q),
      .write_data_i(to_front_i ? remaining : index_i)
  );

  always_ff @(posedge clk_i) begin
    if (push_i || pop_i) head_q <= head_d;
    if (push_i && (emptied || !to_front_i)) tail_q <= index_i;
    if (push_i != pop_i) length_q <= push_i ? length_q + 1'b1 : length_q - 1'b1;
    if (!rst_ni || clear_i) length_q <= '0;
  end

endmodule
