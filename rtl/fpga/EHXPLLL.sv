// The part of an ECP5's PLL that limp_pll uses. Yosys takes only the declaration, since its own
// has no parameters under the slang front end. The body is a model for a simulator without delays:
// it can only double, and each edge of CLKI makes a pulse of no width on CLKOP.
(* blackbox *)
module EHXPLLL #(
    parameter int CLKI_DIV = 1,
    parameter int CLKFB_DIV = 1,
    parameter int CLKOP_DIV = 8,
    parameter int CLKOP_CPHASE = 0,
    parameter string CLKOP_ENABLE = "ENABLED",
    parameter string FEEDBK_PATH = "CLKOP"
) (
    input  logic CLKI,
    input  logic RST,
    input  logic STDBY,
    // The model closes no loop and shifts no phase.
    /* verilator lint_off UNUSEDSIGNAL */
    input  logic CLKFB,
    input  logic PLLWAKESYNC,
    input  logic ENCLKOP,
    input  logic PHASESEL0,
    input  logic PHASESEL1,
    input  logic PHASEDIR,
    input  logic PHASESTEP,
    input  logic PHASELOADREG,
    /* verilator lint_on UNUSEDSIGNAL */
    output logic CLKOP,
    output logic LOCK
);

`ifndef SYNTHESIS
  localparam int InputMhz = 25;
  localparam int OscillatorMhz = InputMhz * CLKFB_DIV * CLKOP_DIV / CLKI_DIV;
  localparam int LockCycles = 16;

  initial begin
    if (CLKFB_DIV != 2 * CLKI_DIV || FEEDBK_PATH != "CLKOP" || CLKOP_ENABLE != "ENABLED") begin
      $fatal(1, "this model of EHXPLLL can only double its input, on CLKOP");
    end
    if (OscillatorMhz < 400 || OscillatorMhz > 800 || CLKOP_CPHASE >= CLKOP_DIV) begin
      $fatal(1, "the oscillator must run at 400 to 800 MHz, and the phase be under a period");
    end
  end

  logic level_q;
  logic [LockCycles-1:0] locked_q;

  initial {level_q, locked_q} = '0;

  assign CLKOP = CLKI != level_q;
  assign LOCK  = locked_q[LockCycles-1];

  always @(posedge CLKOP) begin
    level_q  <= !level_q;
    locked_q <= RST || STDBY ? '0 : {locked_q[LockCycles-2:0], 1'b1};
  end
`endif

endmodule
