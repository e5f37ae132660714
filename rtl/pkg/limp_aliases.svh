// Released names that the design no longer uses. A field can have no alias, so status_t's `roomy`
// and schedule_t's `was_solvent` keep theirs.

localparam demand_t Wager = SpeculativeLoan;
localparam demand_t Solvent = SparkThreshold;

// Not in the C++ copy.

typedef logic [3:0] epoch_t;

typedef action_e task_e;
localparam action_e TaskNone = ActionNone;
localparam action_e TaskBlock = ActionBlock;
localparam action_e TaskCall = ActionCall;
localparam action_e TaskListen = ActionListen;
localparam action_e TaskDetach = ActionDetach;
localparam action_e TaskEnd = ActionEnd;
localparam action_e TaskDispatch = ActionDispatch;
localparam action_e TaskMessage = ActionMessage;
localparam action_e TaskSpark = ActionSpark;
localparam action_e TaskRequeue = ActionRequeue;

function automatic logic is_solvent(demand_t demand);
  return can_spark(demand);
endfunction

function automatic demand_t wager_from(demand_t demand);
  return speculative_loan(demand);
endfunction

function automatic demand_t less_wager(demand_t demand);
  return less_speculative_loan(demand);
endfunction
