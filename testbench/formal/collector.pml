/* The collector's protocol on two LPEs and two LSEs, for Spin. check_collector.py runs it.

   A cell has one field and a process two registers, x and y. The processes share a budget of
   operations, which they spend in every possible way, and a collection of either kind may begin at
   any moment. Messages between different pairs of elements overtake each other.

   Three things are checked. What a sweep leaves cites nothing that it frees, and includes the root
   (sweep). Whatever was garbage as a collection began is freed by it (sweep). And every run ends,
   with no collection under way and no process waiting for a value that exists (at_rest).

   SCENE chooses the storage to start from, and the operations. A macro BUG_... seeds a fault. */

#define CELLS 4
#define RECORDS 4
#define NIL 7
#define MUTABLE 0 /* the one mutable cell */
#define ROOT 0    /* the port's process */
#define HOME(item) ((item) % 2)

mtype = { Await, Relay, Sting, Suspend, Replace, Mark, MarkProcess,
          HeadOf, Queued, Coax, Create, Overwritten,
          Empty, Value, Suspension, Run, Drain, Marking }

typedef Cell {
  bit used, marked, grey, doomed;
  mtype holds = Empty;
  unsigned content : 3 = NIL;
  unsigned waiter : 3 = NIL;
}

typedef Record {
  bit used, marked, grey, doomed, traced;
  bit is_process, has_demand, needed, queued, waiting, answered, young;
  unsigned x : 3 = NIL;
  unsigned y : 3 = NIL;
  unsigned context : 3 = NIL;
  unsigned awaited : 3 = NIL; /* a probe that is not finished */
  unsigned link : 3 = NIL;
  unsigned frame : 3 = NIL;
}

Cell cell[CELLS];
Record record[RECORDS];
byte new_sink[2] = NIL;  /* by LPE */
byte process_sink = NIL;
byte cached[2];          /* by LPE, a bit for each cell */
bit scrubbing[2], overwriting[2];
mtype phase = Run;
bit marking, thorough;
byte operations = OPERATIONS, collections = COLLECTIONS;

/* kind, cell, process, citation */
chan up[4] = [1] of { mtype, byte, byte, byte };    /* 2 * LPE + LSE */
chan down[2] = [3] of { mtype, byte, byte, byte };  /* by LSE; the process says to which LPE */
chan marks[2] = [12] of { mtype, byte };            /* by LPE */

hidden byte i, j, kind, place, who, cited, cells_seen, records_seen;

#define BACKED_UP(n) (len(marks[n]) >= 2)
#define CAN_SEND(n, c) (len(up[2 * (n) + HOME(c)]) == 0)
#define SEND(n, k, c, r, a) up[2 * (n) + HOME(c)] ! k, c, r, a
#define ANY_CELL(test) (test(0) || test(1) || test(2) || test(3))
#define ANY_RECORD(test) ANY_CELL(test)
#define IS_FREE_CELL(c) (!cell[c].used)
#define IS_GREY(n) (cell[n].grey || record[n].grey)
#define IS_IN_FLIGHT(n) (len(up[n]) + len(down[HOME(n)]) + len(marks[HOME(n)]) > 0)
#ifdef BUG_QUEUE_IS_NOT_VETTED
#define IS_UNVETTED(r) false
#else
#define IS_UNVETTED(r) (record[r].queued && !record[r].traced)
#endif
#define TRACING (ANY_CELL(IS_GREY) || ANY_RECORD(IS_UNVETTED) || scrubbing[0] || scrubbing[1])
#define DRAINED (!ANY_CELL(IS_IN_FLIGHT))
#define CONCURRENT (marking && !thorough)
#define KEEPS_CELL(c) ((c) == NIL || cell[c].used && cell[c].marked)
#define KEEPS_RECORD(r) ((r) == NIL || record[r].used && record[r].marked)

/* Storage */

inline free_cell(c) {
  cell[c].used = 0; cell[c].marked = 0; cell[c].doomed = 0;
  cell[c].holds = Empty; cell[c].content = NIL; cell[c].waiter = NIL
}

inline free_record(r) {
  record[r].used = 0; record[r].marked = 0; record[r].doomed = 0; record[r].traced = 0;
  record[r].is_process = 0; record[r].has_demand = 0; record[r].needed = 0; record[r].queued = 0;
  record[r].waiting = 0; record[r].answered = 0; record[r].young = 0;
  record[r].x = NIL; record[r].y = NIL; record[r].context = NIL; record[r].awaited = NIL;
  record[r].link = NIL; record[r].frame = NIL
}

