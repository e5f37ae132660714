// Halstead's unfair scheduling. A spark is a suspension that is worth starting early; it waits
// here, unstarted, while its LPE works depth first, and the oldest goes to the next idle LPE.
//
// An idle LPE puts one free record in the process sink. An LPE with sparks asks the LSEs in turn
// for such a record, its ticket, and moves a spark there.
module limp_spark_pool
  import limp_pkg::*;
(
    input logic  clk_i,
    input logic  rst_ni,
    input node_t node_i,
    input logic  place_sink_i, // the sink has placed the sparks, so they never move

    input  logic        open_i,            // the machine is running
    input  logic        crowded_i,
    input  logic        marking_begins_i,
    input  logic        occupied_i,        // this LPE has something to run
    input  logic        others_idle_i,
    // The sparks. One that is taken up before its turn leaves a stale entry, unless it is newest.
    output logic        room_o,
    output spark_slot_t new_slot_o,
    input  logic        push_i,
    input  logic        withdraw_i,
    input  spark_slot_t withdrawn_i,
    input  index_t      subject_i,         // the process pushed, or created
    output index_t      oldest_o,
    output spark_slot_t old_slot_o,
    output logic        may_move_o,
    output logic        may_start_o,
    input  logic        taking_i,          // the oldest, and perhaps the ticket, until pop_i
    input  logic        pop_i,
    input  logic        moves_i,
    output logic        wants_o,           // more sparks
    // Tickets
    input  logic        may_ask_i,
    output logic        asks_o,
    output node_t       asked_o,
    input  logic        answered_i,
    input  citation_t   answer_i,
    output process_t    ticket_o,
    // The process sink gets a record of this LPE's, or a ticket that is no longer wanted.
    input  logic        created_i,
    input  logic        may_offer_i,
    input  logic        record_valid_i,
    input  index_t      record_i,
    output logic        offers_o,
    output logic        offers_own_o,
    output logic        idle_o,
    output logic        busy_o,
    output logic        active_o
);

  localparam spark_slot_t Stock = 4;  // sparks to keep ready
  localparam int Patience = 24;  // cycles with nothing to run that are more than a cache miss

  spark_slot_t front_d, length;
  logic [$clog2(Patience+1)-1:0] vacant_q;
  logic asking_q, has_ticket_q, offered_q, stocked, returns_ticket;
  logic supplies;  // `stocked`, a cycle late like oldest_o
  index_t oldest, offered_record_q;
  process_t drawn;
  logic own_ticket;

  // A record that this LPE offered while it was idle is no use to it now, and is left to the sweep.
  assign drawn = as_process(answer_i.payload);
  assign own_ticket = answer_i.tag == TagNumeral && drawn.node == node_i;

  assign length = new_slot_o - old_slot_o;
  assign front_d = old_slot_o + spark_slot_t'(pop_i);
  assign room_o = length != '1;
  assign stocked = open_i && !crowded_i && new_slot_o != old_slot_o;

  assign wants_o = !crowded_i && (place_sink_i ? others_idle_i : length < Stock);
  assign may_move_o = supplies && has_ticket_q;
  assign may_start_o = supplies && idle_o;
  assign asks_o = supplies && !place_sink_i && others_idle_i && may_ask_i && !asking_q &&
      !has_ticket_q;
  assign returns_ticket = open_i && may_offer_i && has_ticket_q && !busy_o && !taking_i;
  assign offers_own_o = open_i && may_offer_i && record_valid_i && !has_ticket_q &&
      (place_sink_i || idle_o && !offered_q && !crowded_i && new_slot_o == old_slot_o);
  assign offers_o = offers_own_o || returns_ticket;
  assign busy_o = stocked || supplies;
  assign active_o = offers_o || !idle_o;

  limp_ram #(
      .Width(IndexBits),
      .AddressBits($bits(spark_slot_t)),
      .Forward(1'b1)
  ) u_slots (
      .clk_i,
      .read_i(push_i || pop_i),
      .read_address_i(front_d),
      .read_data_o(oldest),
      .write_i(push_i),
      .write_address_i(new_slot_o),
      .write_data_i(subject_i)
  );

  always_ff @(posedge clk_i) begin
    old_slot_o <= front_d;
    oldest_o   <= oldest;
    if (push_i) new_slot_o <= new_slot_o + 1'b1;
    if (withdraw_i && withdrawn_i + 1'b1 == new_slot_o) new_slot_o <= withdrawn_i;

    supplies <= rst_ni && stocked && !pop_i && !withdraw_i;
    idle_o   <= rst_ni && !occupied_i && vacant_q >= $bits(vacant_q)'(Patience - 1);
    if (occupied_i) vacant_q <= '0;
    else if (!idle_o) vacant_q <= vacant_q + 1'b1;

    if (asks_o) begin
      asking_q <= 1'b1;
      asked_o  <= asked_o + 1'b1;
    end
    if (answered_i) begin
      asking_q <= 1'b0;
      has_ticket_q <= answer_i.tag == TagNumeral && !own_ticket;
      ticket_o <= drawn;
      if (own_ticket) offered_q <= 1'b0;
    end
    if (moves_i || returns_ticket) has_ticket_q <= 1'b0;

    if (created_i && subject_i == offered_record_q) offered_q <= 1'b0;
    if (offers_own_o) begin
      offered_q <= 1'b1;
      offered_record_q <= record_i;
    end

    if (!rst_ni || marking_begins_i) begin
      {old_slot_o, new_slot_o, asking_q, has_ticket_q, offered_q} <= '0;
    end
    if (!rst_ni) begin
      vacant_q <= '0;
      asked_o  <= node_i;
    end
  end

endmodule
