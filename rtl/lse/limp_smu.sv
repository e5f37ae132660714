// The SMU's rules: what one message does to one cell, and the messages that follow from it.
// At most three follow, one a cycle. The module is combinational.
module limp_smu
  import limp_pkg::*;
(
    input  node_t           node_i,
    input  message_t        message_i,
    input  field_t    [1:0] cell_i,         // by side
    input  logic      [1:0] traced_i,       // for MsgMark, the fields to trace
    input  logic            sergeant_i,     // that rule is on
    input  logic            wagers_i,       // the message is a probe, under the sergeant rule
    input  logic            receipts_i,     // every probe gets a reply at once
    // A replace compares in one cycle, and writes in the next.
    output logic            matches_o,
    input  logic            matched_i,
    // A request for a cell
    input  logic            allots_i,       // the message is one
    input  citation_t       allotted_i,     // an address as a numeral, or nil
    // The process sink
    input  logic            fresh_valid_i,
    input  process_t        fresh_i,
    output logic            fresh_used_o,
    // Effects
    output field_t    [1:0] cell_o,
    output logic            writes_o,
    output logic            inhibited_o,
    output logic      [2:0] sends_o,
    input  logic      [1:0] which_i,        // of those in sends_o
    output message_t        message_o
);

  kind_e  kind;
  side_e  side;
  field_t field;
  // Few rules look beyond the message's own field, and then only at parts.
  /* verilator lint_off UNUSEDSIGNAL */
  field_t other, chosen;
  /* verilator lint_on UNUSEDSIGNAL */
  citation_t [1:0] offered;
  citation_t expected;
  logic suspended;
  demand_t wager;  // what the sergeant rule lends to the other field
  demand_t demand;  // the rest of the message's, and any that an empty field has banked
  process_t suspension;

  function automatic logic holds_suspension(logic exists, tag_t tag);
    return !exists && tag != TagUnset;
  endfunction

  assign kind = message_i.kind;
  assign side = message_i.place.side;
  assign field = cell_i[side];
  assign other = cell_i[!side];
  assign chosen = cell_i[which_i[0]];
  assign offered = {message_i.b, message_i.a};
  assign expected = offered[!side];
  assign matches_o = field.exists && offered[side].tag != TagUnset &&
      (expected.tag == TagUnset || expected == field.content);
  assign suspended = holds_suspension(field.exists, field.content.tag);
  assign fresh_used_o = kind inside {MsgSuspend, MsgTicket} && fresh_valid_i;

  // The tests of `demand` do not wait for its arithmetic.
  logic banks, sibling_lives, wagers, has_demand, is_need;
  demand_t bank;

  // A peek leaves the bank alone, or its answer would hand that demand out a second time.
  assign banks = !field.exists && !suspended && kind != MsgPeek;
  assign bank = demand_t'(field.content.payload);
  assign sibling_lives = !other.exists && other.content.tag == TagNumeral;
  assign wagers = wagers_i && !banks && sibling_lives && amount_of(message_i.demand) >= 4;
  assign wager = wager_from(message_i.demand);
  // A coax on its way to the suspension's old home is lost, so a need is passed on from here.
  assign is_need = message_i.demand == Needed || banks && bank == Needed ||
      kind == MsgMove && field.needed;
  assign has_demand = message_i.demand != '0 || banks && bank != '0;

  always_comb begin
    if (is_need) demand = Needed;
    else if (banks) demand = add_demand(message_i.demand, bank);
    else demand = wagers ? less_wager(message_i.demand) : message_i.demand;

    if (fresh_used_o) suspension = fresh_i;
    else if (suspended && kind != MsgMove) suspension = as_process(field.content.payload);
    else suspension = message_i.who;
  end

  always_comb begin : change
    cell_o = cell_i;
    writes_o = 1'b1;
    inhibited_o = 1'b0;
    sends_o = '0;
    case (kind)
      MsgSting, MsgStore: begin
        for (int i = 0; i < 2; i++) begin
          if (offered[i].tag != TagUnset) begin
            if (kind == MsgSting && cell_i[i].exists) begin
              inhibited_o = 1'b1;
            end else begin
              cell_o[i]  = '{exists: 1'b1, content: offered[i], default: '0};
              sends_o[i] = cell_i[i].awaited;
            end
          end
        end
      end
      MsgReplace: begin
        // The answer goes in the first cycle, and so shows the cell as it was.
        sends_o[0] = 1'b1;
        for (int i = 0; i < 2; i++) begin
          if (matched_i && side == side_e'(i)) cell_o[i].content = offered[i];
        end
      end
      MsgSuspend, MsgInstall, MsgOffer, MsgMove: begin
        // A value never regresses to a suspension.
        inhibited_o = field.exists;
        if (!field.exists) begin
          cell_o[side].content = numeral(payload_t'(suspension));
          cell_o[side].needed = is_need;
          sends_o = {1'b0, fresh_used_o, kind != MsgInstall || has_demand};
        end
      end
      MsgSpark, MsgTicket, MsgAttach: begin
        writes_o   = 1'b0;
        sends_o[0] = kind != MsgSpark || suspended;
      end
      MsgMark: begin
        // A collection dissolves every queue of waiters; those that survive ask again.
        for (int i = 0; i < 2; i++) begin
          cell_o[i].awaited = 1'b0;
          if (cell_i[i].exists) sends_o[i] = traced_i[i] && cites_storage(cell_i[i].content.tag);
          else sends_o[i] = traced_i[i] && cell_i[i].content.tag != TagUnset;
          // A suspension that is not traced may be reclaimed, and must then get no wager.
          if (sergeant_i && holds_suspension(cell_i[i].exists, cell_i[i].content.tag)) begin
            cell_o[i].content.tag = traced_i[i] ? TagNumeral : TagNil;
          end
        end
      end
      default: begin
        sends_o[2] = wagers;
        if (field.exists || kind == MsgPeek) begin
          writes_o   = 1'b0;
          sends_o[0] = kind != MsgNudge;
        end else begin
          sends_o[1:0] = {suspended && message_i.demand != '0, kind == MsgAwait && field.awaited};
          sends_o[0] |= receipts_i && kind != MsgNudge;
          cell_o[side].needed |= is_need;
          if (!suspended) cell_o[side].content.payload = payload_t'(demand);
          if (kind == MsgAwait) begin
            cell_o[side].awaited = 1'b1;
            cell_o[side].waiter  = message_i.who;
          end
        end
      end
    endcase
    if (allots_i) {writes_o, sends_o} = {1'b0, 3'b001};
  end

  // A response retraces the path that the REs recorded; any other message is routed afresh.
  logic retraces;

  always_comb begin : follow
    message_o = message_i;
    message_o.kind = MsgHeadOf;
    retraces = 1'b0;
    case (kind)
      MsgSting, MsgStore: begin
        message_o.who = chosen.waiter;
        message_o.place.side = side_e'(which_i[0]);
      end
      MsgSuspend, MsgInstall, MsgOffer, MsgMove: begin
        retraces = which_i[0];
        if (which_i[0]) begin
          message_o.kind = MsgRelease;
        end else begin
          // An offer that a probe has overtaken is wanted already.
          if (kind inside {MsgSuspend, MsgMove}) message_o.kind = MsgCreate;
          else
            message_o.kind = kind == MsgOffer && field.content.payload == '0 ? MsgSpark : MsgCoax;
          message_o.who = suspension;
          message_o.demand = demand;
        end
      end
      MsgSpark: begin
        message_o.kind = MsgSpark;
        message_o.who  = suspension;
      end
      MsgReplace: retraces = 1'b1;
      MsgAttach:  message_o.kind = MsgCreate;
      MsgTicket: begin
        retraces = 1'b1;
        message_o.kind = MsgTicket;
        message_o.a = fresh_valid_i ? numeral(payload_t'(fresh_i)) : atom(TagNil);
      end
      MsgMark: begin
        message_o.a = chosen.content;
        message_o.kind = chosen.exists ? MsgMark : MsgMarkProcess;
        message_o.who = as_process(chosen.content.payload);
        // This node's LPE turns a cell's mark round towards the LSE that holds the cell.
        if (chosen.exists) message_o.who.node = node_i;
      end
      default: begin
        retraces = which_i == 0 && kind != MsgRelay;
        message_o.demand = demand;
        if (which_i == 2) begin
          message_o.kind = MsgCoax;
          message_o.place.side = other_side(side);
          message_o.who = as_process(other.content.payload);
          message_o.demand = wager;
        end else if (which_i == 1) begin
          message_o.kind = MsgCoax;
          message_o.who  = suspension;
        end else if (receipts_i && !field.exists && kind != MsgPeek &&
                     !(kind == MsgAwait && field.awaited)) begin
          message_o.kind = MsgNotYet;
        end else if (!field.exists && kind == MsgAwait) begin
          message_o.kind = MsgQueued;
          message_o.a = numeral(payload_t'(field.waiter));
        end
      end
    endcase
    if (allots_i) begin
      message_o.kind = MsgNew;
      message_o.a = allotted_i;
    end
    if (message_o.kind == MsgHeadOf) begin
      if (receipts_i) message_o.entry = pc_t'(retraces);
      message_o.a = cell_o[SideHead].exists ? cell_o[SideHead].content : atom(TagUnset);
      message_o.b = cell_o[SideTail].exists ? cell_o[SideTail].content : atom(TagUnset);
    end
    if (!retraces) message_o.route = route_to_lpe(message_o.who.node);
  end

endmodule
