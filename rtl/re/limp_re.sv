`include "limp_cover.svh"

// A routing element: a 2x2 switch in each direction, and a stage of each sink. It looks like an
// LSE from below and an LPE from above, and does not know its place in the banyan.
module limp_re
  import limp_pkg::*;
#(
    parameter int Depth = 4  // messages queued at each entry: a power of two, at least 2
) (
    input  logic         clk_i,
    input  logic         rst_ni,
    input  logic  [15:0] seed_i,       // read during reset
    input  logic         flush_i,      // empties the sinks
    // Towards the LPEs
    input  up_t          up_i    [2],
    output down_t        down_o  [2],
    // Towards the LSEs
    output up_t          up_o    [2],
    input  down_t        down_i  [2],
    output logic         busy_o,       // holds a message
    output logic         active_o      // low if a clock edge would change nothing
);

  localparam logic [15:0] LfsrTaps = 16'hB400;
  localparam logic [1:0] StraightOn = 2'b10;  // as coins: each exit favours the entry opposite

  // The links, taken apart. Bit or element p belongs to port p.
  logic [1:0] up_in_valid, up_in_ready, up_out_valid, up_out_ready;
  logic [1:0] down_in_valid, down_in_ready, down_out_valid, down_out_ready;
  message_t up_in[2], up_out[2], down_in[2], down_out[2];
  logic [1:0] cell_in_valid, cell_in_ready, cell_out_valid, cell_out_ready;
  address_t cell_in[2], cell_out[2];
  logic [1:0] process_in_valid, process_in_ready, process_out_valid, process_out_ready;
  process_t process_in[2], process_out[2];

  logic [15:0] lfsr_q;
  logic cells_active, processes_active;

  // Pairing joins each LPE to the LSE that lies straight ahead. While there are cells behind both
  // ports, the NEW sink does not cross over, and a new tie goes to the message that does not.
  logic [1:0] paired_d, paired_q;
  logic straight;

  assign paired_d = {down_i[1].paired, down_i[0].paired};
  assign straight = &paired_q;

  always_ff @(posedge clk_i) paired_q <= rst_ni ? paired_d : '0;

  for (genvar p = 0; p < 2; p++) begin : gen_port
    assign up_in_valid[p] = up_i[p].valid;
    assign up_in[p] = up_i[p].message;
    assign down_out_ready[p] = up_i[p].ready;
    assign cell_out_ready[p] = up_i[p].cell_ready;
    assign process_in_valid[p] = up_i[p].process_valid;
    assign process_in[p] = up_i[p].fresh_process;

    assign down_in_valid[p] = down_i[p].valid;
    assign down_in[p] = down_i[p].message;
    assign up_out_ready[p] = down_i[p].ready;
    assign process_out_ready[p] = down_i[p].process_ready;
    assign cell_in_valid[p] = down_i[p].cell_valid;
    assign cell_in[p] = down_i[p].fresh_cell;

    assign up_o[p] = '{
            valid: up_out_valid[p],
            ready: down_in_ready[p],
            cell_ready: cell_in_ready[p],
            process_valid: process_out_valid[p],
            fresh_process: process_out[p],
            message: up_out[p]
        };
    assign down_o[p] = '{
            paired: |paired_q,
            valid: down_out_valid[p],
            ready: up_in_ready[p],
            process_ready: process_in_ready[p],
            cell_valid: cell_out_valid[p],
            fresh_cell: cell_out[p],
            message: down_out[p]
        };
  end

  limp_switch #(
      .Upward(1'b1),
      .Depth (Depth)
  ) u_up (
      .clk_i,
      .rst_ni,
      .coin_i       (straight ? StraightOn : {lfsr_q[4], lfsr_q[0]}),
      .entry_valid_i(up_in_valid),
      .entry_ready_o(up_in_ready),
      .entry_i      (up_in),
      .exit_valid_o (up_out_valid),
      .exit_ready_i (up_out_ready),
      .exit_o       (up_out)
  );

  limp_switch #(
      .Upward(1'b0),
      .Depth (Depth)
  ) u_down (
      .clk_i,
      .rst_ni,
      .coin_i       (straight ? StraightOn : {lfsr_q[12], lfsr_q[8]}),
      .entry_valid_i(down_in_valid),
      .entry_ready_o(down_in_ready),
      .entry_i      (down_in),
      .exit_valid_o (down_out_valid),
      .exit_ready_i (down_out_ready),
      .exit_o       (down_out)
  );

  limp_sink #(
      .data_t(address_t)
  ) u_new_sink (
      .clk_i,
      .rst_ni,
      .flush_i,
      .straight_i    (straight),
      .supply_valid_i(cell_in_valid),
      .supply_ready_o(cell_in_ready),
      .supply_i      (cell_in),
      .offer_valid_o (cell_out_valid),
      .offer_ready_i (cell_out_ready),
      .offer_o       (cell_out),
      .active_o      (cells_active)
  );

  limp_sink #(
      .data_t(process_t)
  ) u_process_sink (
      .clk_i,
      .rst_ni,
      .flush_i,
      .straight_i    (1'b0),
      .supply_valid_i(process_in_valid),
      .supply_ready_o(process_in_ready),
      .supply_i      (process_in),
      .offer_valid_o (process_out_valid),
      .offer_ready_i (process_out_ready),
      .offer_o       (process_out),
      .active_o      (processes_active)
  );

  // Every queue that holds a message shows one at some exit.
  assign busy_o = |{up_out_valid, down_out_valid};
  assign active_o = !rst_ni || busy_o || |{up_in_valid, down_in_valid} || cells_active ||
      processes_active || paired_d != paired_q;

  // It stands still in an idle RE, which a simulator can therefore skip. Zero is not in its cycle.
  always_ff @(posedge clk_i) begin
    if (!rst_ni) lfsr_q <= seed_i == '0 ? LfsrTaps : seed_i;
    else if (busy_o) lfsr_q <= (lfsr_q >> 1) ^ (lfsr_q[0] ? LfsrTaps : '0);
  end

  `LIMP_COVER(up_queue_is_full, |(up_in_valid & ~up_in_ready))
  `LIMP_COVER(down_queue_is_full, |(down_in_valid & ~down_in_ready))

endmodule
