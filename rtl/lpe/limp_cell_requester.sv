// Allocation without the NEW sink: a cons that needs a cell asks the LSEs in turn, until one has
// one. The PMU stalls meanwhile.
module limp_cell_requester
  import limp_pkg::*;
(
    input  logic  clk_i,
    input  logic  rst_ni,
    input  node_t node_i,       // read during reset
    input  logic  enabled_i,
    input  logic  wants_i,      // a cell, and may send
    output logic  requests_o,
    output node_t requested_o,
    // The message that the link takes
    input  logic  arrives_i,
    input  kind_e kind_i,
    input  tag_t  tag_i,        // of its a
    output logic  replied_o,
    output logic  granted_o
);

  logic  waiting_q;
  node_t requested_q;

  assign requested_o = requested_q;
  assign requests_o  = enabled_i && wants_i && !waiting_q;
  assign replied_o   = enabled_i && arrives_i && kind_i == MsgNew;
  assign granted_o   = replied_o && is_grant(tag_i);

  always_ff @(posedge clk_i) begin
    if (requests_o) begin
      waiting_q   <= 1'b1;
      requested_q <= requested_q + 1'b1;
    end
    if (replied_o) waiting_q <= 1'b0;
    if (!rst_ni) begin
      waiting_q   <= 1'b0;
      requested_q <= node_i;
    end
  end

endmodule
