// Sorts the bytes from a terminal as they come. Ctrl-C, XON and XOFF act at once; CR, LF and CRLF
// each become one LF; and escape sequences, such as an arrow key's, are dropped.
module limp_keyboard
  import limp_console_pkg::*;
(
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       valid_i,
    input  logic [7:0] data_i,
    input  logic       break_i,
    output logic       key_valid_o,
    output logic [7:0] key_o,        // holds until the next
    output logic       interrupt_o,
    output logic       paused_o      // the terminal has sent XOFF
);

  typedef enum logic [1:0] {
    Plain,
    AfterReturn,
    AfterEscape,
    InSequence
  } state_e;

  state_e state_q;
  logic is_control, interrupts;
  logic key_valid_q, interrupt_q, paused_q;
  logic [7:0] key_q;

  assign key_valid_o = key_valid_q;
  assign key_o = key_q;
  assign interrupt_o = interrupt_q;
  assign paused_o = paused_q;
  assign is_control = data_i < " ";
  assign interrupts = break_i || valid_i && data_i == CtrlC;

  always_ff @(posedge clk_i) begin
    key_valid_q <= 1'b0;
    interrupt_q <= interrupts;
    if (interrupts) begin
      state_q  <= Plain;
      paused_q <= 1'b0;
    end else if (valid_i && (data_i == Xon || data_i == Xoff)) begin
      paused_q <= data_i == Xoff;
    end else if (valid_i) begin
      state_q <= Plain;
      key_q   <= data_i == CarriageReturn ? LineFeed : data_i;
      if (data_i == Escape) begin
        state_q <= AfterEscape;
      end else if (state_q == AfterEscape && (data_i == "[" || data_i == "O")) begin
        state_q <= InSequence;
      end else if (state_q == InSequence && !is_control) begin
        if (data_i < "@") state_q <= InSequence;  // a parameter, and not the final byte
      end else begin
        key_valid_q <= !(state_q == AfterReturn && data_i == LineFeed);
        if (data_i == CarriageReturn) state_q <= AfterReturn;
      end
    end
    if (!rst_ni) begin
      state_q <= Plain;
      {key_valid_q, interrupt_q, paused_q} <= '0;
    end
  end

endmodule
