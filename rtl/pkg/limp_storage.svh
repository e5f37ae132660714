// What an LSE keeps of a cell, and how a store stands.
// Not in the C++ copy.

typedef struct packed {
  logic sweeping;
  logic exhausted;  // nothing is free, and no sweep is under way
  logic has_room;   // what the last collection found leaves enough to go on
  logic is_due;     // for a collection: half of what that left is used
  logic has_grown;  // the same of speculation's share, if that left a quarter of it
  logic crowded;    // more is used than speculation's share
} stock_t;

// Until a field exists, the tag of its content says what the payload is.
localparam tag_t TagVacant = TagUnset;  // the demand of the probes that came too early
localparam tag_t TagSuspension = TagNumeral;  // the process that will compute it
localparam tag_t TagUntracedSuspension = TagNil;  // one that a collection may have reclaimed

typedef struct packed {
  logic      exists;
  citation_t content;
  logic      needed;   // a Needed probe has coaxed the suspension
  logic      awaited;
  process_t  waiter;   // the latest; each waiter holds a link to the one before it
} field_t;

// A message has up to four consequences, one a step. A sting's or a mark's steps are the sides,
// and a mark's last two are for their waiters.
typedef logic [1:0] step_t;
localparam step_t StepReply = 0;
localparam step_t StepCoax = 1;  // to the suspension in the probed field
localparam step_t StepSergeant = 2;  // to the one in the other field
localparam step_t StepBarrier = 3;  // for the collector: the content or waiter that is displaced
localparam step_t StepStart = 0;  // to a suspension that has just been put in a field
localparam step_t StepRelease = 1;  // to its maker, if the process sink gave it another record
