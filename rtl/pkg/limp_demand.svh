// Demand, the budget on which a process runs, and its arithmetic.

// A count of microwords, under a top bit that makes it urgent: lent by a process that cannot go
// on without the result. The largest value is an output device's inexhaustible need.
localparam int DemandBits = 20;
typedef logic [DemandBits-1:0] demand_t;
localparam demand_t Needed = (1 << DemandBits) - 1;
localparam demand_t Urgent = 1 << (DemandBits - 1);
localparam demand_t FutureDemand = Urgent - 2;  // the most that is finite and not urgent
localparam demand_t MostUrgent = 1024;  // the most urgent demand that adds up
localparam demand_t SpeculativeLoan = 256;  // the most that a sergeant or a new cons lends
// A guess is a suspension that is offered though nothing has sparked it. Its demand is just less
// than its maker's, which bounds how far ahead of need a stream or a tree is computed.
localparam demand_t GuessDemand = FutureDemand - 1;  // if its maker is Needed
localparam demand_t Lookahead = 16384;  // the unit of the two thresholds
localparam demand_t GuessThreshold = Lookahead / 8;  // a process with less makes no guesses
// A spark brings fresh demand into the machine, so only a process with this much may make one.
localparam demand_t SparkThreshold = 2 * Lookahead;

// Not in the C++ copy.

function automatic logic is_urgent(demand_t demand);
  return demand >= Urgent;
endfunction

function automatic logic can_spark(demand_t demand);
  return demand == Needed || !is_urgent(demand) && demand >= SparkThreshold;
endfunction

// Of an offer. A spark has more demand than any guess, or else a fern's small loan.
function automatic logic is_guess(demand_t demand);
  return demand != FutureDemand && demand >= GuessThreshold / 2;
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
  // So much may be a copy, and copies that added up would let speculation feed itself.
  if ((left | right) >= SparkThreshold) return left > right ? left : right;
  return sum;
endfunction

// Speculation borrows a quarter of some demand, up to a limit. The loan is never urgent.
localparam demand_t FullLender = 4 * SpeculativeLoan;

function automatic demand_t speculative_loan(demand_t demand);
  return amount_of(demand) >= FullLender ? SpeculativeLoan : amount_of(demand) >> 2;
endfunction

function automatic demand_t less_speculative_loan(demand_t demand);
  if (demand == Needed) return Needed;
  if (amount_of(demand) >= FullLender) return demand - SpeculativeLoan;
  return demand & Urgent | (demand % FullLender - demand % FullLender / 4) % FullLender;
endfunction
