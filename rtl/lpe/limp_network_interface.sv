// An LPE's way to the network. Its units share one outbox, and at most one of them sends in a
// cycle. During a collection a cell's mark is turned round here, towards the LSE that has the cell.
module limp_network_interface
  import limp_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,
    input node_t node_i,  // read during reset
    input logic requests_cells_i,
    input interleave_t interleave_i,
    input logic marking_i,
    output up_t up_o,
    input down_t down_i,
    output logic inbox_valid_o,
    output message_t inbox_o,
    input logic inbox_take_i,
    output logic outbox_room_o,
    // The PMU
    input logic issuing_i,  // its word has the outbox, and may send
    input logic issue_sends_i,
    input message_t issued_i,
    input logic wants_cell_i,  // and may send
    output logic cell_valid_o,
    output address_t cell_o,
    input logic cell_take_i,
    // The scheduler
    input logic scheduler_sends_i,
    input message_t scheduler_sent_i,
    input logic blocking_i,  // the process that just left the PMU sends its probe now
    output logic may_interleave_o,
    // Sparks. A message is chosen by the first of each pair, since the second is known late.
    input logic may_move_i,
    input logic moves_i,
    input logic may_ask_i,
    input logic asks_i,
    input node_t asked_i,
    input message_t move_i,
    input process_t ticket_i,
    // A spark has not started, so its entry and two operands are all of its state.
    /* verilator lint_off UNUSEDSIGNAL */
    input state_t spark_i,
    /* verilator lint_on UNUSEDSIGNAL */
    // The process sink
    output logic offering_o,
    input logic offer_i,
    input process_t offered_i,
    // The tracer
    input logic mark_i,
    input citation_t cited_i,
    output logic mark_ready_o,
    output logic active_o
);

  logic reflects, marks, sends, arrives, requests, replied, granted, not_yet;
  node_t requested;
  message_t sent;

  assign reflects = marking_i && inbox_valid_o && inbox_o.kind == MsgMark;
  assign marks = outbox_room_o && (reflects || mark_i);
  assign mark_ready_o = outbox_room_o && !reflects;
  assign sends = issue_sends_i || scheduler_sends_i || moves_i || asks_i || marks || requests;
  assign arrives = down_i.valid && up_o.ready;

  always_comb begin
    sent = issuing_i ? issued_i : scheduler_sent_i;
    if (may_move_i) begin
      sent = move_i;
      sent.who = ticket_i;
      sent.entry = spark_i.pc;
      sent.a = spark_i.registers[0];
      sent.b = spark_i.registers[1];
    end else if (requests) begin
      sent = request(MsgNew, '0);
      sent.route = requested;
    end else if (may_ask_i) begin
      sent = request(MsgTicket, '0);
      sent.route = asked_i;
    end else if (marking_i) begin
      sent.kind = MsgMark;
      sent.a = reflects ? inbox_o.a : cited_i;
      sent.route = home_of(sent.a.payload);
    end
  end

  limp_cell_requester u_requester (
      .clk_i,
      .rst_ni,
      .node_i,
      .enabled_i(requests_cells_i),
      .wants_i(wants_cell_i && !cell_valid_o),
      .requests_o(requests),
      .requested_o(requested),
      .arrives_i(arrives),
      .kind_i(down_i.message.kind),
      .tag_i(down_i.message.a.tag),
      .replied_o(replied),
      .granted_o(granted)
  );

  limp_probe_window u_window (
      .clk_i,
      .rst_ni,
      .limit_i(interleave_i),
      .sends_i(sends),
      .sent_i(sent.kind),
      .blocking_i,
      .open_o(may_interleave_o),
      .arrives_i(arrives),
      .kind_i(down_i.message.kind),
      .entry_i(down_i.message.entry),
      .not_yet_o(not_yet)
  );

  limp_lpe_link u_link (
      .clk_i,
      .rst_ni,
      .marking_i,
      .up_o,
      .down_i,
      .diverts_i(replied || not_yet),
      .granted_i(granted),
      .inbox_valid_o,
      .inbox_o,
      .inbox_take_i(inbox_take_i || reflects && outbox_room_o),
      .outbox_room_o,
      .send_i(sends),
      .sent_i(sent),
      .cell_valid_o,
      .cell_o,
      .cell_take_i,
      .offering_o,
      .offer_i,
      .offered_i,
      .active_o
  );

endmodule
