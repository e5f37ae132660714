// The running process's demand: what this cycle spends, lends or forfeits. It is combinational.
module limp_demand_meter
  import limp_pkg::*;
(
    input  demand_t  demand_i,
    input  logic     has_caller_i,
    input  logic     polling_i,
    input  logic     crowded_i,        // speculation has used up its share of storage
    input  logic     refused_i,        // and a cycle ago this process had its share of records
    input  logic     speculates_i,     // speculative cons is on
    input  logic     looks_ahead_i,
    input  logic     may_guess_i,      // the spark pool has room for one
    input  logic     subsidized_i,     // needed work is under way, on more nodes than one
    // The word in the execute stage
    input  logic     completes_i,
    input  op_e      op_i,
    input  payload_t loan_i,
    input  logic     wants_record_i,
    input  logic     wants_urgency_i,
    input  logic     calls_i,
    input  logic     returns_i,
    input  logic     young_i,          // the frame below the one that it would return to
    output logic     may_spark_o,
    output logic     offers_o,         // the word's new suspension is a guess
    output logic     lends_o,          // a coax or a spark has something to hand on
    output demand_t  handed_on_o,      // in the word's message
    output charge_t  charge_o
);

  demand_t amount, loan, asked, speculative, left;
  logic needed, urgent, modest, streams, guesses, runs_free, last, forfeits;

  assign needed = demand_i == Needed;
  assign urgent = is_urgent(demand_i);
  assign streams = op_i == OpSuspendTail && looks_ahead_i && !crowded_i;
  assign guesses = looks_ahead_i && may_guess_i && subsidized_i &&
      (needed || !urgent && amount >= GuessThreshold);
  // Speculation yields to need, so meanwhile it takes nothing from anyone.
  assign runs_free = subsidized_i && may_spark_o || polling_i;
  assign amount = amount_of(demand_i);
  assign may_spark_o = can_spark(demand_i);
  assign modest = loan_i < payload_t'(FutureDemand);
  assign loan = amount_of(demand_t'(loan_i));
  assign asked = modest ? loan : FutureDemand;
  assign speculative = speculative_loan(demand_i);
  assign lends_o = loan_i != '0 && (op_i == OpCoax || may_spark_o);

  // A word costs one unit, unless it lends. No result here waits for another, to keep paths short.
  always_comb begin
    left = runs_free ? demand_i : spend(demand_i, 1);
    last = !runs_free && amount <= 1;
    handed_on_o = '0;
    offers_o = 1'b0;
    case (op_i)
      OpCoax: begin
        if (needed || polling_i) handed_on_o = demand_i & Urgent | asked;
        else if (modest && loan < amount) handed_on_o = demand_i & Urgent | loan;
        else handed_on_o = demand_i;
        if (lends_o && !needed && !polling_i) begin
          left = modest ? spend(demand_i, loan) : '0;
          last = !modest || loan >= amount;
        end
      end
      OpPoll: if (!needed) {left, last} = {demand_t'(0), 1'b1};
      OpSpark: handed_on_o = asked;
      OpSuspendHead, OpSuspendTail: begin
        if (guesses) begin
          offers_o = 1'b1;
          handed_on_o = needed ? GuessDemand : amount - (amount >> 6);
        end else if (streams && !may_spark_o && !urgent) begin
          // A tail is the rest of a stream, which goes on here with most of what is left.
          left = amount >> 3;
          last = left == '0;
          handed_on_o = amount - left;
        end else if (speculates_i && !crowded_i && speculative != '0) begin
          left = less_speculative_loan(demand_i);
          handed_on_o = speculative;
        end
      end
      // A need ends with the value, and a caller here gets what is left directly.
      OpConverge: if (!needed && !has_caller_i) handed_on_o = left;
      default: ;
    endcase
  end

  // The process stops where it is, and goes on when someone coaxes it again.
  assign forfeits = (wants_urgency_i || crowded_i) && !urgent ||
      wants_record_i && refused_i && !needed;
  assign charge_o = '{
          remaining: forfeits ? '0 : completes_i ? left : demand_i,
          spends_all: forfeits || completes_i && last,
          calls: calls_i,
          returns: returns_i,
          young: young_i,
          polls: completes_i && op_i == OpPoll,
          ends_poll: completes_i && op_i == OpEndPoll
      };

endmodule
