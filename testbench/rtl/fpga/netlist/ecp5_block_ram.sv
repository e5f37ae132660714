// An ECP5's DP16KD as Yosys uses it, with buses for pins. A bit that one port reads while the other
// writes it is undefined in the device, and is random here.
module ecp5_block_ram #(
    parameter int WidthA = 18,  // 1, 2, 4, 9 or 18; or 36, if A only writes and B only reads
    parameter int WidthB = 18,
    parameter string WriteModeA = "NORMAL",
    parameter string WriteModeB = "NORMAL",
    parameter logic [20479:0] Contents = 0  // each row of 18 bits is padded to 20
) (
    input  logic             clk_i,
    // By port, A first. A width of 36 takes the data pins of both.
    input  logic [1:0]       enable_i,
    input  logic [1:0]       write_i,
    input  logic [1:0]       reset_i,
    input  logic [1:0][13:0] address_i,
    input  logic [1:0][17:0] data_i,
    output logic [1:0][17:0] data_o
);

  // Every access lies within one pair of rows.
  typedef logic [35:0] pair_t;

  pair_t pairs[512];
  pair_t written[2], updated[2], read[2];
  logic same_pair;

  assign same_pair = address_i[0][13:5] == address_i[1][13:5];

  initial begin
    for (int i = 0; i < 512; i++) pairs[i] = {Contents[40*i+20+:18], Contents[40*i+:18]};
  end

  for (genvar p = 0; p < 2; p++) begin : gen_port
    localparam int Width = p == 0 ? WidthA : WidthB;
    localparam bit ReadsOld = (p == 0 ? WriteModeA : WriteModeB) == "READBEFOREWRITE";
    localparam bit ReadsNew = (p == 0 ? WriteModeA : WriteModeB) == "WRITETHROUGH";
    // The address counts bits, but for the ninth of each byte.
    localparam logic [4:0] Within = 5'((Width < 9 ? Width : Width / 9 * 8) - 1);

    logic [8:0] pair;
    logic [4:0] low;
    logic [5:0] shift;
    pair_t enabled, placed, stored, undefined;

    assign pair  = address_i[p][13:5];
    assign low   = address_i[p][4:0] & ~Within;
    assign shift = 6'(low) + 6'(low[4:3]);

    // A wide port's low address pins enable its bytes.
    for (genvar i = 0; i < 4; i++) begin : gen_byte
      assign enabled[9*i+:9] = {9{Width < 18 || address_i[p][i]}};
    end

    assign written[p] = enable_i[p] && write_i[p] ? (enabled & ~('1 << Width)) << shift : '0;
    assign placed = (Width == 36 ? data_i : pair_t'(data_i[p])) << shift;
    assign updated[p] = pairs[pair] & ~written[p] | placed & written[p];
    assign stored = ReadsNew ? updated[p] : pairs[pair];
    assign undefined = same_pair ? written[1-p] : '0;

    always_ff @(posedge clk_i) begin
      if (enable_i[p] && (!write_i[p] || ReadsOld || ReadsNew)) begin
        read[p] <= (undefined == '0 ? stored : stored ^ undefined & 36'({2{$urandom}})) >> shift;
      end
      if (reset_i[p]) read[p] <= '0;
    end
  end

  always_ff @(posedge clk_i) begin
    if (written[0] != '0) pairs[gen_port[0].pair] <= updated[0];
    if (written[1] != '0) pairs[gen_port[1].pair] <= updated[1];
    if (written[1] != '0 && same_pair) begin
      pairs[gen_port[1].pair] <= updated[0] & ~written[1] | updated[1] & written[1];
    end
  end

  assign data_o = WidthB == 36 ? read[1] : {read[1][17:0], read[0][17:0]};

endmodule
