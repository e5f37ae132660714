// A sink never duplicates or invents a citation, and loses none but to a flush. The solver picks
// the citation to watch, so this holds for all of them. Every input is free.
module limp_sink_proof
  import limp_pkg::*;
#(
    localparam int Width = $bits(address_t)
) (
    input logic             clk_i,
    input logic             flush_i,
    input logic             straight_i,
    input logic [      1:0] supply_valid_i,
    input logic [Width-1:0] supply_i      [2],
    input logic [      1:0] offer_ready_i,
    input logic [Width-1:0] watched_i
);

  logic rst_ni = 1'b0;
  always_ff @(posedge clk_i) rst_ni <= 1'b1;

  logic [1:0] supply_ready_o, offer_valid_o;
  logic [Width-1:0] offer_o[2];
  logic active_o;

  limp_sink #(.data_t(logic [Width-1:0])) u_sink (.*);

  logic [Width-1:0] watched_q;
  logic [2:0] owed_q;  // copies supplied, less copies drawn
  logic [2:0] supplied, offered, drawn;

  always_comb begin
    {supplied, offered, drawn} = '0;
    for (int p = 0; p < 2; p++) begin
      if (supply_valid_i[p] && supply_ready_o[p] && supply_i[p] == watched_q) supplied++;
      if (offer_valid_o[p] && offer_o[p] == watched_q) begin
        offered++;
        if (offer_ready_i[p]) drawn++;
      end
    end
    if (rst_ni) assert (offered == owed_q);
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) watched_q <= watched_i;
    owed_q <= !rst_ni || flush_i ? '0 : owed_q + supplied - drawn;
  end

endmodule
