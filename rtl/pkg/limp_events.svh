// Events, for counters outside the elements. A flag is high for one cycle an occurrence.

// Why a PMU that holds a process completes no microword in a cycle.
typedef enum logic [3:0] {
  StallNone,
  StallJump,  // the pipeline refills after a jump, a return or a switch of process
  StallProbe,  // the last probe missed, or found a deferred citation
  StallYield,  // the process is giving up the PMU
  StallSlowOp,
  StallOutbox,
  StallNewCell,
  StallNewRecord,
  StallTable,  // the scheduler has the process table's ports, or the process's demand
  StallDevice
} stall_e;

typedef struct packed {
  logic     busy;          // the PMU holds a process
  logic     executed;      // a microword completed
  logic     marked;        // the collector found a live record
  logic     blocked;       // a process began to wait for an answer from an LSE
  logic     answered;      // and one came; a thorough collection ends all such waits
  logic     called;        // a process coaxed a suspension of this LPE directly
  logic     converged;
  // With `busy`, and otherwise zero
  stall_e   stall;
  pc_t      pc;            // of the word that completed, or is next to
  // With `executed`, and otherwise zero
  logic     speculative;   // the process's demand was finite
  context_t place;         // its context
  logic     probed;        // the word looked at probed_place
  logic     probed_both;   // and at the other field of that cell
  logic     consed;        // or made that cell
  logic     entered;       // it saved a call frame
  logic     returned;      // or restored one
  context_t probed_place;  // or else the field that it stung, stored or suspended in, if any
  // In any cycle
  logic     starved;       // a process has asked for a cell or a record, and there is none yet
  logic     forsook;       // the collector gave up the process whose context is `probed_place`
} lpe_events_t;

typedef struct packed {
  logic allocated;  // a fresh cell left for the NEW sink
  logic inhibited;  // a sting found that its field exists
  logic marked;  // the collector found a live cell
  address_t fresh_cell;  // with `allocated`, and otherwise zero
} lse_events_t;
