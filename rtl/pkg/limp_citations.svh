// Citations, the tagged words that the machine computes with, and the places that they name.

localparam int NodeBits = `LIMP_NODE_BITS;
localparam int OffsetBits = `LIMP_OFFSET_BITS;
localparam int IndexBits = `LIMP_INDEX_BITS;
localparam int TagBits = 7;
localparam int PayloadBits = 32;

typedef logic [NodeBits-1:0] node_t;
typedef logic [TagBits-1:0] tag_t;
typedef logic [PayloadBits-1:0] payload_t;

// The hardware knows three tags and five ranges; the firmware names the rest.
localparam tag_t TagNumeral = 0;
localparam tag_t TagNil = 1;
// As the operand of a cons or a sting: leave that field alone.
localparam tag_t TagUnset = 2;
localparam tag_t TagFirstImmediate = 3;
// A deferred citation stands for the value of one field. Its low tag bits are {zone, side}.
localparam tag_t TagFirstDeferred = 24;
localparam tag_t TagFirstData = 32;
localparam tag_t TagFirstMutable = 56;
localparam tag_t TagFirstCode = 64;

typedef struct packed {
  tag_t     tag;
  payload_t payload;
} citation_t;

// Data and code cells have a half of the cache each. Mutable cells bypass it.
typedef enum logic [1:0] {
  ZoneData,
  ZoneCode,
  ZoneMutable,
  ZoneNone  // no cell at all
} zone_e;

typedef enum logic {
  SideHead,
  SideTail
} side_e;

typedef struct packed {
  node_t                 node;
  logic [OffsetBits-1:0] offset;
} address_t;

typedef struct packed {
  zone_e    zone;
  side_e    side;
  address_t address;
} context_t;

typedef logic [IndexBits-1:0] index_t;

typedef struct packed {
  node_t  node;
  index_t index;
} process_t;

// Not in the C++ copy.

function automatic logic is_deferred(tag_t tag);
  return tag >= TagFirstDeferred && tag < TagFirstData;
endfunction

function automatic logic cites_storage(tag_t tag);
  return tag >= TagFirstDeferred;
endfunction

function automatic zone_e zone_of(tag_t tag);
  if (tag >= TagFirstCode) return ZoneCode;
  return tag >= TagFirstMutable ? ZoneMutable : ZoneData;
endfunction

function automatic address_t as_address(payload_t payload);
  return address_t'($bits(address_t)'(64'(payload) % 2 ** $bits(address_t)));
endfunction

function automatic context_t field_of(citation_t cited, side_e side);
  return '{zone: zone_of(cited.tag), side: side, address: as_address(cited.payload)};
endfunction

function automatic citation_t defer_to(context_t place);
  return
  '{tag: TagFirstDeferred | tag_t'({place.zone, place.side}), payload: payload_t'(place.address)}
  ;
endfunction

function automatic context_t deferred_field(citation_t deferred);
  return context_t
      '($bits(context_t)'({3'(deferred.tag - TagFirstDeferred), as_address(deferred.payload)}));
endfunction

function automatic citation_t numeral(payload_t value);
  return '{tag: TagNumeral, payload: value};
endfunction

function automatic citation_t atom(tag_t tag);
  return '{tag: tag, payload: '0};
endfunction

function automatic side_e other_side(side_e side);
  return side == SideHead ? SideTail : SideHead;
endfunction

function automatic process_t as_process(payload_t payload);
  return process_t'($bits(process_t)'(payload % 2 ** $bits(process_t)));
endfunction

// The LSE that holds a cited cell.
function automatic node_t home_of(payload_t payload);
  return node_t'(payload >> OffsetBits);
endfunction

function automatic side_e deferred_side(tag_t tag);
  return (tag & tag_t'(SideTail)) != '0 ? SideTail : SideHead;
endfunction

// Exact for a tag that cites storage. It reads three bits, for a path with no time to compare.
function automatic logic defers_to_code(tag_t tag);
  return (tag & (TagFirstCode | TagFirstData)) == '0 && (tag & tag_t'({ZoneCode, SideHead})) != '0;
endfunction
