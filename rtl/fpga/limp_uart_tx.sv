// Sends 8N1 frames.
module limp_uart_tx #(
    parameter int Divisor = 434  // cycles in a bit
) (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       valid_i,
    output logic       ready_o,
    input  logic [7:0] data_i,
    output logic       tx_o
);

  typedef logic [$clog2(Divisor)-1:0] timer_t;
  localparam logic [3:0] StopBit = 9;

  timer_t timer_q;
  logic [3:0] bit_q;
  logic [7:0] rest_q;
  // Inverted, so that the line is idle before the first clock: an FPGA's registers start at 0.
  logic low_q;
  logic ready_q;

  assign ready_o = ready_q;
  assign tx_o = !low_q;

  always_ff @(posedge clk_i) begin
    timer_q <= timer_q - 1'b1;
    if (ready_q) begin
      ready_q <= !valid_i;
      low_q   <= valid_i;
      rest_q  <= data_i;
      timer_q <= timer_t'(Divisor - 1);
      bit_q   <= '0;
    end else if (timer_q == '0) begin
      ready_q <= bit_q == StopBit;
      low_q   <= !rest_q[0];
      rest_q  <= {1'b1, rest_q[7:1]};
      timer_q <= timer_t'(Divisor - 1);
      bit_q   <= bit_q + 1'b1;
    end
    if (!rst_ni) {ready_q, low_q} <= 2'b10;
  end

endmodule
