#include "firmware/resolve/capture.h"

#include "firmware/eval/primitives.h"
#include "firmware/resolve/scope.h"

namespace daisy {
namespace {

// Whether the application may evaluate code that is not written in it.
bool may_reflect(Citation application, Citation scope) {
  Citation function = head(application);
  if (is_name(function)) function = resolve_name(function, scope);
  if (is_binding_form(function)) return !is_list(unquoted(tail(application)));
  if (tag_of(function) == kPrimitive) return evaluates_code(function);
  return !is_numeral(function) && tag_of(function) != kCombinator && tag_of(function) != kClosure &&
         tag_of(function) != kStreamPrimitive && tag_of(function) != kCompiled;
}

// Inner formals are taken for uses of their names, and quoted code for code: that errs safely.
[[gnu::noinline]] bool may_use(Citation source, Citation own_formal, Citation scope) {
  while (is_list(source) || has_tag_in(source, kApplication, kBraces)) {
    if (tag_of(source) == kApplication && may_reflect(source, scope)) return true;
    if (may_use(head(source), own_formal, scope)) return true;
    if (tail(source) == source) return false;
    source = tail(source);
  }
  return is_name(source) && !occurs(source, own_formal) && binds(scope, source);
}

}  // namespace

bool captures(Citation function, Citation scope) {
  return may_use(tail(function), head(function), scope);
}

}  // namespace daisy
