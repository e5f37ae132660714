`include "limp_cover.svh"

// Makes lines of keys, with echo and erasing, and hands them out a symbol at a time. It takes keys
// only while a symbol is wanted, so pasted text is echoed after the prompt that it answers.
// The root and the console each have a line, so that neither gets what the other has left.
module limp_line_editor
  import limp_console_pkg::*;
(
    input  logic              clk_i,
    input  logic              rst_ni,
    // The reader, which may change only while the editor is idle
    input  logic              for_root_i,
    input  logic              wanted_i,
    input  logic              new_entry_i,     // drops the root's line, and one that is half typed
    output logic              idle_o,
    output logic              starved_o,       // only a key will let the reader go on
    output logic              symbol_valid_o,
    input  logic              symbol_ready_i,
    output logic [       8:0] symbol_o,
    output logic              too_long_o,      // such a line has ended; reset to go on
    // limp_typeahead
    input  logic              has_key_i,
    output logic              take_o,
    output logic              line_write_o,
    output logic [LineBits:0] line_address_o,
    output logic [       7:0] line_data_o,
    input  logic [       7:0] data_i,
    // Echo
    output logic              echo_valid_o,
    input  logic              echo_ready_i,
    output logic [       7:0] echo_o
);

  typedef enum logic [3:0] {
    Idle,
    FetchSymbol,
    Deliver,
    DeliverEnd,
    Take,
    FetchKey,
    Decode,
    Store,
    Echo,
    Erase,
    Recall,
    FetchErased,
    RubLeft,
    RubOut,
    RubLeftAgain,
    Refuse
  } state_e;

  state_e state_q, state_d;
  // For the console, and for the root: how much of a line has been typed, or once whole, read.
  logic [LineBits-1:0] position_q[2], position;
  logic [1:0] whole_q;
  logic [7:0] byte_q;
  logic overflowed_q, kills_q, ends_line, is_text, erases, finishes;

  assign position = position_q[for_root_i];
  assign ends_line = byte_q == LineFeed;
  assign erases = byte_q == Backspace || byte_q == Delete || byte_q == CtrlU;
  assign is_text = byte_q >= " " && byte_q != Delete || byte_q == Tab;
  assign finishes = state_q == Store || state_q == Deliver && symbol_ready_i;

  always_comb begin
    state_d = state_q;
    unique case (state_q)
      Idle: begin
        if (wanted_i && whole_q[for_root_i]) state_d = FetchSymbol;
        else if (starved_o && has_key_i) state_d = Take;
      end
      FetchSymbol: state_d = Deliver;
      Deliver, DeliverEnd: if (symbol_ready_i) state_d = Idle;
      Take: state_d = FetchKey;
      FetchKey: state_d = Decode;
      Decode: begin
        if (overflowed_q) state_d = ends_line ? Refuse : Idle;
        else if (ends_line || is_text && position != '1) state_d = Store;
        else if (erases) state_d = Erase;
        else state_d = byte_q == CtrlD && position == '0 ? DeliverEnd : Idle;
      end
      Store: state_d = Echo;
      Echo: if (echo_ready_i) state_d = Idle;
      Erase: state_d = position == '0 ? Idle : Recall;
      Recall: state_d = FetchErased;
      FetchErased: state_d = data_i[7:6] == 2'b10 ? Erase : RubLeft;  // a UTF-8 continuation
      RubLeft: if (echo_ready_i) state_d = RubOut;
      RubOut: if (echo_ready_i) state_d = RubLeftAgain;
      RubLeftAgain: if (echo_ready_i) state_d = kills_q ? Erase : Idle;
      default: ;
    endcase
  end

  always_ff @(posedge clk_i) begin
    state_q <= state_d;
    if (state_q == FetchSymbol || state_q == FetchKey) byte_q <= data_i;
    if (state_q == Decode) kills_q <= byte_q == CtrlU;
    if (state_q == Decode && is_text && position == '1) overflowed_q <= 1'b1;
    if (finishes || state_q == Erase && position != '0) begin
      position_q[for_root_i] <= finishes && ends_line ? '0 : position + (finishes ? 1 : '1);
    end
    if (finishes && ends_line) whole_q[for_root_i] <= state_q == Store;
    if (new_entry_i || !rst_ni) {position_q[1], whole_q[1], overflowed_q} <= '0;
    if (new_entry_i && !whole_q[0] || !rst_ni) {position_q[0], whole_q[0]} <= '0;
    if (!rst_ni) state_q <= Idle;
  end

  assign idle_o = state_q == Idle;
  assign starved_o = idle_o && wanted_i && !whole_q[for_root_i];
  assign symbol_valid_o = state_q == Deliver || state_q == DeliverEnd;
  assign symbol_o = state_q == DeliverEnd ? 9'(limp_pkg::SymbolEndOfFile) : 9'(byte_q);
  assign too_long_o = state_q == Refuse;
  assign take_o = state_q == Take;
  assign line_write_o = state_q == Store;
  assign line_address_o = {for_root_i, position};
  assign line_data_o = byte_q;
  assign echo_valid_o = state_q inside {Echo, RubLeft, RubOut, RubLeftAgain};
  // A tab shows as one space, so that erasing it is exact and columns are those of messages.
  assign echo_o = state_q == RubOut || state_q == Echo && byte_q == Tab ? " " :
                  state_q == Echo ? byte_q : Backspace;

  `LIMP_COVER(line_is_full, overflowed_q)

endmodule
