`include "limp_cover.svh"

// One stage of a reservoir of tokens: a register for each of two suppliers, and a crossbar that
// shows one register to each of two consumers.
//
// Offers stand before they are asked for, so a full sink serves in the cycle of the request. An
// offer that is not taken may be withdrawn, and so may a request.
module limp_sink #(
    parameter type data_t = logic
) (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic        flush_i,
    input  logic        straight_i,         // each consumer keeps to its own supplier
    // Suppliers
    input  logic  [1:0] supply_valid_i,
    output logic  [1:0] supply_ready_o,
    input  data_t       supply_i      [2],
    // Consumers
    output logic  [1:0] offer_valid_o,
    input  logic  [1:0] offer_ready_i,
    output data_t       offer_o       [2],
    output logic        active_o
);

  data_t token_q[2];
  logic [1:0] full_d, full_q;
  logic crossed_d, crossed_q;  // consumer c faces register c ^ crossed
  logic turn_d, turn_q;  // the consumer that gets a token for which both wait
  logic [1:0] taken, emptied, waiting;

  assign supply_ready_o = ~full_q;
  assign offer_valid_o = crossed_q ? {full_q[0], full_q[1]} : full_q;
  assign offer_o[0] = token_q[crossed_q];
  assign offer_o[1] = token_q[!crossed_q];

  assign taken = offer_valid_o & offer_ready_i;
  assign waiting = ~offer_valid_o & offer_ready_i;
  assign emptied = crossed_q ? {taken[0], taken[1]} : taken;
  assign full_d = flush_i ? '0 : (full_q & ~emptied) | (~full_q & supply_valid_i);
  assign turn_d = ^taken ? taken[0] : turn_q;

  always_comb begin
    if (straight_i) begin
      crossed_d = 1'b0;
    end else if (^full_d && waiting != '0) begin
      // A lone token goes to a consumer that was kept waiting.
      crossed_d = full_d[1] ^ (&waiting ? turn_q : waiting[1]);
    end else begin
      // Turning after each token makes a consumer draw from both suppliers alike.
      crossed_d = crossed_q ^ (|taken);
    end
  end

  assign active_o = {full_d, crossed_d, turn_d} != {full_q, crossed_q, turn_q};

  always_ff @(posedge clk_i) begin
    for (int s = 0; s < 2; s++) begin
      if (full_d[s] && !full_q[s]) token_q[s] <= supply_i[s];
    end
    if (!rst_ni) begin
      full_q <= '0;
      crossed_q <= 1'b0;
      turn_q <= 1'b0;
    end else begin
      full_q <= full_d;
      crossed_q <= crossed_d;
      turn_q <= turn_d;
    end
  end

  `LIMP_COVER(consumers_race_for_a_token, !straight_i && ^full_d && &waiting)
  `LIMP_COVER(sink_is_full, &full_q && |supply_valid_i)
  `LIMP_COVER(flush_meets_a_new_token, flush_i && |(supply_valid_i & ~full_q))

endmodule
