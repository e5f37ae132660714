// A crew's task list keeps its unfinished tasks reachable, newest first. The crew is a mutable cell
// whose head is the newest node, and a node is a mutable cell too:
//
//   live    [entry ! older node]   the entry is a data cell with the task's process in its head
//   dead    [node ! node]          both lead to a node that was live when this one died, or to nil
//   wakeup  [node ! unset]         dead too; whoever enlists next stings the tail
//
// Dead nodes drop out as their neighbours die, so no process has to keep up with all the others.
#pragma once

#include "firmware/values.h"

namespace daisy {

inline Citation new_crew() { return cons(kCrew, nil(), nil()); }

// A link is [the node before a task's ! the task's node], once enlist() has filled it.
inline Citation new_link() { return internal(unset(), unset()); }

// This is a process of its own because, after the exchange, only its register cites the older
// nodes. The new node defers to it, so a collection finds them and a probe gives it demand.
Citation take_newest_place(Citation crew, Citation link);

// The two steps of entering a task in the list.
[[gnu::always_inline]] inline void prepare_to_enlist(Citation crew, Citation link) {
  dsi::suspend_head(link, take_newest_place, crew, link);
}
[[gnu::always_inline]] inline void enlist(Citation entry, Citation link) {
  dsi::sting_tail(link, cons(kTask, entry, peek_head(link)));
  head(link);
}

void retire(Citation link);

// The node or the first live one that is older; nil if there is none.
Citation first_live(Citation node);
inline Citation next_live(Citation node) { return first_live(tail(node)); }

// Whether what a node's head held is an entry.
inline bool is_entry(Citation content) { return has_tag_in(content, kList, kInternal); }

// Returns once `newest` is not the crew's newest node.
void await_newer(Citation crew, Citation newest);

}  // namespace daisy