inline draw_cell(c) {
  cell[c].used = 1;
#ifdef BUG_CELL_IS_BORN_UNMARKED
  cell[c].marked = !marking
#else
  cell[c].marked = 1
#endif
}

inline draw_record(r) { record[r].used = 1; record[r].marked = 1 }

inline visit_record(r) {
  if
  :: record[r].used && !record[r].marked -> record[r].marked = 1; record[r].grey = 1
  :: else
  fi
}

inline mark(n, k, item) {
  if
  :: item != NIL -> assert(len(marks[n]) < 12); marks[n] ! k, item
  :: else
  fi
}

/* An LSE */

inline wake(m) {
  if
  :: cell[place].waiter != NIL -> down[m] ! HeadOf, place, cell[place].waiter, cited
  :: else
  fi;
  cell[place].waiter = NIL
}

inline join_waiters(m) {
  if
  :: cell[place].waiter != NIL ->
    down[m] ! Queued, place, who, cell[place].waiter;
#ifndef BUG_DISPLACED_WAITER_IS_NOT_MARKED
    if
    :: CONCURRENT -> down[m] ! MarkProcess, NIL, cell[place].waiter, NIL
    :: else
    fi
#endif
  :: else
  fi;
  cell[place].waiter = who;
  if
  :: cell[place].holds == Suspension -> down[m] ! Coax, place, cell[place].content, cited
  :: else
  fi
}

inline serve(m, channel) {
  up[channel] ? kind, place, who, cited;
  assert(kind == MarkProcess || cell[place].used);
  if
  :: kind == Await && cell[place].holds != Value -> join_waiters(m)
  :: kind == Relay || kind == Await && cell[place].holds == Value ->
    down[m] ! HeadOf, place, who, cell[place].content
  :: kind == Sting -> cell[place].holds = Value; cell[place].content = cited; wake(m)
  :: kind == Suspend ->
    cell[place].holds = Suspension; cell[place].content = who;
    down[m] ! Create, place, who, cited;
    if
    :: cell[place].waiter != NIL -> down[m] ! Coax, place, who, 0
    :: else
    fi
  :: kind == Replace ->
    down[m] ! HeadOf, place, who, cell[place].content;
    if
    :: CONCURRENT -> down[m] ! Overwritten, place, who, cell[place].content
    :: else
    fi;
    cell[place].content = cited
  :: kind == Mark ->
    if
    :: !cell[place].marked -> cell[place].marked = 1; cell[place].grey = 1
    :: else
    fi
  :: kind == MarkProcess -> down[m] ! MarkProcess, NIL, who, NIL
  fi
}

/* The LPE of the same node turns a cell's mark round, and record HOME(c) is one of its own. */
inline trace_cell(c) {
  cell[c].grey = 0;
  if
  :: cell[c].holds == Value && cell[c].content != NIL -> down[HOME(c)] ! Mark, NIL, HOME(c), cell[c].content
  :: cell[c].holds == Suspension -> down[HOME(c)] ! MarkProcess, NIL, cell[c].content, NIL
  :: else
  fi;
  if
  :: thorough -> cell[c].waiter = NIL
#ifndef BUG_WAITER_IS_NOT_MARKED
  :: !thorough && cell[c].waiter != NIL -> down[HOME(c)] ! MarkProcess, NIL, cell[c].waiter, NIL
#endif
  :: else
  fi
}

/* An LPE */

inline receive(m) {
  down[m] ? kind, place, who, cited;
  assert(kind == Mark || kind == MarkProcess || kind == Coax || kind == Overwritten || record[who].used);
  if
  :: kind == HeadOf ->
    assert(record[who].waiting);
    record[who].y = cited; record[who].waiting = 0; record[who].queued = 1;
    if
    :: place != MUTABLE -> cached[HOME(who)] = cached[HOME(who)] | 1 << place
    :: else
    fi;
    record[who].answered = record[who].awaited != NIL
  :: kind == Queued -> record[who].link = cited
  :: kind == Coax ->
    if
    :: record[who].is_process && record[who].context == place ->
      record[who].has_demand = 1;
      record[who].needed = record[who].needed || cited;
      record[who].queued = !record[who].waiting
    :: else
    fi
  :: kind == Create ->
    record[who].is_process = 1; record[who].traced = 1;
    record[who].context = place; record[who].x = cited
  :: kind == Mark -> mark(HOME(who), Mark, cited)
  :: kind == Overwritten ->
#ifndef BUG_OVERWRITTEN_IS_NOT_MARKED
    mark(HOME(who), Mark, cited);
#endif
    overwriting[HOME(who)] = 0
  :: kind == MarkProcess -> visit_record(who)
  fi
}

