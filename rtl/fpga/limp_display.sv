// Gives a terminal its bytes: text, with CR before each LF, unless the terminal has paused it; and
// ahead of any text, the XON or XOFF that paces what it sends.
module limp_display
  import limp_console_pkg::*;
(
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       paused_i,
    input  logic       crowded_i,   // the terminal should stop sending
    // Text
    input  logic       valid_i,
    output logic       ready_o,
    input  logic [7:0] data_i,
    output logic       mid_line_o,
    // To the UART
    output logic       tx_valid_o,
    input  logic       tx_ready_i,
    output logic [7:0] tx_data_o
);

  logic [7:0] text_q;
  logic owes_return_q, stopped_q, paces;
  logic ready_q, mid_line_q;

  assign ready_o = ready_q;
  assign mid_line_o = mid_line_q;
  assign paces = crowded_i != stopped_q;
  assign tx_valid_o = paces || !ready_q && !paused_i;
  assign tx_data_o = paces ? (crowded_i ? Xoff : Xon) : owes_return_q ? CarriageReturn : text_q;

  always_ff @(posedge clk_i) begin
    if (tx_valid_o && tx_ready_i) begin
      if (paces) stopped_q <= crowded_i;
      else if (owes_return_q) owes_return_q <= 1'b0;
      else ready_q <= 1'b1;
    end
    if (valid_i && ready_q) begin
      ready_q <= 1'b0;
      text_q <= data_i;
      owes_return_q <= data_i == LineFeed;
      mid_line_q <= data_i != LineFeed;
    end
    // A reset may come while the terminal is stopped, so the first byte is XON.
    if (!rst_ni) {ready_q, stopped_q, mid_line_q} <= '1;
  end

endmodule
