// Keeps each LED lit for one to two periods after its event, which may last only a cycle.
module limp_activity_leds #(
    parameter int Count = 8,
    parameter int PeriodBits = 20  // a period is 2**PeriodBits cycles
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    input  logic [Count-1:0] events_i,
    output logic [Count-1:0] leds_o
);

  logic [PeriodBits:0] timer_q;
  logic [Count-1:0] events_q, recent_q;
  logic tick;
  logic [Count-1:0] leds_q;

  assign leds_o = leds_q;
  assign tick   = timer_q[PeriodBits];

  always_ff @(posedge clk_i) begin
    timer_q  <= {1'b0, timer_q[PeriodBits-1:0]} + 1'b1;
    events_q <= events_i;
    recent_q <= events_q | (tick ? '0 : recent_q);
    leds_q   <= events_q | (tick ? recent_q : leds_q);
    if (!rst_ni) {timer_q, events_q, recent_q, leds_q} <= '0;
  end

endmodule
