`include "limp_cover.svh"

// An LPE's ports: byte streams that share one buffered channel each way. Port i belongs to the
// process in record i, so the first records are set aside at boot, and are the collector's roots.
module limp_device_port
  import limp_pkg::*;
(
    input  logic                     clk_i,
    input  logic                     rst_ni,
    input  device_in_t               device_i,
    output device_out_t              device_o,
    // Boot. The first node starts the root process.
    input  logic                     is_first_i,
    input  logic        [PortBits:0] ports_i,
    // Only the assertions read it.
    /* verilator lint_off UNUSEDSIGNAL */
    input  logic        [       3:0] node_bits_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input  logic                     may_boot_i,        // the cache is clean, and a record is free
    output logic                     reserves_o,
    output logic                     booted_o,
    // The running process. Only its op and the low bits of its operands matter.
    input  index_t                   current_i,
    output logic                     has_port_o,
    /* verilator lint_off UNUSEDSIGNAL */
    input  issue_t                   issue_i,
    /* verilator lint_on UNUSEDSIGNAL */
    output logic                     room_o,
    // The scheduler, which gets the root's creation and each symbol as a message
    input  logic                     created_i,
    input  index_t                   subject_i,
    output logic                     message_valid_o,
    output message_t                 message_o,
    input  logic                     message_taken_i,
    // The collector
    input  logic                     marking_begins_i,
    output logic                     visit_o,
    input  logic                     visit_ready_i,
    output index_t                   visited_o,
    output logic                     vacant_o,          // the port visited has no process
    // Status
    output logic                     listening_o,
    output logic                     halted_o,
    output logic        [       7:0] result_o,
    output logic                     busy_o
);

  typedef logic [PortBits:0] count_t;

  typedef struct packed {
    port_t      port;
    logic [8:0] symbol;
  } received_t;

  typedef struct packed {
    port_t      port;
    channel_e   channel;
    logic [7:0] data;
  } sent_t;

  logic [2**PortBits-1:0] attached_q, listening_q;
  count_t counted_q;  // ports reserved so far; later, visited so far in this collection
  logic reserved_q, halted_q, gets, puts, ends;
  logic input_valid, input_full, output_valid, output_full;
  logic [1:0] unused_almost_full;
  port_t port;
  received_t received;
  sent_t sent;
  channel_e channel;
  logic booted_q;
  logic [7:0] result_q;

  assign booted_o = booted_q;
  assign result_o = result_q;
  assign port = port_t'(current_i);
  assign channel = issue_i.op == OpGet ? ChannelRequest : channel_e'(issue_i.a.payload[1:0]);
  assign has_port_o = current_i < index_t'(ports_i);
  assign gets = issue_i.completes && issue_i.op == OpGet;
  assign puts = issue_i.completes && issue_i.op == OpPut;
  assign ends = issue_i.completes && issue_i.op == OpConverge && has_port_o;
  assign reserves_o = !reserved_q && may_boot_i && counted_q != ports_i;
  assign visit_o = booted_q && counted_q != ports_i;
  assign visited_o = index_t'(counted_q);
  assign vacant_o = !attached_q[port_t'(counted_q)];

  always_ff @(posedge clk_i) begin
    if (reserves_o || visit_o && visit_ready_i) counted_q <= counted_q + 1'b1;
    if (counted_q == ports_i) reserved_q <= 1'b1;
    if (reserved_q && (!is_first_i || message_taken_i)) booted_q <= 1'b1;
    if (marking_begins_i) counted_q <= '0;
    if (created_i && subject_i < index_t'(ports_i)) attached_q[port_t'(subject_i)] <= 1'b1;
    if (ends) attached_q[port] <= 1'b0;
    if (booted_q && message_taken_i) listening_q[received.port] <= 1'b0;
    if (gets) listening_q[port] <= 1'b1;
    if (ends && is_first_i && port == '0) begin
      halted_q <= 1'b1;
      result_q <= issue_i.a.payload[7:0];
    end
    if (!rst_ni) begin
      {attached_q, listening_q, counted_q, reserved_q, booted_q, halted_q, result_q} <= '0;
    end
  end

  limp_fifo #(
      .data_t(received_t)
  ) u_input (
      .clk_i,
      .rst_ni,
      .clear_i(1'b0),
      .push_i(device_i.valid),
      .data_i({device_i.port, device_i.symbol}),
      .full_o(input_full),
      .almost_full_o(unused_almost_full[0]),
      .pop_i(booted_q && message_taken_i),
      .valid_o(input_valid),
      .data_o(received)
  );

  limp_fifo #(
      .data_t(sent_t)
  ) u_output (
      .clk_i,
      .rst_ni,
      .clear_i(1'b0),
      .push_i(gets || puts),
      .data_i({port, channel, issue_i.b.payload[7:0]}),
      .full_o(output_full),
      .almost_full_o(unused_almost_full[1]),
      .pop_i(device_i.ready),
      .valid_o(output_valid),
      .data_o(sent)
  );

  always_comb begin
    if (booted_q) begin
      message_o = request(MsgHeadOf, OneShot);
      message_o.who.index = index_t'(received.port);
      message_o.a = numeral(payload_t'(received.symbol));
    end else begin
      message_o = request(MsgCreate, '0);
      message_o.entry = PcBoot;
      message_o.demand = Needed;
    end
  end

  assign message_valid_o = booted_q ? input_valid : reserved_q && is_first_i;
  // Once the root has ended the output must drain, though another process writes for ever.
  assign room_o = !output_full && !halted_q;
  assign device_o = '{
          valid: output_valid,
          ready: !input_full,
          port: sent.port,
          channel: sent.channel,
          data: sent.data
      };
  assign listening_o = listening_q != '0;
  assign halted_o = halted_q && !output_valid;
  assign busy_o = !booted_q || output_valid || visit_o;

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    if (rst_ni) begin
      assert (has_port_o || !(gets || puts))
      else $error("a process with no port used a device");
      assert (!(issue_i.completes && issue_i.op == OpAttach) ||
              issue_i.target.payload >> node_bits_i < payload_t'(ports_i))
      else $error("a process was attached to a port that is not there");
      assert (!(created_i && subject_i < index_t'(ports_i)) || !attached_q[port_t'(subject_i)])
      else $error("a port was given a second process");
      assert (!(booted_q && input_valid) || listening_q[received.port])
      else $error("a symbol came that no process had asked for");
    end
  end
`endif

  `LIMP_COVER(device_input_is_full, input_full)
  `LIMP_COVER(device_output_is_full, output_full)

endmodule
