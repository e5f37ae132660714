`include "limp_cover.svh"

// Halstead's unfair scheduling. A spark is a suspension that is worth starting early; it waits
// here, unstarted, while its LPE works depth first, and the oldest goes to the next idle LPE. So
// does a guess, which is any other new suspension that there is room for.
//
// An idle LPE puts one free record in the process sink. An LPE with sparks asks the LSEs in turn
// for such a record, its ticket, and moves a spark there. Say A is busy and B is idle:
//
//   A makes sparks p, q, r        slots 0 to 2 hold p q r    old_slot 0, new_slot 3
//   A needs r, and calls it       the newest is withdrawn    old_slot 0, new_slot 2
//   B offers its record 9         it drifts up the process sink to some LSE
//   A sends MsgTicket             and is refused, until it asks that LSE and gets B:9
//   A sends MsgMove for p         the LSE creates p in B:9   old_slot 1, new_slot 2
//
// Had A called p first, slot 0 would have stayed, stale. The scheduler drops such an entry at its
// turn, since the record's schedule no longer says that it is a spark in that slot.
module limp_spark_pool
  import limp_pkg::*;
(
    input logic  clk_i,
    input logic  rst_ni,
    input node_t node_i,
    input logic  place_sink_i, // the sink has placed the sparks, so they never move

    input  logic          open_i,            // the machine is running
    input  logic          crowded_i,
    input  logic          marking_begins_i,
    input  logic          occupied_i,        // this LPE has something to run
    input  logic          others_idle_i,
    // The sparks. One that is taken up before its turn leaves a stale entry, unless it is newest.
    output spark_stock_t  stock_o,
    input  spark_change_t change_i,
    input  index_t        subject_i,         // the process pushed, or created
    output logic          wants_o,           // more sparks
    output logic          takes_guesses_o,
    input  logic          ends_i,            // the running process has converged
    input  logic          probed_code_i,     // by its latest probe, while needed work goes on
    // Tickets
    input  logic          may_ask_i,
    output logic          asks_o,
    output node_t         asked_o,
    input  logic          answered_i,
    input  citation_t     answer_i,
    output process_t      ticket_o,
    // The process sink gets a record of this LPE's, or a ticket that is no longer wanted.
    input  logic          created_i,
    input  logic          may_offer_i,
    input  logic          record_valid_i,
    input  index_t        record_i,
    output logic          offers_o,
    output logic          offers_own_o,
    output logic          idle_o,
    output logic          busy_o,
    output logic          active_o
);

  // The sparks to keep ready, while no LPE is idle and while one is.
  localparam spark_slot_t Stock = 4;
  localparam spark_slot_t StockInDemand = 32;
  localparam spark_slot_t GuessSlots = 128;  // that may be in use, stale ones too, for a guess
  localparam int Ripeness = 40;  // cycles for which a lone guess stays, in case it is wanted here
  localparam int Patience = 24;  // cycles with nothing to run that are more than a cache miss
  localparam int Afterthought = 2;  // the same, once a process has ended and not blocked

  spark_slot_t new_slot_q, old_slot_q, old_slot_d, length;
  logic [$clog2(Patience+1)-1:0] vacant_q;
  logic asking_q, has_ticket_q, offered_q, stocked, returns_ticket;
  logic supplies_q;  // `stocked`, a cycle late like oldest_q
  index_t oldest_d, oldest_q, offered_record_q;
  process_t drawn;
  logic own_ticket;
  node_t asked_q;
  process_t ticket_q;
  logic idle_q;

  // An LPE whose process has ended goes on with the spark that it made last, whose cells it has
  // cached. So a stream's spine stays on one LPE while its elements go to others.

  spark_slot_t count_q;  // of the entries that count, and are not stale
  logic [$clog2(Ripeness+1)-1:0] unripe_q;
  logic ended_q, has_newest_q, takes_newest_q, has_waited, is_free, wants_newest, is_ripe;
  index_t newest_q;

  assign has_waited = vacant_q >= $bits(vacant_q)'(ended_q ? Afterthought : Patience - 1);
  assign is_free = idle_q || ended_q;
  assign wants_newest = has_newest_q && is_free && !occupied_i;
  assign is_ripe = count_q > 1 || unripe_q == '0;

  always_ff @(posedge clk_i) begin
    if (ends_i || occupied_i) ended_q <= ends_i;
    if (unripe_q != '0) unripe_q <= unripe_q - 1'b1;
    if (!change_i.taking) takes_newest_q <= wants_newest;
    if (change_i.pop && takes_newest_q || change_i.withdraw || !stocked) has_newest_q <= 1'b0;
    if ((change_i.withdraw || change_i.found) && change_i.counts) count_q <= count_q - 1'b1;
    if (length == '0) count_q <= '0;
    if (change_i.push) begin
      count_q <= (length == '0 ? '0 : count_q) + spark_slot_t'(change_i.counts);
      if (length == '0) unripe_q <= $bits(unripe_q)'(Ripeness);
      newest_q <= subject_i;
      has_newest_q <= 1'b1;
    end
    if (change_i.is_meant) unripe_q <= '0;
    if (!rst_ni) {count_q, unripe_q, has_newest_q, takes_newest_q} <= '0;
    if (!rst_ni) ended_q <= 1'b1;
  end

  assign asked_o = asked_q;
  assign ticket_o = ticket_q;
  assign idle_o = idle_q;

  // A record that this LPE offered while it was idle is no use to it now, and is left to the sweep.
  assign drawn = as_process(answer_i.payload);
  assign own_ticket = is_grant(answer_i.tag) && drawn.node == node_i;

  assign length = new_slot_q - old_slot_q;
  assign old_slot_d = old_slot_q + spark_slot_t'(change_i.pop && !takes_newest_q);
  assign stocked = open_i && !crowded_i && new_slot_q != old_slot_q;

  assign wants_o = !crowded_i &&
      (place_sink_i ? others_idle_i : count_q < (others_idle_i ? StockInDemand : Stock));
  assign takes_guesses_o = !crowded_i && length < GuessSlots;
  assign stock_o = '{
          room: length != '1,
          may_move: supplies_q && has_ticket_q && is_ripe && !wants_newest,
          may_start: supplies_q && is_free,
          new_slot: new_slot_q,
          old_slot: takes_newest_q ? new_slot_q - 1'b1 : old_slot_q,
          oldest: wants_newest ? newest_q : oldest_q
      };
  assign asks_o = supplies_q && !place_sink_i && others_idle_i && may_ask_i && !asking_q &&
      !has_ticket_q;
  assign returns_ticket = open_i && may_offer_i && has_ticket_q && !busy_o && !change_i.taking;
  assign offers_own_o = open_i && may_offer_i && record_valid_i && !has_ticket_q &&
      (place_sink_i || idle_q && !offered_q && !crowded_i && new_slot_q == old_slot_q);
  assign offers_o = offers_own_o || returns_ticket;
  assign busy_o = stocked || supplies_q;
  assign active_o = offers_o || !idle_q || vacant_q != $bits(
      vacant_q
  )'(Patience) || unripe_q != '0 || has_newest_q && !stocked || takes_newest_q != wants_newest;

  limp_ram #(
      .data_t(index_t),
      .AddressBits($bits(spark_slot_t)),
      .Forward(1'b1)
  ) u_slots (
      .clk_i,
      .read_i(change_i.push || change_i.pop),
      .read_address_i(old_slot_d),
      .read_data_o(oldest_d),
      .write_i(change_i.push),
      .write_address_i(new_slot_q),
      .write_data_i(subject_i)
  );

  always_ff @(posedge clk_i) begin
    old_slot_q <= old_slot_d;
    oldest_q   <= oldest_d;
    if (change_i.push) new_slot_q <= new_slot_q + 1'b1;
    if (change_i.withdraw && change_i.withdrawn + 1'b1 == new_slot_q)
      new_slot_q <= change_i.withdrawn;

    if (change_i.pop && takes_newest_q) new_slot_q <= new_slot_q - 1'b1;

    supplies_q <= rst_ni && stocked && !change_i.pop && !change_i.withdraw;
    // A process that has just come counts before it is queued, or a second would be asked for.
    // So does one that waits for the resolver: it is about to work, and can no longer move.
    idle_q <= rst_ni && !occupied_i && !created_i && (ended_q || !probed_code_i) && has_waited;
    if (occupied_i) vacant_q <= '0;
    else if (vacant_q != $bits(vacant_q)'(Patience)) vacant_q <= vacant_q + 1'b1;

    if (asks_o) begin
      asking_q <= 1'b1;
      asked_q  <= asked_q + 1'b1;
    end
    if (answered_i) begin
      asking_q <= 1'b0;
      has_ticket_q <= is_grant(answer_i.tag) && !own_ticket;
      ticket_q <= drawn;
      if (own_ticket) offered_q <= 1'b0;
    end
    if (change_i.moves || returns_ticket) has_ticket_q <= 1'b0;

    if (created_i && subject_i == offered_record_q) offered_q <= 1'b0;
    if (offers_own_o) begin
      offered_q <= 1'b1;
      offered_record_q <= record_i;
    end

    if (!rst_ni || marking_begins_i) begin
      {old_slot_q, new_slot_q, asking_q, has_ticket_q, offered_q} <= '0;
    end
    if (!rst_ni) begin
      vacant_q <= '0;
      asked_q  <= node_i;
    end
  end

  `LIMP_COVER(spark_pool_is_full, !stock_o.room)
  `LIMP_COVER(ticket_outlives_the_sparks, returns_ticket)
  `LIMP_COVER(ticket_is_this_lpes_own, answered_i && own_ticket)

endmodule
