// Every type that crosses a module boundary. sw/tools/package_header turns this file into limp_pkg.h, so
// tags, opcodes and formats are defined here alone.

// The defaults allow the largest machine. An FPGA build narrows these to the stores that it has,
// which narrows every link and RAM and changes no cycle.
`ifndef LIMP_NODE_BITS
`define LIMP_NODE_BITS 8
`endif
`ifndef LIMP_OFFSET_BITS
`define LIMP_OFFSET_BITS 24
`endif
`ifndef LIMP_INDEX_BITS
`define LIMP_INDEX_BITS 22
`endif

package limp_pkg;

  // Some constants are here for the firmware and the host alone, or for one element.
  /* verilator lint_off UNUSEDPARAM */

  // ---------------------------------------------------------------------------------------------
  // Citations
  // ---------------------------------------------------------------------------------------------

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

  // A count of microwords, under a top bit that makes it urgent: lent by a process that cannot go
  // on without the result. The largest value is an output device's inexhaustible need.
  localparam int DemandBits = 20;
  typedef logic [DemandBits-1:0] demand_t;
  localparam demand_t Needed = (1 << DemandBits) - 1;
  localparam demand_t Urgent = 1 << (DemandBits - 1);
  localparam demand_t FutureDemand = Urgent - 2;  // the most that is finite and not urgent
  localparam demand_t MostUrgent = 1024;  // the most urgent demand that adds up
  localparam demand_t Wager = 256;  // the most that a sergeant or a speculative cons lends
  localparam demand_t Lookahead = 16384;  // how far a stream may be computed ahead of need
  // A spark brings fresh demand into the machine, so only a process with this much may make one.
  localparam demand_t Solvent = 2 * Lookahead;

  // ---------------------------------------------------------------------------------------------
  // Microwords (docs/microcode.md)
  // ---------------------------------------------------------------------------------------------

  localparam int PcBits = 12;
  localparam int TextBits = 12;
  localparam int RegisterBits = 3;
  localparam int Registers = 1 << RegisterBits;

  typedef logic [PcBits-1:0] pc_t;
  typedef logic [RegisterBits-1:0] register_t;
  typedef logic [Registers-1:0] register_set_t;

  // The root process starts at PcBoot. A process's outermost function returns to PcConverge,
  // with its value in register 0.
  localparam pc_t PcBoot = 0;
  localparam pc_t PcConverge = 1;

  typedef enum logic [3:0] {
    SrcR0,
    SrcR1,
    SrcR2,
    SrcR3,
    SrcR4,
    SrcR5,
    SrcR6,
    SrcR7,
    SrcConstant,  // {tag, immediate sign-extended}; as y, the numeral {high, low} sign-extended
    SrcNil,
    SrcUnset,
    SrcZero,
    SrcOtherField,  // move1 beside OpHead or OpTail: probes the cell's other field too
    SrcNone  // a move that does nothing
  } source_e;

  typedef enum logic [5:0] {
    OpNone,
    OpCopy,  // a
    // These read payloads alone and give a numeral. Shifts take b modulo 32.
    OpAdd,
    OpSub,
    OpAnd,
    OpOr,
    OpXor,
    OpShiftLeft,
    OpShiftRight,
    OpShiftArithmetic,
    OpLess,  // signed a < b, as 0 or 1
    OpBelow,  // unsigned a < b, as 0 or 1
    OpUpper,  // {b[15:0], a[15:0]}
    OpBitField,  // b[9:5] bits of a, from bit b[4:0] up
    OpMul,
    OpDiv,
    OpRem,
    OpDivUnsigned,
    OpRemUnsigned,
    // These give a numeral if a and b are numerals and the result exists and fits, or else nil.
    OpCheckedAdd,
    OpCheckedSub,
    OpCheckedMul,
    OpCheckedDiv,
    OpCheckedRem,
    OpTagOf,  // the numeral of a's tag
    OpRetag,  // a's payload under the tag that is b's payload
    OpText,  // the unsigned byte at a + b in the text store
    // Probes. They follow deferred citations; OpHead, OpTail and OpForce wait for a value.
    OpHead,
    OpTail,
    OpForce,  // a itself, unless it is deferred
    OpPeekHead,  // the value if it exists, or else a deferred citation; coaxes nothing
    OpPeekTail,
    OpPeek,  // a itself, unless it is deferred
    OpCons,  // a new cell [a ! b], cited under the word's tag
    OpWantsSparks,  // 1 if a spark made now might find an idle LPE, or else 0
    OpGet,  // waits for the next symbol from this process's port
    // These write no register.
    OpStingHead,  // stings a field of cell a with b, unless it exists
    OpStingTail,
    OpStoreHead,  // overwrites a field of the mutable cell a with b
    OpStoreTail,
    // Suspends the function at `immediate`, with a and b in registers 0 and 1, in a field of the
    // cell that move0.source names. move0 moves nothing.
    OpSuspendHead,
    OpSuspendTail,
    // Starts the function at `immediate` on a and b, as the Needed process of the port whose number
    // move0.source holds. A port has one process at a time, and its result goes nowhere.
    OpAttach,
    OpCoax,  // lends demand b to the field that a defers to, if a is deferred
    // If a is deferred, offers its suspension to any idle LPE, to run on demand b that is not urgent.
    OpSpark,
    OpConverge,  // ends the process with value a
    OpDetach,  // gives up the PMU, and goes on at `next` in its turn
    OpConfirm,  // waits until the process's demand is urgent
    OpPut,  // writes byte b to channel a of this process's port
    // Sends a and b in a MsgReplace to a field of the mutable cell that move0.source names, and
    // waits for what the field held, which it does not follow. move0 moves nothing.
    OpReplaceHead,
    OpReplaceTail
  } op_e;

  typedef enum logic [3:0] {
    TestNone,
    TestTag,  // low <= x's tag <= high
    TestSame,  // x and y are one citation
    TestEqual,  // on payloads, as the next two
    TestLess,
    TestBelow,
    TestNumerals,  // x and y are both numerals
    TestDispatch,  // TestTag, going to target + tag - low
    TestSwitch,  // low <= x's unsigned payload <= high, going to target + payload - low
    // Saves the registers as they were before this word, and goes to `next`. The return goes to
    // `target` with the result in x.
    TestCall,
    // Restores the caller's registers. The result is that of this word's op, whatever `dest` is.
    TestReturn
  } test_e;

  typedef struct packed {
    source_e   source;
    register_t dest;
  } move_t;

  // All slots read the registers as they were before the word, and write different ones.
  typedef struct packed {
    op_e           op;
    register_t     dest;
    source_e       a;
    source_e       b;
    tag_t          tag;
    logic [15:0]   immediate;
    move_t         move0;
    move_t         move1;
    test_e         test;
    logic          negate;     // inverts TestTag to TestNumerals
    logic          guard;      // going to target cancels the moves, and an op up to OpStoreTail
    register_t     x;
    source_e       y;
    logic [7:0]    low;
    logic [7:0]    high;
    pc_t           target;
    pc_t           next;
    register_set_t live;       // the registers live on entry to this word: the collector's roots
  } microword_t;

  // Fills the control store, or with `text` the text store from the word's low byte.
  typedef struct packed {
    logic       valid;
    logic       text;
    pc_t        address;
    microword_t word;
  } load_t;

  // An LPE's reads of its firmware. Each answer comes a cycle later, and holds until the next.
  typedef struct packed {
    logic reads_word;
    pc_t pc;
    logic reads_text;
    logic [TextBits-1:0] text_address;
  } fetch_t;

  typedef struct packed {
    microword_t word;
    logic [7:0] text;
  } fetched_t;

  // ---------------------------------------------------------------------------------------------
  // Messages and links (docs/architecture.md)
  // ---------------------------------------------------------------------------------------------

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
    MsgMarkProcess,
    // To an LSE. The operand on the field's own side, a for a head and b for a tail, is the new
    // content, and the other is what the field must hold. If either is unset it does not apply.
    MsgReplace,
    MsgNew,  // both ways, under AllocateByRequest
    MsgNotYet  // to an LPE, if interleaving is limited: the probed field has no value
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

  // ---------------------------------------------------------------------------------------------
  // Machine-wide wires
  // ---------------------------------------------------------------------------------------------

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

  localparam int InterleaveBits = 8;
  typedef logic [InterleaveBits-1:0] interleave_t;

  // Steady from reset on.
  typedef struct packed {
    logic [OffsetBits:0] cells;      // in each LSE
    logic [IndexBits:0]  processes;  // records in each LPE

    logic               poll;              // wait by polling, not in a queue
    logic               place_sink;        // place suspensions by the process sink, not locally
    logic               forks;             // let strict primitives spark an operand
    logic               lookahead;         // idle LPEs compute streams ahead of need
    logic               sergeant;          // a probe of one field lends demand to the other
    logic               speculative_cons;  // a new suspension is lent demand at once
    logic [3:0]         node_bits;         // log2 of the number of nodes
    logic [PortBits:0]  ports;             // of each LPE: at least one
    logic [IndexBits:0] first_processes;   // records in the first LPE, in place of `processes`

    allocation_e allocation;
    interleave_t interleave;  // the most processes of an LPE that run or are probing; 0 for any
  } config_t;

  // Every element drives one from its registers. The supervisor reads the OR of them all.
  typedef struct packed {
    logic       busy;              // holds a message, or has work to do
    logic       progress;          // under polling: something happened that a poll may find
    logic       has_cells;         // an LSE's sweep has not ended
    logic       roomy;             // the last collection left an LSE room to go on
    logic       wants_cells;       // an LPE is stalled for a cell
    logic       wants_processes;   // an LPE is stalled for a record, and its sweep has ended
    logic       out_of_processes;  // and the collection left it no room
    logic       idle;              // some LPE has offered to take work
    logic       speculating;       // a process runs on demand that is not urgent
    logic       crowded;           // an LSE is half full, and a collection would not help
    logic       half_full;         // an LSE or LPE is half full, perhaps of garbage
    logic       wants_review;      // an LPE refuses records that a collection may free
    logic       listening;         // a process waits for a symbol
    logic       halted;            // the root process has converged
    logic [7:0] result;            // on this value
  } status_t;

  typedef enum logic [1:0] {
    PhaseRun,
    PhaseDrain,  // the PMUs stop and the network empties
    PhaseMark    // the sinks drop what they hold
  } phase_e;

  // From the supervisor to every LPE and LSE.
  typedef struct packed {
    phase_e phase;
    logic   progress;
    logic   idle;
    logic   crowded;
  } control_t;

  typedef enum logic [2:0] {
    OutcomeRunning,
    OutcomeHalted,
    OutcomeStuck,
    OutcomeOutOfCells,
    OutcomeOutOfProcesses
  } outcome_e;

  // ---------------------------------------------------------------------------------------------
  // Devices
  // ---------------------------------------------------------------------------------------------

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

  // ---------------------------------------------------------------------------------------------
  // Events, for counters outside the elements: a flag is high for one cycle an occurrence
  // ---------------------------------------------------------------------------------------------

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
    logic     answered;      // and one came; a collection ends all such waits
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
    context_t probed_place;
  } lpe_events_t;

  typedef struct packed {
    logic allocated;  // a fresh cell left for the NEW sink
    logic inhibited;  // a sting found that its field exists
    logic marked;  // the collector found a live cell
    address_t fresh_cell;  // with `allocated`, and otherwise zero
  } lse_events_t;

  // ---------------------------------------------------------------------------------------------
  // Inside the elements. The C++ copy ends here.
  // ---------------------------------------------------------------------------------------------

  typedef logic [3:0] epoch_t;

  localparam context_t NoField = '{zone: ZoneNone, side: SideHead, address: '0};

  /* verilator lint_on UNUSEDPARAM */

  // Until a field exists its content is a suspension, as a numeral (tagged nil to bar wagers), or
  // else is unset, with the demand of the probes that came too early as its payload.
  typedef struct packed {
    logic      exists;
    citation_t content;
    logic      needed;   // a Needed probe has coaxed the suspension
    logic      awaited;
    process_t  waiter;   // the latest; each waiter holds a link to the one before it
  } field_t;

  // Where a return goes. An outermost function has no frame to restore.
  typedef struct packed {
    logic      framed;
    index_t    frame;
    pc_t       pc;
    register_t dest;
  } continuation_t;

  // Probes to finish before the next word. Their registers hold deferred citations meanwhile.
  typedef struct packed {
    logic      first_valid;
    logic      first_peeks;
    register_t first;
    logic      second_valid;
    register_t second;
  } pending_t;

  // A record of the process table: a suspension, or without pc and pending, a call frame.
  typedef struct packed {
    continuation_t             continuation;
    pc_t                       pc;
    pending_t                  pending;
    citation_t [Registers-1:0] registers;
  } state_t;

  typedef logic [7:0] spark_slot_t;

  // What the scheduler knows of a suspension.
  typedef struct packed {
    logic        in_use;
    context_t    place;
    demand_t     demand;
    logic        started;
    logic        sparked;        // on offer to idle LPEs, at `slot` among the sparks
    spark_slot_t slot;
    index_t      depth;          // its frames, and those of the callers that wait for it here
    logic        queued;         // in the ready queue
    logic        waiting;        // for the value of `awaited`
    context_t    awaited;
    logic        peeks;
    logic        registered;     // the answer will come without asking again
    logic        pinned;         // registered as a caller while Needed, so it outlives its callee
    logic        was_solvent;    // when it handed its demand to a callee
    logic        answered;
    citation_t   answer;
    logic        has_link;       // another process waits for the same field
    process_t    link;
    logic        has_caller;     // a process on this LPE waits for this one directly
    logic        caller_pinned;
    index_t      caller;
  } schedule_t;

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

  // A microword's test, decoded.
  typedef struct packed {
    logic by_tag;  // goes if the tag is in range
    logic by_number;
    logic by_payloads;  // are equal
    logic by_citations;  // are the same
    logic by_order;
    logic by_numerals;
    logic is_signed;
    logic indexes;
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

  // What the scheduler attends to in a cycle.
  typedef enum logic [3:0] {
    TaskNone,
    TaskBlock,     // the running process waits for a field
    TaskCall,      // or for a suspension of this LPE, which takes its place if it can
    TaskListen,    // or for a symbol from its port, or the answer to a replace
    TaskDetach,
    TaskEnd,       // it has converged, and has no caller here
    TaskDispatch,  // the head of the ready queue has its turn
    TaskMessage,
    TaskSpark,     // the oldest spark moves to an idle LPE, or starts here
    TaskRequeue    // the collector found a process alive
  } task_e;

  // A task, or its message, decoded for the cycle that acts on it. At most one bit is set.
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

  // ---------------------------------------------------------------------------------------------
  // Functions
  // ---------------------------------------------------------------------------------------------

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
    '{
        tag: TagFirstDeferred | tag_t'({place.zone, place.side}),
        payload: payload_t'(place.address)
    }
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

  function automatic logic is_replace(op_e op);
    return op inside {OpReplaceHead, OpReplaceTail};
  endfunction

  // Of a schedule's `awaited`: the answer comes once, unprompted, and is taken as it is.
  function automatic logic comes_once(zone_e awaited);
    return awaited == ZoneNone;
  endfunction

  function automatic side_e other_side(side_e side);
    return side == SideHead ? SideTail : SideHead;
  endfunction

  // A process about to call `entry` on a and b. The other registers are dead, so any will do.
  function automatic state_t starting(state_t any, pc_t entry, citation_t a, citation_t b);
    state_t state;
    state = any;
    state.continuation = '{framed: 1'b0, frame: '0, pc: PcConverge, dest: '0};
    state.pc = entry;
    state.pending = '0;
    state.registers[0] = a;
    state.registers[1] = b;
    return state;
  endfunction

  function automatic schedule_t suspended_in(context_t place);
    schedule_t schedule;
    schedule = '0;
    schedule.in_use = 1'b1;
    schedule.place = place;
    return schedule;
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

  function automatic process_t as_process(payload_t payload);
    return process_t'($bits(process_t)'(payload % 2 ** $bits(process_t)));
  endfunction

  function automatic logic is_urgent(demand_t demand);
    return demand >= Urgent;
  endfunction

  function automatic logic is_solvent(demand_t demand);
    return demand == Needed || !is_urgent(demand) && demand >= Solvent;
  endfunction

  function automatic demand_t amount_of(demand_t demand);
    return demand & ~Urgent;
  endfunction

  // An amount that is as urgent as `like`. No demand at all is not urgent.
  function automatic demand_t share_of(demand_t like, demand_t amount);
    return amount == '0 ? '0 : like & Urgent | amount;
  endfunction

  function automatic demand_t spend(demand_t demand, demand_t amount);
    if (demand == Needed) return Needed;
    return amount < amount_of(demand) ? demand & Urgent | amount_of(demand - amount) : '0;
  endfunction

  // Finite demand saturates below Needed, which only Needed itself passes on. Urgent demand does so
  // sooner: its lender keeps renewing it, and what piled up would be spent after the race.
  function automatic demand_t add_demand(demand_t left, demand_t right);
    demand_t sum;
    sum = amount_of(left) + amount_of(right);
    if (left == Needed || right == Needed) return Needed;
    if (is_urgent(left | right)) return Urgent | (sum >= MostUrgent ? MostUrgent : sum);
    return sum >= FutureDemand ? FutureDemand : sum;
  endfunction

  // What speculation may stake out of some demand. It is never urgent.
  function automatic demand_t wager_from(demand_t demand);
    return amount_of(demand) >= 4 * Wager ? Wager : amount_of(demand) >> 2;
  endfunction

  function automatic demand_t less_wager(demand_t demand);
    if (demand == Needed) return Needed;
    if (amount_of(demand) >= 4 * Wager) return demand - Wager;
    return demand & Urgent | (demand % (4 * Wager) - demand % (4 * Wager) / 4) % (4 * Wager);
  endfunction

endpackage
