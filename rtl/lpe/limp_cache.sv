// An LPE's direct-mapped cache of fields. A field that exists never changes, so nothing keeps
// caches coherent; a collection lets cells be reused, so it empties each line once, in a cycle when
// there is nothing to learn. What is learnt once it has begun is of cells that it keeps.
module limp_cache
  import limp_pkg::*;
#(
    parameter int CacheBits = 11
) (
    input logic clk_i,
    input logic rst_ni,
    input logic flush_i,
    output logic flushing_o,
    // Both fields of a cell, by side, from the next cycle until the next read
    input logic read_i,
    input citation_t cell_i,  // the cell, or a deferred citation of one of its fields
    input context_t place_i,  // the same cell, while the fields are looked at
    output cached_t [1:0] fields_o,
    output logic garbled_o,  // the line was written as it was read, and neither field is valid
    input logic may_fill_i,  // known sooner than fill_i
    input cache_fill_t fill_i
);

  // Code has a half to itself, or the stream of fresh data would keep evicting it.
  localparam int HalfBits = CacheBits - 1;
  localparam int KeyBits = $bits(address_t) - HalfBits;

  typedef logic [CacheBits-1:0] line_t;
  typedef logic [KeyBits-1:0] key_t;
  typedef struct packed {
    key_t    key;
    cached_t field;
  } entry_t;

  // A line holds both sides of a cell, so these ignore the side.
  /* verilator lint_off UNUSEDSIGNAL */

  // All LSEs hand out like offsets at the same time, so the node spreads them from the top.
  function automatic line_t line_of(context_t cited);
    logic [HalfBits+NodeBits-1:0] spread;
    spread = {route_to_lpe(cited.address.node), HalfBits'(0)} >> NodeBits;
    return {cited.zone == ZoneCode, cited.address.offset[HalfBits-1:0] ^ spread[HalfBits-1:0]};
  endfunction

  function automatic key_t key_of(context_t cited);
    return key_t'(cited.address >> HalfBits);
  endfunction

  /* verilator lint_on UNUSEDSIGNAL */

  function automatic logic is_cached(zone_e zone);
    return zone inside {ZoneData, ZoneCode};
  endfunction

  line_t flush_line_q, read_line, read_line_q, fill_line, fill_line_q;
  context_t read_place;
  logic [1:0] writes;
  logic wrote_q;
  cached_t [1:0] filled;

  // These are ready long before the RAM is, which synthesis sees only if they are kept.
  (* keep *) key_t key;
  (* keep *) logic usable;
  logic flushing_q, empties;

  assign flushing_o = flushing_q;
  assign empties = flushing_q && !may_fill_i;
  assign key = key_of(place_i);
  assign usable = is_cached(place_i.zone) && !garbled_o;
  assign filled = {fill_i.tail, fill_i.head};

  // A line depends only on whether the cell is code, and what is no cell may read any line.
  always_comb begin
    read_place = field_of(cell_i, SideHead);
    if (defers_to_code(cell_i.tag)) read_place.zone = ZoneCode;
  end

  assign read_line = line_of(read_place);
  assign fill_line = empties ? flush_line_q : line_of(fill_i.place);
  assign garbled_o = wrote_q && read_line_q == fill_line_q;

  always_ff @(posedge clk_i) begin
    if (read_i) begin
      read_line_q <= read_line;
      fill_line_q <= fill_line;
      wrote_q <= writes != '0;
    end
    if (empties) begin
      flush_line_q <= flush_line_q + 1'b1;
      flushing_q   <= flush_line_q != '1;
    end
    if (!rst_ni || flush_i) begin
      flush_line_q <= '0;
      flushing_q   <= 1'b1;
    end
  end

  for (genvar side = 0; side < 2; side++) begin : gen_sides
    entry_t found, entry;

    assign writes[side] = empties || filled[side].valid && is_cached(fill_i.place.zone);

    always_comb begin
      entry = '{key: key_of(fill_i.place), field: filled[side]};
      entry.field.valid = !empties && !fill_i.forgets;
    end

    limp_ram #(
        .data_t(entry_t),
        .AddressBits(CacheBits)
    ) u_lines (
        .clk_i,
        .read_i,
        .read_address_i(read_line),
        .read_data_o(found),
        .write_i(writes[side]),
        .write_address_i(fill_line),
        .write_data_i(entry)
    );

    always_comb begin
      fields_o[side] = found.field;
      fields_o[side].valid &= usable && found.key == key;
    end
  end

endmodule
