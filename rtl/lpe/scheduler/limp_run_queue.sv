// The processes that are ready, and whose turn it is. One that polls is parked in the queue, and
// looks again at each turn.
module limp_run_queue #(
    parameter int Bits = 10
) (
    input logic clk_i,
    input logic rst_ni,
    input logic clear_i,
    input logic progress_i,  // anywhere in the machine
    input logic push_i,
    input logic hurries_i,  // it goes first, unless turns are being counted
    input logic [Bits-1:0] index_i,
    input logic pop_i,
    input logic popped_i,  // a process is out of the queue, and may go back
    input logic turn_ends_i,  // a cycle later
    output logic has_news_o,  // there has been progress since that one's last turn
    input logic more_i,  // of those in the queue that are not parked
    input logic fewer_i,
    input logic polled_i,
    input logic round_ends_i,  // of a prober
    output logic is_weary_o,  // there have been many since any progress
    input logic doubts_i,  // a process in the queue, or on its way there, has not been traced
    output logic vetting_o,  // and has yet to have its turn
    output logic polling_o,
    output logic [Bits-1:0] head_o,
    output logic crowd_o,  // the queue is not empty
    output logic has_work_o,
    output logic turn_due_o,  // a cycle late
    output logic active_o
);

  localparam int PollInterval = 32;  // cycles between polls, when there is nothing to run

  typedef logic [Bits:0] count_t;

  count_t length;
  count_t runnable_q;
  // Polls stop after a whole round in which the machine did nothing, so that it can fall quiet.
  count_t polls_left_q;
  logic [$clog2(PollInterval)-1:0] pause_q;
  count_t unvetted_q;  // turns until all that were in doubt have had theirs
  logic due, doubted_q;
  logic [8:0] rounds_q;  // probers may lend to each other, so their loans cannot stay free for ever
  logic turn_due_q;

  assign turn_due_o = turn_due_q;

  limp_linked_queue #(
      .Bits(Bits)
  ) u_queue (
      .clk_i,
      .rst_ni,
      .clear_i,
      .push_i,
      .to_front_i(hurries_i && !has_news_o && !vetting_o),
      .index_i,
      .pop_i,
      .head_o,
      .length_o  (length)
  );

  always_ff @(posedge clk_i) begin
    if (more_i != fewer_i) runnable_q <= more_i ? runnable_q + 1'b1 : runnable_q - 1'b1;
    if (turn_ends_i && has_news_o) polls_left_q <= polls_left_q - 1'b1;
    if (progress_i) polls_left_q <= length + count_t'(popped_i || turn_ends_i);
    if (pause_q != '0) pause_q <= pause_q - 1'b1;
    if (polled_i) pause_q <= '1;
    if (round_ends_i && !is_weary_o) rounds_q <= rounds_q + 1'b1;
    if (progress_i || !rst_ni) rounds_q <= '0;
    doubted_q <= doubts_i;
    if (pop_i && unvetted_q != '0) unvetted_q <= unvetted_q - 1'b1;
    if (doubted_q || !crowd_o) unvetted_q <= length;
    turn_due_q <= due && !pop_i;
    if (!rst_ni || clear_i) begin
      turn_due_q <= 1'b0;
      {runnable_q, unvetted_q, doubted_q} <= '0;
      polls_left_q <= '0;
      pause_q <= '0;
    end
  end

  assign is_weary_o = rounds_q[$high(rounds_q)];
  assign has_news_o = polls_left_q != '0;
  assign crowd_o = length != '0;
  assign vetting_o = crowd_o && (unvetted_q != '0 || doubted_q);
  assign polling_o = length > runnable_q;
  assign has_work_o = crowd_o && (runnable_q != '0 || has_news_o) || vetting_o;

  assign due = has_work_o && (runnable_q != '0 || pause_q == '0);
  assign active_o = due != turn_due_q || pause_q != '0 || doubted_q ||
      progress_i && (polls_left_q != length || rounds_q != '0);

endmodule
