// Firmware that is part of the bitstream. A block RAM has two ports, so two LPEs can share a copy.
module limp_control_rom
  import limp_pkg::*;
#(
    parameter int    Readers   = 2,
    parameter string WordsFile = "",  // for $readmemh
    parameter string TextFile  = ""
) (
    input  logic     clk_i,
    input  fetch_t   fetch_i  [Readers],
    output fetched_t fetched_o[Readers]
);

  logic [$bits(microword_t)-1:0] words[2**PcBits];
  logic [7:0] text[2**TextBits];

  initial begin
    $readmemh(WordsFile, words);
    $readmemh(TextFile, text);
  end

  for (genvar r = 0; r < Readers; r++) begin : gen_reader
    fetched_t fetched_q;

    assign fetched_o[r] = fetched_q;

    always_ff @(posedge clk_i) begin
      if (fetch_i[r].reads_word) fetched_q.word <= words[fetch_i[r].pc];
      if (fetch_i[r].reads_text) fetched_q.text <= text[fetch_i[r].text_address];
    end
  end

endmodule
