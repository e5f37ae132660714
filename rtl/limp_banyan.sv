// Joins Nodes LPEs to Nodes LSEs through log2(Nodes) stages of REs. With one node it is a wire.
//
// Each level of links is numbered like the LPEs. Stage s pairs the links that differ in bit
// Stages-1-s, and replaces that bit of the LPE's number with bit s of the LSE's. So the last
// level holds the LSEs in bit-reversed order. systemc/wiring.h is the same wiring.
module limp_banyan
  import limp_pkg::*;
#(
    parameter int Nodes = 4,  // a power of two
    parameter int Depth = 4
) (
    // One node has no RE to read these.
    // verilator lint_off UNUSEDSIGNAL
    input  logic         clk_i,
    input  logic         rst_ni,
    input  logic  [31:0] seed_i,
    input  logic         flush_i,
    // verilator lint_on UNUSEDSIGNAL
    // Towards the LPEs
    input  up_t          up_i   [Nodes],
    output down_t        down_o [Nodes],
    // Towards the LSEs
    output up_t          up_o   [Nodes],
    input  down_t        down_i [Nodes],
    output logic         busy_o
);

  localparam int Stages = $clog2(Nodes);
  localparam int Rows = Nodes / 2;
  localparam int SeedStride = 40503;  // odd, so no two REs share a seed

  // Splitting tells Verilator that one level does not feed itself.
  up_t up[Stages+1][Nodes]  /* verilator split_var */;
  down_t down[Stages+1][Nodes]  /* verilator split_var */;
  logic [Stages*Rows:0] busy;

  for (genvar n = 0; n < Nodes; n++) begin : gen_end
    localparam int Reversed = int'(route_to_lpe(node_t'(n))) >> (NodeBits - Stages);
    assign up[0][n] = up_i[n];
    assign down_o[n] = down[0][n];
    assign up_o[n] = up[Stages][Reversed];
    assign down[Stages][Reversed] = down_i[n];
  end

  for (genvar s = 0; s < Stages; s++) begin : gen_stage
    for (genvar r = 0; r < Rows; r++) begin : gen_row
      localparam int Span = Rows >> s;
      localparam int First = r / Span * 2 * Span + r % Span;
      localparam int Number = s * Rows + r;
      up_t up_in[2], up_out[2];
      down_t down_in[2], down_out[2];

      for (genvar p = 0; p < 2; p++) begin : gen_port
        assign up_in[p] = up[s][First+p*Span];
        assign down[s][First+p*Span] = down_out[p];
        assign up[s+1][First+p*Span] = up_out[p];
        assign down_in[p] = down[s+1][First+p*Span];
      end

      limp_re #(
          .Depth(Depth)
      ) u_re (
          .clk_i,
          .rst_ni,
          .seed_i(seed_i[31:16] ^ seed_i[15:0] ^ 16'(Number * SeedStride)),
          .flush_i,
          .up_i(up_in),
          .down_o(down_out),
          .up_o(up_out),
          .down_i(down_in),
          .busy_o(busy[Number]),
          // verilator lint_off PINCONNECTEMPTY
          .active_o()  // Only a simulator that skips idle elements reads it.
          // verilator lint_on PINCONNECTEMPTY
      );
    end
  end

  assign busy[Stages*Rows] = 1'b0;
  assign busy_o = |busy;

endmodule
