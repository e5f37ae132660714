// Makes a synchronous reset, which holds from configuration until run_i has been high for a while,
// so that a button's bounces are one reset.
module limp_reset_synchronizer #(
    parameter int SettleBits = 19  // the while is 2**SettleBits cycles
) (
    input  logic clk_i,
    input  logic run_i,  // asynchronous
    output logic rst_no
);

  logic [1:0] run_q;
  logic [SettleBits:0] settled_q;

  // Nothing resets these but configuration. An always_ff may not share them with an initial.
  initial {run_q, settled_q} = '0;

  assign rst_no = settled_q[SettleBits];

  always @(posedge clk_i) begin
    run_q <= {run_q[0], run_i};
    if (!run_q[1]) settled_q <= '0;
    else if (!rst_no) settled_q <= settled_q + 1'b1;
  end

endmodule
