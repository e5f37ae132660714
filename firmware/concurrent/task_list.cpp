#include "firmware/concurrent/task_list.h"

namespace daisy {
namespace {

// This is a process of its own because, after the exchange, only its register cites the older
// nodes. The new node defers to it, so a collection finds them and a probe gives it demand.
Citation take_newest_place(Citation crew, Citation link) {
  const Citation older = dsi::replace_head(crew, tail(link));
  if (tag_of(older) == kWakeup) dsi::sting_tail(older, nil());
  return older;
}

}  // namespace

[[gnu::noinline]] void enlist(Citation crew, Citation entry, Citation link) {
  dsi::suspend_head(link, take_newest_place, crew, link);
  dsi::sting_tail(link, cons(kTask, entry, peek_head(link)));
  head(link);
}

// It does no harm if the node looks live a little longer, so these stores are not waited for.
[[gnu::noinline]] void retire(Citation link) {
  const Citation older = first_live(head(link));
  const Citation node = tail(link);
  dsi_store_head(node.word, older.word);
  dsi_store_tail(node.word, older.word);
}

[[gnu::noinline]] Citation first_live(Citation node) {
  while (!is_nil(node)) {
    const Citation content = head(node);
    if (is_entry(content)) break;
    node = content;
  }
  return node;
}

void await_newer(Citation crew, Citation newest) {
  const Citation wakeup = cons(kWakeup, newest, unset());
  if (dsi::replace_head_if(crew, newest, wakeup) == newest) tail(wakeup);
}

}  // namespace daisy