/* LPE n passes on its oldest mark, to LSE m. */
#define MARK_GOES(n, m) (len(up[2 * (n) + (m)]) == 0 && (marks[n] ? [_, m] || marks[n] ? [_, eval(m + 2)]))
inline pass_mark(n, m) { marks[n] ? kind, cited; up[2 * (n) + (m)] ! kind, cited, cited, NIL }

inline trace_record(r) {
  if
  :: record[r].used && !record[r].traced ->
    record[r].traced = 1; record[r].young = 0;
    mark(HOME(r), Mark, record[r].x);
    mark(HOME(r), Mark, record[r].y);
    mark(HOME(r), Mark, record[r].awaited);
#ifndef BUG_CONTEXT_IS_NOT_MARKED
    mark(HOME(r), Mark, (thorough || !record[r].has_demand -> NIL : record[r].context));
#endif
    if
    :: record[r].frame != NIL -> visit_record(record[r].frame)
    :: else
    fi;
    if
    :: thorough -> record[r].waiting = 0; record[r].link = NIL
#ifndef BUG_LINK_IS_NOT_MARKED
    :: !thorough -> mark(HOME(r), MarkProcess, record[r].link)
#endif
    :: else
    fi;
    record[r].queued = record[r].has_demand && !record[r].waiting
  :: else
  fi
}

/* The turn of a process that is not traced. */
inline vet(r) {
  record[r].queued = 0;
  if
  :: record[r].needed || record[r].link != NIL ->
    record[r].marked = 1;
    trace_record(r)
  :: else
  fi
}

#ifdef BUG_UNTRACED_PROCESS_RUNS
#define HAS_TURN(r) (phase == Run && record[r].queued)
#else
#define HAS_TURN(r) (phase == Run && record[r].queued && record[r].traced)
#endif
#define OWES(r) (HAS_TURN(r) && record[r].awaited != NIL && CAN_SEND(HOME(r), record[r].awaited))
#define MAY(r, operation) (operation && HAS_TURN(r) && record[r].awaited == NIL && operations > 0)
#define IS_CACHED(r) (cached[HOME(r)] >> record[r].x & 1)

inline await(r) {
  SEND(HOME(r), Await, record[r].awaited, r, record[r].needed);
  record[r].waiting = 1; record[r].queued = 0
}

/* A process that was answered passes the word on. One whose wait was dissolved asks again. */
inline resume(r) {
  if
  :: record[r].answered ->
    if
    :: record[r].link != NIL -> SEND(HOME(r), Relay, record[r].awaited, record[r].link, NIL)
    :: else
    fi;
    record[r].link = NIL; record[r].awaited = NIL; record[r].answered = 0
  :: else -> await(r)
  fi
}

#define PROCESS(r) \
  :: d_step { record[r].grey && !BACKED_UP(HOME(r)) -> record[r].grey = 0; trace_record(r) } \
  :: d_step { phase == Run && record[r].queued && !record[r].traced && !BACKED_UP(HOME(r)) -> vet(r) } \
  :: d_step { OWES(r) -> resume(r) } \
  :: d_step { MAY(r, MOVES) && record[r].x != record[r].y -> \
       operations--; i = record[r].x; record[r].x = record[r].y; record[r].y = i } \
  :: d_step { MAY(r, DROPS) && record[r].x != NIL -> operations--; record[r].x = NIL } \
  :: d_step { MAY(r, PROBES) && record[r].x != NIL && CAN_SEND(HOME(r), record[r].x) -> operations--; probe(r) } \
  :: d_step { MAY(r, CONSES) && new_sink[HOME(r)] != NIL && CAN_SEND(HOME(r), new_sink[HOME(r)]) -> \
       operations--; cons(r) } \
  :: d_step { MAY(r, SUSPENDS) && new_sink[HOME(r)] != NIL && process_sink != NIL && \
       CAN_SEND(HOME(r), new_sink[HOME(r)]) -> operations--; suspend(r) } \
  :: d_step { MAY(r, REPLACES) && record[r].x == MUTABLE && CAN_SEND(HOME(r), MUTABLE) && \
       !overwriting[HOME(r)] && !BACKED_UP(HOME(r)) -> operations--; replace(r) } \
  :: d_step { MAY(r, CALLS) && !record[r ^ 2].used -> operations--; call(r, (r ^ 2)) } \
  :: d_step { MAY(r, CALLS) && record[r].frame != NIL -> operations--; return_from_call(r) } \
  :: d_step { MAY(r, r != ROOT) && record[r].frame == NIL && CAN_SEND(HOME(r), record[r].context) -> \
       operations--; SEND(HOME(r), Sting, record[r].context, NIL, record[r].y); free_record(r) }

