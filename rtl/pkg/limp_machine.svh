// The wires that reach every element: its settings, its status, and the supervisor's control.

// Port p of the machine is port p / N of LPE p % N, and its process is the record of that index.
// The root process has port 0.
localparam int PortBits = 4;
typedef logic [PortBits-1:0] port_t;

// Where an LPE's new cells come from.
typedef enum logic [1:0] {
  AllocateBySink,
  AllocateByRequest,  // a round trip to each LSE in turn
  AllocateByPairs  // the sink, from one LSE while that has any
} allocation_e;

localparam int ReservedBits = 15;
localparam int InterleaveBits = 8;
typedef logic [InterleaveBits-1:0] interleave_t;

// Steady from reset on.
typedef struct packed {
  logic [OffsetBits:0] cells;      // in each LSE
  logic [IndexBits:0]  processes;  // records in each LPE

  logic               poll;              // wait by polling, not in a queue
  logic               place_sink;        // place suspensions by the process sink, not locally
  logic               forks;             // let strict primitives spark an operand
  logic               lookahead;         // idle LPEs compute suspensions ahead of need
  logic               sergeant;          // a probe of one field lends demand to the other
  logic               speculative_cons;  // a new suspension is lent demand at once
  logic [3:0]         node_bits;         // log2 of the number of nodes
  logic [PortBits:0]  ports;             // of each LPE: at least one
  logic [IndexBits:0] first_processes;   // records in the first LPE, in place of `processes`

  allocation_e allocation;
  interleave_t interleave;  // the most processes of an LPE that run or are probing; 0 for any

  // The first LSE keeps back so many cells from its first sweep, and microwords cite them as
  // constants. Like any others they are freed by a collection that does not reach them.
  logic [ReservedBits-1:0] reserved;
} config_t;

// Every element drives one from its registers. The supervisor reads the OR of them all.
typedef struct packed {
  logic       busy;              // holds a message, or has work to do
  logic       progress;          // something happened that a poll may find
  logic       has_cells;         // an LSE has a free cell, or its sweep may find one
  logic       roomy;             // the last collection left an LSE room to go on
  logic       wants_cells;       // an LPE is stalled for a cell
  logic       wants_processes;   // an LPE is stalled for a record, and its sweep has ended
  logic       out_of_processes;  // and the collection left it no room
  logic       idle;              // some LPE has offered to take work
  logic       speculating;       // a process runs on demand that is not urgent
  logic       crowded;           // more of an LSE is used than speculation's share
  logic       half_full;         // an LSE or LPE is half way there, perhaps with garbage
  logic       wants_review;      // a store should be collected before it runs out
  logic       listening;         // a process waits for a symbol
  logic       halted;            // the root process has converged
  logic [7:0] result;            // on this value
  logic       pressing;          // a Needed process has run lately
  logic       wary;              // a process has run OpStopGuessing
  logic       polling;           // a process waits for progress
  logic       tracing;           // something has been marked and not yet traced
  logic       sweeping;
  logic       backed_up;         // an LPE has many marks to pass on
  logic       has_suspects;      // of exhausting a store: see weighing_t
  logic       has_raced;         // the suspect that is being weighed has run on urgent demand
  logic       holds_back;        // an LPE has refused a record to an urgent process, for its depth
} status_t;

typedef enum logic [1:0] {
  PhaseRun,
  PhaseDrain,  // the PMUs stop and the network empties
  PhaseMark    // marking begins, and the sinks drop what they hold
} phase_e;

// When a store is exhausted, a further collection finds the process that holds the most of it. The
// suspects are those that have started and are not Needed.
typedef struct packed {
  logic  weighs;      // this is that collection
  logic  sets_aside;  // suspects are not traced yet
  node_t turn;        // modulo the number of nodes
  logic  releases;    // for a cycle: the LPE whose turn it is traces one suspect
  logic  heaviest;    // for a cycle: that one has led to more than any before it
  logic  forsakes;    // this is the collection after it, and the heaviest is given up
} weighing_t;

// From the supervisor to every LPE and LSE.
typedef struct packed {
  phase_e phase;
  logic progress;
  logic idle;
  logic crowded;
  logic pressing;
  logic wary;
  // Marking goes on beside the program, from PhaseMark until this falls. Otherwise it is thorough,
  // and lasts as long as PhaseMark.
  logic concurrent;
  logic holds_marks;  // no LSE traces a cell
  logic lenient;  // nothing else could go on, so such refusals stop until the next collection
  weighing_t weighing;
} control_t;

typedef enum logic [2:0] {
  OutcomeRunning,
  OutcomeHalted,
  OutcomeStuck,
  OutcomeOutOfCells,
  OutcomeOutOfProcesses
} outcome_e;
