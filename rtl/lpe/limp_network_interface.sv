// An LPE's way to the network. Its units share one outbox, and at most one of them sends in a
// cycle. A cell's mark is turned round here, towards the LSE that has the cell.
module limp_network_interface
  import limp_pkg::*;
#(
    parameter int QueueDepth = 4
) (
    input logic clk_i,
    input logic rst_ni,
    input node_t node_i,  // read during reset
    input logic requests_cells_i,
    input interleave_t interleave_i,
    input logic flush_i,  // the sinks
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
    input logic overwrites_i,  // a field, while marking is concurrent
    output logic may_overwrite_o,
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
    input logic may_ask_i,  // if no mark is waiting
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
    // Marks
    input logic mark_i,
    input marked_t marked_i,
    output logic mark_ready_o,
    input logic may_mark_i,  // neither the PMU nor the scheduler will send
    output logic has_marks_o,
    output logic backed_up_o,
    output logic active_o
);

  logic
      offers_mark,
      marks,
      takes_mark,
      marks_full,
      sends,
      arrives,
      requests,
      replied,
      granted,
      not_yet;
  node_t requested;
  message_t sent;
  marked_t mark;
  process_t marked_who;

  assign offers_mark = has_marks_o && may_mark_i;
  assign marks = offers_mark && outbox_room_o && !requests;
  assign marked_who = as_process(payload_t'(mark.payload));
  assign sends = issue_sends_i || scheduler_sends_i || moves_i || asks_i || marks || requests;
  assign arrives = down_i.valid && up_o.ready;

  // A field that a kind does not use is left as it falls, which saves a gate for each bit.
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
    end else if (offers_mark) begin
      sent.kind = mark.is_process ? MsgMarkProcess : MsgMark;
      sent.place = '0;
      sent.a = '{tag: mark.tag, payload: payload_t'(mark.payload)};
      sent.who = marked_who;
      sent.route = mark.is_process ? marked_who.node : home_of(sent.a.payload);
    end else if (may_ask_i) begin
      sent.kind  = MsgTicket;
      sent.place = '0;
      sent.route = asked_i;
    end
  end

  limp_mark_queue #(
      .QueueDepth(QueueDepth)
  ) u_marks (
      .clk_i,
      .rst_ni,
      .arrives_i(arrives),
      .kind_i(down_i.message.kind),
      .cited_i(down_i.message.a),
      .takes_o(takes_mark),
      .full_o(marks_full),
      .mark_i,
      .marked_i,
      .mark_ready_o,
      .overwrites_i,
      .may_overwrite_o,
      .valid_o(has_marks_o),
      .head_o(mark),
      .take_i(marks),
      .backed_up_o
  );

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
      .flush_i,
      .up_o,
      .down_i,
      .diverts_i(replied || not_yet || takes_mark),
      .granted_i(granted),
      .refuses_i(marks_full),
      .inbox_valid_o,
      .inbox_o,
      .inbox_take_i,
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
