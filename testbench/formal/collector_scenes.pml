/* What collector.pml starts from, and which operations its processes have. Even cells and records
   are on node 0, and odd ones on node 1. */

inline put_value(c, value) { draw_cell(c); cell[c].holds = Value; cell[c].content = value }

inline put_process(r, c, x0, y0, is_ready) {
  draw_record(r);
  record[r].is_process = 1; record[r].traced = 1; record[r].context = c;
  record[r].x = x0; record[r].y = y0;
  record[r].has_demand = is_ready; record[r].queued = is_ready; record[r].needed = r == ROOT;
  if
  :: c != NIL -> draw_cell(c); cell[c].holds = Suspension; cell[c].content = r
  :: else
  fi
}

#if SCENE == 1
/* Replaces. The root and a task share the mutable cell, which alone holds a list. */
#define MOVES 1
#define DROPS 0
#define PROBES 1
#define CONSES 0
#define SUSPENDS 0
#define REPLACES 1
#define CALLS 0
inline set_scene() {
  put_value(MUTABLE, 1); put_value(1, 2); put_value(2, NIL);
  put_process(ROOT, NIL, MUTABLE, 3, 1);
  put_process(1, 3, MUTABLE, NIL, 1)
}

#elif SCENE == 2
/* Waiters. The root and two guesses, of which one is garbage, want the value of one suspension. */
#define MOVES 0
#define DROPS 0
#define PROBES 1
#define CONSES 0
#define SUSPENDS 0
#define REPLACES 0
#define CALLS 0
inline set_scene() {
  put_process(ROOT, NIL, 1, 2, 1);
  put_process(1, 1, NIL, NIL, 0);
  put_process(2, 2, 1, NIL, 1);
  put_process(3, 3, 1, NIL, 1)
}

#elif SCENE == 3
/* Sinks, caches and frames. The root makes cells, suspensions and calls, and lets them go. */
#define MOVES 1
#define DROPS 1
#define PROBES 1
#define CONSES 1
#define SUSPENDS 1
#define REPLACES 0
#define CALLS 1
inline set_scene() {
  put_value(1, NIL);
  put_process(ROOT, NIL, 1, NIL, 1)
}
#endif
