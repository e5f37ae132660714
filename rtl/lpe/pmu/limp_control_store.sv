// An LPE's own copy of the firmware, which the host loads during reset.
module limp_control_store
  import limp_pkg::*;
(
    input  logic     clk_i,
    input  load_t    load_i,
    input  fetch_t   fetch_i,
    output fetched_t fetched_o
);

  limp_ram #(
      .data_t(microword_t),
      .AddressBits(PcBits),
      .Large(1'b1)
  ) u_words (
      .clk_i,
      .read_i(fetch_i.reads_word),
      .read_address_i(fetch_i.pc),
      .read_data_o(fetched_o.word),
      .write_i(load_i.valid && !load_i.text),
      .write_address_i(load_i.address),
      .write_data_i(load_i.word)
  );

  limp_ram #(
      .data_t(logic [7:0]),
      .AddressBits(TextBits)
  ) u_text (
      .clk_i,
      .read_i(fetch_i.reads_text),
      .read_address_i(fetch_i.text_address),
      .read_data_o(fetched_o.text),
      .write_i(load_i.valid && load_i.text),
      .write_address_i(TextBits'(load_i.address)),
      .write_data_i(load_i.word[7:0])
  );

endmodule
