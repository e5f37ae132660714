// A LiMP that boots from ROM into Daisy at a serial terminal. It uses no vendor's primitive.
module limp_computer
  import limp_pkg::*;
#(
    parameter int ClockHz = 50_000_000,
    parameter int Baud = 115_200,  // 8N1, with XON/XOFF
    // As for limp_top
    parameter int Nodes = 1,
    parameter int CellBits = 10,
    parameter int ProcessBits = 9,
    parameter int FirstProcessBits = ProcessBits,
    parameter int CacheBits = 9,
    parameter string WordsFile = "words.hex",
    parameter string TextFile = "text.hex"
) (
    input  logic       clk_i,
    input  logic       rst_ni,  // synchronous; hold for 2 cycles or more
    input  logic       rx_i,
    output logic       tx_o,
    output logic [7:0] leds_o   // docs/guide/console.md lists them
);

  localparam int Divisor = (ClockHz + Baud / 2) / Baud;
  localparam int BusyLeds = 4;
  localparam int PortsOfLpe = (limp_console_pkg::TerminalPorts + Nodes - 1) / Nodes;

  // The defaults of `limp run`
  localparam logic [31:0] Seed = 1;
  localparam config_t Config = '{
      cells: (OffsetBits + 1)'(2 ** CellBits),
      processes: (IndexBits + 1)'(2 ** ProcessBits),
      first_processes: (IndexBits + 1)'(2 ** FirstProcessBits),
      poll: 1'b0,
      place_sink: 1'b0,
      forks: Nodes > 1,
      lookahead: Nodes > 1,
      sergeant: 1'b0,
      speculative_cons: 1'b0,
      node_bits: 4'($clog2(Nodes)),
      ports: (PortBits + 1)'(PortsOfLpe),
      allocation: AllocateBySink,
      interleave: '0,
      reserved: '0
  };

  logic rx_valid, rx_garbled, rx_break, rx_busy, tx_valid, tx_ready, machine_rst_n, forgot;
  logic [7:0] rx_data, tx_data;
  device_in_t to_machine[Nodes];
  device_out_t from_machine[Nodes];
  outcome_e outcome;
  phase_e phase;
  // Of all the events, the LEDs show only `busy`.
  /* verilator lint_off UNUSEDSIGNAL */
  lpe_events_t lpe_events[Nodes];
  /* verilator lint_on UNUSEDSIGNAL */
  lse_events_t unused_lse_events[Nodes];
  logic [7:0] unused_result;
  logic unused_asleep;
  logic [BusyLeds-1:0] busy;

  limp_uart_rx #(
      .Divisor(Divisor)
  ) u_rx (
      .clk_i,
      .rst_ni,
      .rx_i,
      .valid_o(rx_valid),
      .garbled_o(rx_garbled),
      .break_o(rx_break),
      .data_o(rx_data),
      .busy_o(rx_busy)
  );

  limp_uart_tx #(
      .Divisor(Divisor)
  ) u_tx (
      .clk_i,
      .rst_ni,
      .valid_i(tx_valid),
      .ready_o(tx_ready),
      .data_i (tx_data),
      .tx_o
  );

  // Silence, and the LEDs' period, are counted in bits' times: 84 ms and 21 ms by default.
  limp_console #(
      .Nodes(Nodes),
      .SilenceBits($clog2(Divisor) + 13)
  ) u_console (
      .clk_i,
      .rst_ni,
      .rx_valid_i(rx_valid),
      .rx_garbled_i(rx_garbled),
      .rx_break_i(rx_break),
      .rx_data_i(rx_data),
      .tx_valid_o(tx_valid),
      .tx_ready_i(tx_ready),
      .tx_data_o(tx_data),
      .machine_rst_no(machine_rst_n),
      .outcome_i(outcome),
      .device_i(from_machine),
      .device_o(to_machine),
      .forgot_o(forgot)
  );

  limp_top #(
      .Nodes(Nodes),
      .CellBits(CellBits),
      .ProcessBits(ProcessBits),
      .FirstProcessBits(FirstProcessBits),
      .CacheBits(CacheBits),
      .Shortcuts(Nodes < 4),  // four nodes leave no room for them
      .Concurrent(Nodes < 4),  // nor for this
      .WordsFile(WordsFile),
      .TextFile(TextFile)
  ) u_machine (
      .clk_i,
      .rst_ni(machine_rst_n),
      .config_i(Config),
      .seed_i(Seed),
      .load_i('0),
      .device_i(to_machine),
      .device_o(from_machine),
      .asleep_o(unused_asleep),
      .outcome_o(outcome),
      .result_o(unused_result),
      .phase_o(phase),
      .lpe_events_o(lpe_events),
      .lse_events_o(unused_lse_events)
  );

  always_comb begin
    busy = '0;
    for (int n = 0; n < Nodes; n++) busy[n%BusyLeds] |= lpe_events[n].busy;
  end

  limp_activity_leds #(
      .PeriodBits($clog2(Divisor) + 11)
  ) u_leds (
      .clk_i,
      .rst_ni,
      .events_i({forgot, !tx_ready, rx_busy, phase == PhaseMark, busy}),
      .leds_o
  );

endmodule
