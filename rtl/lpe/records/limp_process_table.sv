// The registers of every suspension and call frame that is out of the PMU, one record a word, so
// that a call, a return or a switch of process moves them all at once.
module limp_process_table
  import limp_pkg::*;
#(
    parameter int Bits = 10,
    parameter bit Shortcuts = 1'b1
) (
    input  logic      clk_i,
    input  logic      rst_ni,
    // A small table ignores the high bits of an index.
    /* verilator lint_off UNUSEDSIGNAL */
    input  index_t    read_index_i,
    input  index_t    frame_i,
    input  index_t    write_index_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input  logic      read_i,
    output state_t    state_o,
    // Keeps the running process's frame at state_o. It must not come with read_i.
    input  logic      wants_frame_i,
    input  logic      calls_i,
    input  logic      returns_i,
    output logic      has_frame_o,
    // Saves the PMU's state, or starts a suspension
    input  logic      write_i,
    input  state_t    saved_i,
    input  logic      starts_i,
    input  pc_t       entry_i,
    input  citation_t a_i,
    input  citation_t b_i
);

  state_t written;
  logic reads_frame;
  logic has_frame_q;
  logic [Bits-1:0] wanted_frame;

  assign has_frame_o = has_frame_q;

  // Not a ?:, for which Verilator would call the function in every cycle.
  always_comb begin
    if (starts_i) written = starting(saved_i, entry_i, a_i, b_i);
    else written = saved_i;
  end

  // With Shortcuts a return reads the frame below its own, so that another can follow at once.
  assign reads_frame  = wants_frame_i && (!has_frame_q || Shortcuts && returns_i);
  assign wanted_frame = Bits'(Shortcuts && has_frame_q ? state_o.continuation.frame : frame_i);

  always_ff @(posedge clk_i)
    has_frame_q <= rst_ni && wants_frame_i && !calls_i && (Shortcuts || !returns_i);

  limp_ram #(
      .data_t(state_t),
      .AddressBits(Bits),
      .Large(1'b1)
  ) u_states (
      .clk_i,
      .read_i(read_i || reads_frame),
      .read_address_i(wants_frame_i ? wanted_frame : read_index_i[Bits-1:0]),
      .read_data_o(state_o),
      .write_i,
      .write_address_i(write_index_i[Bits-1:0]),
      .write_data_i(written)
  );

endmodule
