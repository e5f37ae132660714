// A small queue in registers. Every output depends on those registers alone.
module limp_fifo #(
    parameter type data_t = logic,
    parameter int Depth = 2  // a power of two, at least 2
) (
    input  logic  clk_i,
    input  logic  rst_ni,
    input  logic  clear_i,
    // Ignored when the queue is full
    input  logic  push_i,
    input  data_t data_i,
    output logic  full_o,
    output logic  almost_full_o,  // at most one more fits
    // Ignored when the queue is empty
    input  logic  pop_i,
    output logic  valid_o,
    output data_t data_o
);

  typedef logic [$clog2(Depth)-1:0] slot_t;

  logic [$bits(data_t)-1:0] slots_q[Depth];
  logic [Depth-1:0] held_q;  // a one for each item, from the bottom up
  slot_t read_q, write_q;
  logic pushes, pops;

  assign valid_o = held_q[0];
  assign almost_full_o = held_q[Depth-2];
  assign full_o = held_q[Depth-1];
  assign data_o = slots_q[read_q];
  assign pushes = push_i && !full_o;
  assign pops = pop_i && valid_o;

  always_ff @(posedge clk_i) begin
    if (pushes) begin
      slots_q[write_q] <= data_i;
      write_q <= write_q + 1'b1;
    end
    if (pops) read_q <= read_q + 1'b1;
    if (pushes != pops) held_q <= pushes ? {held_q[Depth-2:0], 1'b1} : held_q >> 1;
    if (!rst_ni || clear_i) {held_q, read_q, write_q} <= '0;
  end

endmodule
