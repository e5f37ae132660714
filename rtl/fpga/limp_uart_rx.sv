// Receives 8N1 frames, sampling each bit in its middle.
module limp_uart_rx #(
    parameter int Divisor = 434  // cycles in a bit, at least 4
) (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       rx_i,       // asynchronous
    // One of these three is high for a cycle at each stop bit.
    output logic       valid_o,
    output logic       garbled_o,  // the stop bit was missing
    output logic       break_o,    // the line was low throughout
    output logic [7:0] data_o,     // holds for a bit's time or more
    output logic       busy_o
);

  typedef logic [$clog2(Divisor)-1:0] timer_t;
  localparam logic [3:0] StopBit = 9;

  logic metastable_q, level_q, last_level_q;
  timer_t timer_q;
  logic [3:0] bit_q;
  logic valid_q, garbled_q, break_q, busy_q;
  logic [7:0] data_q;

  assign valid_o = valid_q;
  assign garbled_o = garbled_q;
  assign break_o = break_q;
  assign data_o = data_q;
  assign busy_o = busy_q;

  always_ff @(posedge clk_i) begin
    {last_level_q, level_q, metastable_q} <= {level_q, metastable_q, rx_i};
    {valid_q, garbled_q, break_q} <= '0;
    timer_q <= timer_q - 1'b1;
    if (!busy_q) begin
      busy_q  <= last_level_q && !level_q;
      timer_q <= timer_t'(Divisor / 2 - 1);
      bit_q   <= '0;
    end else if (timer_q == '0) begin
      timer_q <= timer_t'(Divisor - 1);
      bit_q   <= bit_q + 1'b1;
      if (bit_q == '0) begin
        busy_q <= !level_q;  // a start bit that has gone already was a glitch
      end else if (bit_q != StopBit) begin
        data_q <= {level_q, data_q[7:1]};
      end else begin
        busy_q <= 1'b0;
        valid_q <= level_q;
        garbled_q <= !level_q && data_q != '0;
        break_q <= !level_q && data_q == '0;
      end
    end
    if (!rst_ni) {busy_q, valid_q, garbled_q, break_q} <= '0;
  end

endmodule
