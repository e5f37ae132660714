// Inside the PMU, and between it and the cache.
// Not in the C++ copy.

// One field in an LPE's cache: a value, or the index of a suspension on this LPE.
typedef struct packed {
  logic      valid;
  logic      exists;
  citation_t content;
} cached_t;

// Writes the valid ones of a cell's fields to the cache, or forgets them.
typedef struct packed {
  logic forgets;
  context_t place;
  cached_t head;
  cached_t tail;
} cache_fill_t;

// The op in the execute stage, with its operands.
typedef struct packed {
  logic      completes;  // in this cycle
  logic      acts;       // and no guard cancels it
  op_e       op;
  citation_t a;
  citation_t b;
  citation_t target;     // the cell that a suspension goes in
  tag_t      tag;
  pc_t       entry;
} issue_t;

// What a word needs before it can complete, or what the LPE can give it.
typedef struct packed {
  logic demand;  // no coax is being added to it
  logic outbox;
  logic new_cell;
  logic new_record;
  logic schedules;  // the scheduler is not acting
  logic frames;  // nor using the process table
  logic own_frame;  // the table shows the frame to return to
  logic device;
  logic urgency;
  logic overwrite;  // the collector can take what a store or a replace displaces
} resources_t;

// Why a process leaves the PMU.
typedef enum logic [2:0] {
  LeaveNot,
  LeaveBlocked,
  LeaveForCallee,  // blocked on a suspension of this LPE
  LeaveForSymbol,  // or for the answer to a replace: neither can be asked for again
  LeaveConverged,
  LeaveDetached
} leave_e;

typedef struct packed {
  logic valid;
  register_t dest;
} write_t;

// A word's three writes to the registers.
localparam int WriteResult = 0;
localparam int WriteMove0 = 1;
localparam int WriteMove1 = 2;

// A microword's test, decoded.
typedef struct packed {
  logic by_tag;  // goes if the tag is in range
  logic by_number;
  logic by_payloads;  // are equal
  logic by_citations;  // are the same
  logic by_order;
  logic by_numerals;
  logic by_sparks;
  logic is_signed;
  logic wants_numeral;
  logic indexes;
  logic jumps;  // to x
  logic returns;
  logic negate;
  logic [7:0] low;
  logic [7:0] high;
  pc_t base;  // the target, less `low` if the test indexes a table
} branch_t;

// A microword in the execute stage.
typedef struct packed {
  op_e op;
  tag_t tag;
  pc_t entry;
  logic probes;
  logic forces;
  logic peeks;
  logic splits;
  side_e side;
  logic slow;
  write_t result;
  write_t move0;
  write_t move1;
  resources_t needs;
  leave_e leave;
  logic calls;
  logic returns;
  logic guard;
  register_t call_dest;
  pc_t next;
  branch_t branch;
} decoded_t;

typedef struct packed {
  citation_t a;
  citation_t b;
  citation_t x;
  citation_t y;
  citation_t moved0;
  citation_t moved1;
} operands_t;
