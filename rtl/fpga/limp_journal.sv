`include "limp_cover.svh"

// Keeps each entry that has assigned a name, for a restarted machine to read again. It stores the
// entry's text, and then the number of its assignments that were made.
module limp_journal #(
    parameter int AddressBits = 11
) (
    input  logic       clk_i,
    input  logic       rst_ni,       // empties it
    // These are pulses. A restart overrules the others, which come some cycles apart.
    input  logic       restart_i,
    input  logic       failed_i,     // with restart_i: the machine could not go on
    input  logic       new_entry_i,
    input  logic       read_i,       // the root has read a symbol of its entry
    input  logic [8:0] symbol_i,
    input  logic       assigned_i,
    output logic       replaying_o,
    output logic [8:0] symbol_o,     // the next of a replay
    output logic       forgot_o      // some assignment is missing, and so are all after it
);

  typedef logic [AddressBits:0] position_t;

  position_t at_q, entry_q, end_q;
  logic [8:0] assignments_q;
  logic booting_q, counts_q, full;
  logic replaying_q, forgot_q;

  assign replaying_o = replaying_q;
  assign forgot_o = forgot_q;
  assign full = at_q[AddressBits];

  always_ff @(posedge clk_i) begin
    counts_q <= 1'b0;
    if (read_i && !full) at_q <= at_q + 1'b1;
    if (assigned_i && !replaying_q && !restart_i) begin
      assignments_q <= assignments_q + 1'b1;
      if (full || forgot_q) forgot_q <= 1'b1;
      else counts_q <= 1'b1;
    end
    if (counts_q) end_q <= at_q + 1'b1;
    if (new_entry_i && !restart_i) begin
      assignments_q <= '0;
      entry_q <= at_q;
      booting_q <= 1'b0;
      if (booting_q) forgot_q <= 1'b0;  // the firmware has reported it
      if (booting_q || replaying_q) replaying_q <= at_q != end_q;
      else at_q <= end_q;
    end
    // An entry that fails in a replay would fail in every later one.
    if (restart_i && failed_i && replaying_q) {end_q, forgot_q} <= {entry_q, 1'b1};
    if (restart_i || !rst_ni) {at_q, replaying_q, booting_q} <= {position_t'(0), 2'b01};
    if (!rst_ni) {end_q, counts_q, forgot_q} <= '0;
  end

  limp_ram #(
      .data_t(logic [8:0]),
      .AddressBits(AddressBits)
  ) u_ram (
      .clk_i,
      .read_i(replaying_q),
      .read_address_i(at_q[AddressBits-1:0]),
      .read_data_o(symbol_o),
      .write_i(!replaying_q && (counts_q || read_i && !full)),
      .write_address_i(at_q[AddressBits-1:0]),
      .write_data_i(counts_q ? assignments_q : symbol_i)
  );

  `LIMP_COVER(journal_is_full, assigned_i && full)

endmodule
