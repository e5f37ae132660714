// A task starts as a spark, so most are run in place by the probe that wants them, depth first, or
// by an idle LPE. A spark's demand is finite, though, and nothing may ever probe it. So a crew has
// a monitor, who gives each task that stays unfinished a demander: a Needed process that probes it.
#include "firmware/concurrent/tasks.h"

#include "firmware/compiled/link.h"
#include "firmware/concurrent/cells.h"
#include "firmware/concurrent/need.h"
#include "firmware/concurrent/task_list.h"
#include "firmware/eval/apply.h"
#include "firmware/eval/errons.h"
#include "firmware/eval/lists.h"
#include "firmware/eval/primitives.h"

namespace daisy {
namespace {

// The turns that a fair monitor lets pass before each demander. A demander starts a spark where it
// is, so sparks get longer if they could move.
constexpr int kTurnsAlone = 16;
constexpr int kTurnsAmongMany = 256;

// One in so many detached tasks starts those that have fallen far behind the newest.
constexpr int kReliefBits = 4;
constexpr int kBacklog = 64;
constexpr int kReach = 192;
constexpr int kReliefLoan = limp::pkg::kMostUrgent;
constexpr unsigned kHashMultiplier = 0x9E3779B1;

// An entry is a list until it has a demander, and then an internal cell, as a demander's own is.
bool lacks_demander(Citation entry) { return is_list(entry); }

[[gnu::noinline]] Citation call(Citation function) {
  if (__builtin_expect(tag_of(function) == kCompiled, 1)) return enter_compiled(function, nil());
  return apply(function, nil(), nil());
}

Citation perform(Citation function, Citation link) {
  const Citation value = call(function);
  retire(link);
  return value;
}

// The job is [task's entry ! link].
Citation demander(Citation handshake, Citation job) {
  take_need(handshake);
  const Citation link = tail(job);
  head(head(job));
  retire(link);
  return nil();
}

Citation wake(Citation wakeup, Citation /*unused*/) {
  dsi::sting_head(wakeup, nil());
  return nil();
}

// With no turns to count, waits until some LPE has nothing better to do than to take a spark.
[[gnu::noinline]] void pause(int turns) {
  if (turns == 0) {
    const Citation wakeup = internal(unset(), nil());
    const Citation alarm = internal(unset(), nil());
    dsi::suspend_head(alarm, wake, wakeup, nil());
    dsi::spark(peek_head(alarm));
    head(wakeup);
    head(alarm);
  }
  for (; turns > 0; --turns) dsi::detach();
}

[[gnu::noinline]] void give_demander(Citation crew, Citation node) {
  const Citation entry = head(node);
  if (!lacks_demander(entry)) return;
  if (dsi::replace_head_if(node, entry, dsi::retag(kInternal, entry)) != entry) return;
  const Citation link = new_link();
  const Citation home = start_needed<demander>(internal(entry, link));
  prepare_to_enlist(crew, link);
  enlist(home, link);
}

// The job is [crew ! turns]. It sleeps once every task has a demander, so a deadlock falls quiet.
Citation monitor(Citation handshake, Citation job) {
  take_need(handshake);
  const Citation crew = head(job);
  const int turns = payload(tail(job));
  for (;;) {
    const Citation newest = head(crew);
    for (Citation node = first_live(newest); !is_nil(node); node = next_live(node)) {
      if (!lacks_demander(head(node))) continue;
      pause(turns);
      give_demander(crew, node);
    }
    await_newer(crew, newest);
  }
}

// The newest goes first, which keeps a tree of tasks that nobody probes depth first.
[[gnu::noinline]] void join(Citation crew) {
  for (;;) {
    const Citation newest = head(crew);
    const Citation node = first_live(newest);
    if (node != newest) dsi::store_head(newest, node);
    if (!is_nil(node)) {
      const Citation entry = head(node);
      if (is_entry(entry)) head(entry);
    } else if (head(crew) == newest) {
      return;
    }
  }
}

// The job is [main ! [crew ! done]].
Citation lead(Citation handshake, Citation job) {
  take_need(handshake);
  const Citation rest = tail(job);
  call(head(job));
  join(head(rest));
  dsi::sting_head(tail(rest), nil());
  return nil();
}

// Nothing probes a detached task, so a loop that makes them would outrun the monitor.
[[gnu::noinline]] void relieve_backlog(Citation crew) {
  Citation node = first_live(head(crew));
  for (int place = 0; place < kReach && !is_nil(node); ++place, node = next_live(node)) {
    if (place < kBacklog) continue;
    const Citation entry = head(node);
    if (lacks_demander(entry)) dsi::coax(peek_head(entry), kReliefLoan);
    dsi::detach();
  }
}

bool relieves(Citation link) {
  return static_cast<unsigned>(payload(link)) * kHashMultiplier >> (32 - kReliefBits) == 0;
}

// Only these can be applied with no site.
[[gnu::noinline]] Citation as_function(Citation value, int which) {
  if (tag_of(value) == kClosure || tag_of(value) == kCombinator) return value;
  if (tag_of(value) == kCompiled) return value;
  return reject(kNotAFunction, primitive(which), value);
}

// The root process holds the system, and has no queue, so its place there is free.
void keep_for_ever(Citation system, Citation value) {
  for (;;) {
    const Citation queues = tail(system);
    const Citation more = list_cell(internal(value, head(queues)), tail(queues));
    if (dsi::replace_tail_if(system, queues, more) == queues) return;
  }
}

}  // namespace

[[gnu::noinline]] Citation start_task(Citation crew, Citation function, int which) {
  if (__builtin_expect(tag_of(crew) != kCrew, 0)) return reject(kNotACell, primitive(which), crew);
  if (__builtin_expect(tag_of(function) != kCompiled, 0)) {
    const Citation checked = as_function(function, which);
    if (is_erron(checked)) return checked;
  }
  // No peek comes right after a write to its cell, which would have it made again.
  const Citation link = new_link();
  const Citation future = list_cell(unset(), nil());
  dsi::suspend_head(future, perform, function, link);
  prepare_to_enlist(crew, link);
  dsi::spark(peek_head(future));
  enlist(future, link);
  if (__builtin_expect(which == kFuture, 1)) return future;
  if (relieves(link)) relieve_backlog(crew);
  return nil();
}

[[gnu::noinline]] Citation apply_task_primitive(int which, Citation argument) {
  if (which == kMakeCrew) return new_crew();
  const Citation crew = operand_with_tag(kCrew, 0, argument, which);
  if (is_erron(crew)) return crew;
  return start_task(crew, operand(1, argument, which), which);
}

[[gnu::noinline]] Citation run_crew(Citation argument, Citation system) {
  const Citation crew = operand_with_tag(kCrew, 0, argument, kRun);
  if (is_erron(crew)) return crew;
  const Citation main = as_function(operand(1, argument, kRun), kRun);
  if (is_erron(main)) return main;
  const Citation done = operand_with_tag(kCell, 2, argument, kRun);
  if (is_erron(done)) return done;
  const Citation job = internal(main, internal(crew, done));
  const Citation fair = operand(3, argument, kRun);
  if (is_erron(fair)) return fair;
  give_up_finite_demand();
  dsi::confirm();
  const int turns = dsi::wants_sparks() ? kTurnsAmongMany : kTurnsAlone;
  keep_for_ever(system, start_needed<monitor>(internal(crew, numeral(is_nil(fair) ? 0 : turns))));
  keep_for_ever(system, start_needed<lead>(job));
  return nil();
}

}  // namespace daisy
