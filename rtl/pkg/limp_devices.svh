// The byte streams between an LPE and the host.

// An input symbol is a byte or one of these.
localparam int SymbolEndOfFile = 256;
localparam int SymbolEndOfInput = 257;

typedef enum logic [1:0] {
  ChannelOutput,
  ChannelDiagnostic,
  ChannelSignal,  // each byte is a signal_e
  ChannelRequest  // asks for one symbol, which may come at any later time
} channel_e;

typedef enum logic [7:0] {
  SignalEvaluationBegins,
  SignalIncomplete,  // the syntax error just reported is that the text ends too soon
  SignalAssigned,  // in a session: a command has assigned a name
  SignalReady  // in a session: the next entry is awaited
} signal_e;

typedef struct packed {
  logic       valid;
  logic       ready;   // for device_out_t's byte
  port_t      port;
  logic [8:0] symbol;
} device_in_t;

typedef struct packed {
  logic       valid;
  logic       ready;    // for device_in_t's symbol
  port_t      port;
  channel_e   channel;
  logic [7:0] data;
} device_out_t;
