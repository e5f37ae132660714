#include "firmware/concurrent/task_list.h"

namespace daisy {

Citation take_newest_place(Citation crew, Citation link) {
  const Citation node = tail(link);
  Citation older;
  // One test sets aside both rare cases: a crew whose cons is still on the way, and a wakeup.
  do {
    older = {dsi_replace_head(crew.word, unset().word, node.word)};
    if (__builtin_expect(tag_of(older) == kTask, 1)) return older;
  } while (is_unset(older));
  if (tag_of(older) == kWakeup) dsi::sting_tail(older, nil());
  return older;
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
