// limp_ram for simulation only. Verilator clears every array at start-up, which for 256 nodes of
// the largest size is far more memory than a run touches; systemc/verilator/paged_ram.cpp
// maps it on demand.
module limp_paged_ram #(
    parameter int Width       = 1,
    parameter int AddressBits = 1,
    parameter bit Forward     = 1'b0
) (
    input  logic                   clk_i,
    input  logic                   read_i,
    input  logic [AddressBits-1:0] read_address_i,
    output logic [      Width-1:0] read_data_o,
    input  logic                   write_i,
    input  logic [AddressBits-1:0] write_address_i,
    input  logic [      Width-1:0] write_data_i
);

`ifdef LIMP_PAGED_RAM
  import "DPI-C" function chandle limp_pages_open(input int words);
  import "DPI-C" function void limp_pages_close(
    input chandle pages,
    input int words
  );
  import "DPI-C" function int limp_pages_read(
    input chandle pages,
    input int index
  );
  import "DPI-C" function void limp_pages_write(
    input chandle pages,
    input int index,
    input int word
  );

  localparam int Words = (Width + 31) / 32;
  typedef logic [32*Words-1:0] padded_t;

  // A pointer of the host's has no place in a waveform, and some Verilators cannot trace one.
  // verilator tracing_off
  chandle pages;
  // verilator tracing_on
  initial pages = limp_pages_open(Words << AddressBits);
  final limp_pages_close(pages, Words << AddressBits);

  function automatic logic [Width-1:0] read(int address);
    // The padding is written and never used.
    /* verilator lint_off UNUSEDSIGNAL */
    padded_t data;
    /* verilator lint_on UNUSEDSIGNAL */
    for (int i = 0; i < Words; i++) data[32*i+:32] = limp_pages_read(pages, address * Words + i);
    return data[Width-1:0];
  endfunction

  function automatic void write(int address, padded_t data);
    for (int i = 0; i < Words; i++) limp_pages_write(pages, address * Words + i, data[32*i+:32]);
  endfunction

  logic [Width-1:0] read_data_q;

  assign read_data_o = read_data_q;

  always_ff @(posedge clk_i) begin
    if (read_i) begin
      read_data_q <= read(int'(read_address_i));
      if (write_i && write_address_i == read_address_i) begin
        read_data_q <= Forward ? write_data_i : ~write_data_i;
      end
    end
    if (write_i) write(int'(write_address_i), padded_t'(write_data_i));
  end
`endif

endmodule
