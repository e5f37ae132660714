// A RAM with one synchronous read port and one write port. The read data holds until the next read.
// Without Forward, a read of the word being written is undefined, as in a block RAM.
module limp_ram #(
    parameter type data_t      = logic,
    parameter int  AddressBits = 1,
    parameter bit  Forward     = 1'b0,   // a read sees a write to its address in the same cycle
    parameter bit  Large       = 1'b0    // a simulation with LIMP_PAGED_RAM maps it lazily
) (
    input  logic                    clk_i,
    input  logic                    read_i,
    input  logic  [AddressBits-1:0] read_address_i,
    output data_t                   read_data_o,
    input  logic                    write_i,
    input  logic  [AddressBits-1:0] write_address_i,
    input  data_t                   write_data_i
);

`ifdef LIMP_PAGED_RAM
  localparam bit CanPage = 1'b1;
`else
  localparam bit CanPage = 1'b0;
`endif

  if (Large && CanPage) begin : gen_paged
    limp_paged_ram #(
        .Width($bits(data_t)),
        .AddressBits(AddressBits),
        .Forward(Forward)
    ) u_paged (
        .*
    );
  end else begin : gen_array
    logic [$bits(data_t)-1:0] words_q[2**AddressBits];
    data_t read_data_q;

    assign read_data_o = read_data_q;

    always_ff @(posedge clk_i) begin
      if (write_i) words_q[write_address_i] <= write_data_i;
      if (read_i) begin
        read_data_q <= words_q[read_address_i];
        if (write_i && write_address_i == read_address_i) begin
`ifndef SYNTHESIS
          // Neither the old word nor the new, so that a test fails if anything relies on either.
          read_data_q <= ~write_data_i;
`endif
          if (Forward) read_data_q <= write_data_i;
        end
      end
    end
  end

endmodule
