// The scheduler's actions, and its ports. A struct's fields are all known at the same point of a
// cycle, since Verilator orders logic by whole variables and would otherwise see a loop.
// Not in the C++ copy.

// What an LPE takes from config_t during reset.
typedef struct packed {
  node_t              node;
  logic [IndexBits:0] records;
  logic [3:0]         node_bits;
  logic [PortBits:0]  ports;
  interleave_t        interleave;
  logic               poll;
  logic               place_sink;
  logic               forks;
  logic               lookahead;
  logic               speculative_cons;
  logic               requests_cells;
} lpe_settings_t;

// control_t a cycle later, with its phase decoded.
typedef struct packed {
  logic open;  // the PMU may run
  logic flushes;  // the sinks
  logic marking;
  logic marking_begins;
  logic was_marking;
  logic concurrent;  // marking is, and otherwise it is thorough
  logic colour;  // of the latest collection
  weighing_t weighing;
  logic lenient;
  logic progress;
  logic idle;
  logic crowded;
  logic pressing;
  logic wary;
} lpe_control_t;

// What the scheduler attends to in a cycle.
typedef enum logic [3:0] {
  ActionNone,
  ActionBlock,     // the running process waits for a field
  ActionCall,      // or for a suspension of this LPE, which takes its place if it can
  ActionListen,    // or for a symbol from its port, or the answer to a replace
  ActionDetach,
  ActionEnd,       // it has converged, and has no caller here
  ActionDispatch,  // the head of the run queue has its turn
  ActionMessage,
  ActionSpark,     // the oldest spark moves to an idle LPE, or starts here
  ActionRequeue    // the tracer takes up a process
} action_e;

// An action, or its message, decoded for the cycle that acts on it. At most one bit is set.
typedef struct packed {
  logic block;
  logic call;
  logic listen;
  logic detach;
  logic dispatch;
  logic spark;
  logic requeue;
  logic create;
  logic coax;
  logic answer;
  logic offer;  // MsgSpark
  logic queued;
  logic frees;  // MsgRelease
  logic ticket;
} act_t;

// The process in the PMU. Once it wants to leave, all this holds until it has left.
typedef struct packed {
  logic     running;
  logic     converging;  // its last word is in the execute stage
  leave_e   leave;
  logic     peeks;       // its last probe only peeked
  index_t   callee;      // with LeaveForCallee
  context_t probed;
} occupant_t;

// What this cycle's microword does to the running process's schedule.
typedef struct packed {
  demand_t remaining;
  logic    spends_all;  // `remaining` is zero, if the demand was not
  logic    calls;
  logic    returns;
  logic young;  // the frame below the one that it returns to
  logic polls;
  logic ends_poll;
} charge_t;

// From the scheduler to the PMU. It loads a record, and says in the next cycle whether that runs.
typedef struct packed {
  logic yields;    // the running process is to give up the PMU
  logic left;      // the scheduler has seen to its leaving
  logic loads;
  logic runs;
  logic answered;  // the process just loaded has an answer
  logic delivers;  // that is not a peek's "not yet"
  logic settles;   // and is not to be followed
} handover_t;

// What the scheduler's last stage keeps from the PMU.
typedef struct packed {
  logic schedules;
  logic frames;  // it writes the process table, or frees a record
  logic demand;  // it may add to the running process's
} holds_t;

// The scheduler's use of the process table.
typedef struct packed {
  logic   reads;        // a record to run as it is chosen, or a spark to move a cycle later
  logic   reads_spark;
  logic   saves;        // the current process
  logic   ends;         // whose record falls free
  index_t read_index;
} table_use_t;

// A suspension that the PMU makes in this LPE's own table.
typedef struct packed {
  logic     valid;
  index_t   index;
  context_t place;
} install_t;

// From the spark pool to the scheduler.
typedef struct packed {
  logic        room;
  logic        may_move;   // the oldest, to an idle LPE
  logic        may_start;  // or here
  spark_slot_t new_slot;
  spark_slot_t old_slot;
  index_t      oldest;     // or the newest, if that is to start here
} spark_stock_t;

// And back.
typedef struct packed {
  logic push;
  logic is_meant;  // a process has sparked it, or one that is here as a guess
  logic counts;  // it is not the resolver's, which is soon done and so is no reason not to fork
  logic withdraw;  // a spark was taken up before its turn
  logic taking;  // the oldest, and perhaps the ticket, until `pop`
  logic pop;
  logic found;  // it was still a spark
  logic moves;  // it goes to an idle LPE
  spark_slot_t withdrawn;
} spark_change_t;

// From the tracer, which borrows the PMU's ports, to the scheduler.
typedef struct packed {
  logic   claims;    // no process may take the PMU, or keep it
  logic   busy;      // the process table's output is the tracer's
  logic   wants;     // to begin on a record, if the PMU is vacant and claimed or unwanted
  logic   is_frame;
  index_t index;
  logic   holds;     // the scheduler, whose last schedule it is reading
  logic   releases;  // a suspect is to be dispatched
  logic   forsakes;
  index_t forsaken;
} tracer_use_t;

// And back. The middle three are of an action's last cycle.
typedef struct packed {
  logic starts;
  logic traces;  // the process is still to be traced
  logic suspects;  // and is a suspect
  logic summons;  // the subject is to be traced next, since it cannot run until then
  logic crowd;  // the run queue is not empty
} trace_order_t;

typedef struct packed {
  logic busy;          // an action is under way
  logic has_work;      // in the run queue
  logic loads_needed;  // the process that may now take the PMU is known to be Needed
  logic asked;         // the one whose block is acted on has sent its probe already
  logic polling;       // a process is parked
  logic polls_free;    // the running one is polling, and pays for no word or loan
  logic vetting;       // the run queue may hold a process that is not traced
  logic blocks;        // a process began to wait for an LSE
  logic unblocks;
  logic active;
} scheduler_status_t;
