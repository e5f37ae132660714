// Turns the op in the execute stage into its storage transaction, and into what the cache learns
// from it. The module is combinational.
module limp_transactor
  import limp_pkg::*;
(
    input  logic              place_sink_i,
    input  logic        [3:0] node_bits_i,
    input  logic              offers_i,       // the suspension is a spark
    input  issue_t            issue_i,
    input  address_t          new_cell_i,
    input  process_t          new_process_i,
    // The running process
    input  index_t            current_i,
    input  logic              has_port_i,     // and so has no context
    input  context_t          place_i,
    input  demand_t           demand_i,       // what it lends, or leaves when it converges
    input  logic              lends_i,
    output logic              sends_o,
    output message_t          message_o,
    output cache_fill_t       fill_o,
    // A suspension for this LPE's own table
    output install_t          install_o
);

  side_e side;
  context_t place, target;
  kind_e kind;
  citation_t [1:0] values;
  logic sends, stings, installs;

  assign side = issue_i.op inside {OpStingTail, OpStoreTail, OpSuspendTail, OpReplaceTail} ?
      SideTail : SideHead;
  assign target = field_of(issue_i.target, side);

  always_comb begin
    kind   = MsgSting;
    place  = field_of(issue_i.a, side);
    values = {2{atom(TagUnset)}};
    sends  = 1'b1;
    case (issue_i.op)
      OpCons: begin
        place  = field_of({issue_i.tag, payload_t'(new_cell_i)}, SideHead);
        values = {issue_i.b, issue_i.a};
        sends  = issue_i.a.tag != TagUnset || issue_i.b.tag != TagUnset;
      end
      OpStingHead, OpStingTail: values[side] = issue_i.b;
      OpStoreHead, OpStoreTail: begin
        kind = MsgStore;
        values[side] = issue_i.b;
      end
      OpConverge: begin
        place = place_i;
        values[place_i.side] = issue_i.a;
        sends = !has_port_i;
      end
      OpSuspendHead, OpSuspendTail: begin
        kind   = place_sink_i ? MsgSuspend : offers_i ? MsgOffer : MsgInstall;
        place  = target;
        values = {issue_i.b, issue_i.a};
      end
      OpReplaceHead, OpReplaceTail: begin
        kind   = MsgReplace;
        place  = target;
        values = {issue_i.b, issue_i.a};
      end
      OpAttach: begin
        kind   = MsgAttach;
        place  = '0;
        values = {issue_i.b, issue_i.a};
      end
      OpCoax, OpSpark: begin
        kind  = issue_i.op == OpCoax ? MsgNudge : MsgSpark;
        place = deferred_field(issue_i.a);
        sends = is_deferred(issue_i.a.tag) && lends_i;
      end
      default: sends = 1'b0;
    endcase
  end

  assign stings = issue_i.op inside {OpCons, OpStingHead, OpStingTail} ||
      issue_i.op == OpConverge && !has_port_i;
  assign installs = issue_i.op inside {OpSuspendHead, OpSuspendTail} && !place_sink_i;
  assign sends_o = issue_i.acts && sends;
  assign install_o = '{
          valid: issue_i.completes && installs,
          index: new_process_i.index,
          place: target
      };

  always_comb begin
    message_o = request(kind, place);
    message_o.who = new_process_i;
    message_o.a = values[SideHead];
    message_o.b = values[SideTail];
    message_o.entry = issue_i.entry;
    message_o.demand = demand_i;
    if (is_replace(issue_i.op)) message_o.who.index = current_i;
    if (kind == MsgAttach) begin
      message_o.who.node = node_t'(issue_i.target.payload) & ~({NodeBits{1'b1}} << node_bits_i);
      message_o.who.index = index_t'(port_t'(issue_i.target.payload >> node_bits_i));
      message_o.demand = Needed;
    end
  end

  cached_t [1:0] learnt;

  always_comb begin
    for (int i = 0; i < 2; i++) begin
      learnt[i].exists = !installs;
      if (installs) begin
        learnt[i].valid   = issue_i.completes && side == side_e'(i);
        learnt[i].content = numeral(payload_t'(new_process_i.index));
      end else begin
        learnt[i].valid   = issue_i.acts && stings && values[i].tag != TagUnset;
        learnt[i].content = values[i];
      end
    end
  end

  assign fill_o = '{
          forgets: 1'b0,
          place: place,
          head: learnt[SideHead],
          tail: learnt[SideTail]
      };

endmodule
