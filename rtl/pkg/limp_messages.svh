// Messages, and the links that carry them between LPEs, REs and LSEs.

typedef enum logic [4:0] {
  // From an LPE to an LSE
  MsgRsvp,
  MsgAwait,
  MsgPeek,
  MsgNudge,
  MsgRelay,
  MsgSting,
  MsgStore,
  MsgSuspend,
  MsgInstall,
  MsgOffer,
  MsgMove,
  MsgAttach,
  // Both ways
  MsgMark,
  MsgSpark,
  MsgTicket,
  // From an LSE to an LPE
  MsgHeadOf,
  MsgQueued,
  MsgCoax,
  MsgCreate,
  MsgRelease,
  MsgMarkProcess,  // an LPE sends one too, which the LSE passes on
  // To an LSE. The operand on the field's own side, a for a head and b for a tail, is the new
  // content, and the other is what the field must hold. If either is unset it does not apply.
  MsgReplace,
  MsgNew,  // both ways, under AllocateByRequest
  MsgNotYet,  // to an LPE, if interleaving is limited: the probed field has no value
  // To an LPE, for each store or replace while marking is concurrent: `a` is what the field held.
  MsgOverwritten
} kind_e;

// Going up, an RE routes on route's lowest bit and shifts its entry port in at the top. Going
// down it does the reverse. So LPE p sends with route = m, LSE m sees p bit-reversed, and the
// same value takes a response back to p.
typedef struct packed {
  demand_t   demand;
  pc_t       entry;
  citation_t b;
  citation_t a;
  process_t  who;
  context_t  place;
  kind_e     kind;
  node_t     route;
} message_t;

// A link is one up_t and one down_t. Each is a function of its sender's registers alone.
typedef struct packed {
  logic     valid;
  logic     ready;          // for down_t's message
  logic     cell_ready;     // the NEW sink
  logic     process_valid;  // the process sink
  process_t fresh_process;
  message_t message;
} up_t;

typedef struct packed {
  logic     paired;         // leads to an LSE that has cells, under AllocateByPairs
  logic     valid;
  logic     ready;          // for up_t's message
  logic     process_ready;
  logic     cell_valid;
  address_t fresh_cell;
  message_t message;
} down_t;

// Not in the C++ copy.

localparam context_t NoField = '{zone: ZoneNone, side: SideHead, address: '0};

// In place of a field, for a symbol or a replace's answer, which cannot be asked for again.
localparam context_t OneShot = NoField;

function automatic logic comes_once(zone_e awaited);
  return awaited == OneShot.zone;
endfunction

// Under a limit on interleaving, a MsgHeadOf's `entry` says why it was sent.
localparam pc_t DirectReply = 1;  // the probe has just arrived
localparam pc_t WakeUp = 0;  // a wait has ended

function automatic logic is_direct_reply(pc_t entry);
  return (entry & DirectReply) != '0;
endfunction

// The `a` of a reply to MsgNew or MsgTicket: a cell's address or a free record, if there was one.
localparam citation_t Refusal = '{tag: TagNil, payload: '0};

function automatic citation_t grant(payload_t granted);
  return numeral(granted);
endfunction

function automatic logic is_grant(tag_t tag);
  return tag == TagNumeral;
endfunction

// A message to the LSE that holds a field.
function automatic message_t request(kind_e kind, context_t place);
  message_t message;
  message = '0;
  message.kind = kind;
  message.place = place;
  message.route = place.address.node;
  return message;
endfunction

// The route from any LSE down to an LPE.
function automatic node_t route_to_lpe(node_t node);
  node_t route;
  for (int i = 0; i < NodeBits; i++) route[i] = node[NodeBits-1-i];
  return route;
endfunction