inline probe(r) {
  if
  :: IS_CACHED(r) -> assert(cell[record[r].x].used); record[r].y = cell[record[r].x].content
  :: else -> record[r].awaited = record[r].x; record[r].y = NIL; await(r)
  fi
}

inline cons(r) {
  SEND(HOME(r), Sting, new_sink[HOME(r)], NIL, record[r].y);
  record[r].y = new_sink[HOME(r)]; new_sink[HOME(r)] = NIL
}

inline suspend(r) {
  SEND(HOME(r), Suspend, new_sink[HOME(r)], process_sink, record[r].x);
  record[r].x = new_sink[HOME(r)]; new_sink[HOME(r)] = NIL; process_sink = NIL
}

inline replace(r) {
  SEND(HOME(r), Replace, MUTABLE, r, record[r].y);
  overwriting[HOME(r)] = marking;
  record[r].y = NIL; record[r].waiting = 1; record[r].queued = 0
}

inline call(r, f) {
  draw_record(f);
  record[f].traced = 1; record[f].x = record[r].x; record[f].frame = record[r].frame;
  record[f].young = record[r].young;
  record[r].x = NIL; record[r].frame = f; record[r].young = 1
}

inline return_from_call(r) {
  i = record[r].frame;
  assert(record[i].used);
  record[r].x = record[i].x; record[r].frame = record[i].frame;
#ifdef BUG_OLD_FRAME_IS_REUSED
  j = 1;
#else
  j = record[r].young || !marking;
#endif
  record[r].young = record[r].young && record[i].young;
  if
  :: j -> free_record(i)
  :: else
  fi
}

/* The supervisor */

#define BIT(item) ((item) == NIL -> 0 : 1 << (item))

/* What the roots do not reach. A concurrent collection keeps waiters, and what it must summon. */
inline doom_garbage() {
  cells_seen = 0; records_seen = BIT(ROOT);
  for (j : 1 .. CELLS + RECORDS) {
    for (i : 0 .. 3) {
      if
      :: records_seen >> i & 1 || !thorough && record[i].queued && (record[i].needed || record[i].link != NIL) ->
        cells_seen = cells_seen | BIT(record[i].x) | BIT(record[i].y) | BIT(record[i].awaited) | BIT(record[i].context);
        records_seen = records_seen | 1 << i | BIT(record[i].frame) | (thorough -> 0 : BIT(record[i].link))
      :: else
      fi;
      if
      :: cells_seen >> i & 1 ->
        cells_seen = cells_seen | (cell[i].holds == Value -> BIT(cell[i].content) : 0);
        records_seen = records_seen | (cell[i].holds == Suspension -> BIT(cell[i].content) : 0) | (thorough -> 0 : BIT(cell[i].waiter))
      :: else
      fi
    }
  }
  for (i : 0 .. 3) {
    cell[i].doomed = cell[i].used && !(cells_seen >> i & 1);
    record[i].doomed = record[i].used && !(records_seen >> i & 1)
  }
}

inline begin_marking() {
  doom_garbage();
#ifndef BUG_NEW_SINK_IS_NOT_FLUSHED
  new_sink[0] = NIL; new_sink[1] = NIL;
#endif
#ifndef BUG_PROCESS_SINK_IS_NOT_FLUSHED
  process_sink = NIL;
#endif
  for (i : 0 .. 3) {
    cell[i].marked = 0; record[i].marked = 0; record[i].traced = 0;
    record[i].queued = record[i].queued && !thorough
#ifdef BUG_RUN_QUEUE_IS_A_ROOT
    if
    :: record[i].queued -> visit_record(i)
    :: else
    fi
#endif
  }
  visit_record(ROOT);
#ifndef BUG_CACHE_IS_NOT_EMPTIED
  scrubbing[0] = cached[0] != 0; scrubbing[1] = cached[1] != 0;
#endif
  marking = 1; phase = (thorough -> Marking : Run)
}

inline sweep() {
  assert(KEEPS_RECORD(ROOT) && KEEPS_RECORD(process_sink));
  assert(KEEPS_CELL(new_sink[0]) && KEEPS_CELL(new_sink[1]));
  for (i : 0 .. 3) {
    assert(!((cached[0] | cached[1]) >> i & 1) || KEEPS_CELL(i));
    assert(!record[i].queued || KEEPS_RECORD(i));
    if
    :: cell[i].marked ->
      assert(!cell[i].doomed);
      assert(cell[i].holds != Value || KEEPS_CELL(cell[i].content));
      assert(cell[i].holds != Suspension || KEEPS_RECORD(cell[i].content));
      assert(KEEPS_RECORD(cell[i].waiter))
    :: else
    fi;
    if
    :: record[i].marked ->
      assert(!record[i].doomed);
      assert(KEEPS_CELL(record[i].x) && KEEPS_CELL(record[i].y));
      assert(KEEPS_CELL(record[i].awaited) && KEEPS_CELL(record[i].context));
      assert(KEEPS_RECORD(record[i].link) && KEEPS_RECORD(record[i].frame))
    :: else
    fi
  }
  for (i : 0 .. 3) {
    if
    :: !cell[i].marked -> free_cell(i)
    :: else
    fi;
    if
    :: !record[i].marked -> free_record(i)
    :: else
    fi
  }
  marking = 0; thorough = 0; phase = Run
}

inline at_rest() {
  assert(phase == Run && !marking && DRAINED);
  for (i : 0 .. 3) {
    assert(!record[i].waiting || record[i].awaited != NIL && cell[record[i].awaited].holds != Value)
  }
}

#include "collector_scenes.pml"

#ifdef BUG_MARK_WAITS_FOR_THE_OUTBOX
#define IS_TAKEN(m) (!(down[m] ? [Mark, _, _, _]) || len(up[2 * m]) + len(up[2 * m + 1]) == 0)
#else
#define IS_TAKEN(m) true
#endif
#ifdef BUG_LAST_DRAIN_IS_SKIPPED
#define MARKS_HAVE_LANDED true
#else
#define MARKS_HAVE_LANDED DRAINED
#endif

/* A cell of LSE n goes to the sink of LPE n. */
#define NODE(n) \
  :: d_step { len(down[n]) == 0 && len(up[n]) > 0 -> serve(n, n) } \
  :: d_step { len(down[n]) == 0 && len(up[2 + n]) > 0 -> serve(n, 2 + n) } \
  :: d_step { len(down[n]) > 0 && IS_TAKEN(n) -> receive(n) } \
  :: d_step { MARK_GOES(n, 0) -> pass_mark(n, 0) } \
  :: d_step { MARK_GOES(n, 1) -> pass_mark(n, 1) } \
  :: d_step { scrubbing[n] -> cached[n] = 0; scrubbing[n] = 0 }

#define CELL(c) \
  :: d_step { cell[c].grey && len(down[HOME(c)]) == 0 && !BACKED_UP(0) && !BACKED_UP(1) -> trace_cell(c) } \
  :: d_step { (CONSES || SUSPENDS) && c != MUTABLE && !cell[c].used && new_sink[0] == NIL && phase != Marking -> \
       draw_cell(c); new_sink[0] = c }

active proctype machine() {
  d_step { set_scene(); skip }
  do
  NODE(0) NODE(1)
  CELL(0) CELL(1) CELL(2) CELL(3)
  PROCESS(0) PROCESS(1) PROCESS(2) PROCESS(3)
  :: d_step { SUSPENDS && !record[1].used && process_sink == NIL && phase == Run -> draw_record(1); process_sink = 1 }
  :: d_step { phase == Run && !marking && collections > 0 -> collections--; phase = Drain }
  :: d_step { phase == Run && !marking && collections > 0 -> collections--; phase = Drain; thorough = 1 }
  :: d_step { phase == Drain && !marking && DRAINED -> begin_marking() }
  :: d_step { phase == Run && marking && !TRACING -> phase = Drain }
  :: d_step { phase == Drain && marking && TRACING -> phase = Run }
  :: d_step { phase != Run && marking && !TRACING && MARKS_HAVE_LANDED -> sweep() }
  :: timeout -> break
  od;
  skip;
  d_step { at_rest(); skip }
}
