// A firmware that exercises the native engine without Daisy.
#include "firmware/dsi.h"
#include "testbench/sw/native/scenario.h"

namespace {

using namespace dsi;
namespace pkg = limp::pkg;

constexpr int kSmallest = -2147483647 - 1;

Citation pair(Citation first, Citation rest) { return cons(pkg::kTagFirstData, first, rest); }
Citation variable() { return cons(pkg::kTagFirstMutable, unset(), nil()); }
Citation next(Citation number) { return numeral(payload(number) + 1); }

Citation delay(Computation run, Citation a, Citation b = nil()) {
  const Citation cell = pair(unset(), nil());
  suspend_head(cell, run, a, b);
  return peek_head(cell);
}

void print_digits(int number) {
  if (number >= 10) print_digits(number / 10);
  put(pkg::kChannelOutput, '0' + number % 10);
}

void print(Citation number) {
  if (is_numeral(number)) {
    print_digits(payload(number));
  } else {
    put(pkg::kChannelOutput, '-');
  }
  put(pkg::kChannelOutput, ' ');
}

int read_number() {
  int number = 0;
  for (int c = get(); c >= '0' && c <= '9'; c = get()) number = number * 10 + (c - '0');
  return number;
}

void echo() {
  for (int c = get(); c != pkg::kSymbolEndOfInput; c = get()) {
    put(pkg::kChannelOutput, c == pkg::kSymbolEndOfFile ? '$' : c);
  }
}

Citation pong(int n);
[[gnu::noinline]] Citation ping(int n) { return n == 0 ? numeral(1) : pong(n - 1); }
[[gnu::noinline]] Citation pong(int n) { return n == 0 ? numeral(0) : ping(n - 1); }

[[gnu::noinline]] Citation zig_zag(int n, Citation kept, Citation other);
[[gnu::noinline]] Citation zig(int n, Citation a, Citation b) { return zig_zag(n - 1, b, a); }
[[gnu::noinline]] Citation zag(int n, Citation a, Citation b) { return zig_zag(n - 1, b, a); }
Citation zig_zag(int n, Citation kept, Citation other) {
  if (n == 0) return is_nil(other) || is_numeral(kept) ? kept : other;
  return n % 3 == 0 ? zig(n, kept, other) : zag(n, kept, other);
}

[[gnu::noinline]] bool is_even(int n, bool so_far) {
  bool result = so_far;
  if (n != 0) result = is_even(n - 1, !so_far);
  return result;
}

Citation recurse(Citation n, Citation unused) {
  if (payload(n) == 0) return n;
  return checked_add(recurse(numeral(payload(n) - 1), unused), numeral(1));
}

Citation nest(Citation n, Citation /*unused*/) {
  return payload(n) == 0 ? n : next(force(delay(nest, numeral(payload(n) - 1))));
}

Citation hold_list(int n) {
  Citation list = nil();
  for (int i = 1; i <= n; ++i) list = pair(numeral(i), list);
  for (int i = 0; i < 100000; ++i) pair(nil(), nil());
  int sum = 0;
  for (; !is_nil(list); list = tail(list)) sum += payload(head(list));
  return numeral(sum);
}

Citation from(Citation n, Citation /*unused*/) {
  const Citation cell = pair(n, unset());
  suspend_tail(cell, from, next(n), nil());
  return cell;
}

[[gnu::noinline]] void print_stream(Citation stream) {
  for (;; stream = tail(stream)) print(head(stream));
}

Citation identity(Citation a, Citation /*unused*/) { return a; }
Citation forced(Citation a, Citation /*unused*/) { return force(a); }
Citation head_of(Citation cell, Citation /*unused*/) { return head(cell); }

Citation rings(int n) {
  for (int i = 0; i < n; ++i) {
    const Citation cell = pair(unset(), unset());
    sting_tail(cell, cell);
    suspend_head(cell, identity, cell, cell);
  }
  return numeral(n);
}

Citation keep_one_field(int n) {
  Citation stream = pair(unset(), unset());
  suspend_head(stream, identity, numeral(7), nil());
  suspend_tail(stream, from, numeral(0), nil());
  const Citation first = peek_head(stream);
  for (int i = 0; i < n; ++i) stream = tail(stream);
  return force(first);
}

Citation probe_itself() {
  const Citation cell = pair(unset(), nil());
  suspend_head(cell, head_of, cell, nil());
  return head(cell);
}

Citation probe_ring() {
  const Citation cell = pair(unset(), unset());
  const Citation first = peek_head(cell);
  sting_head(cell, peek_tail(cell));
  sting_tail(cell, first);
  return head(pair(first, nil()));
}

Citation spin(Citation /*unused*/, Citation /*unused*/) {
  for (;;) pair(nil(), nil());
}

Citation count_down(Citation n, Citation /*unused*/) {
  for (int i = payload(n); i > 0; --i) pair(nil(), nil());
  return numeral(7);
}

Citation race(int n) {
  const Citation looping = delay(spin, nil());
  const Citation recursing = delay(recurse, numeral(-1));
  const Citation winner = delay(count_down, numeral(n));
  while (is_deferred(peek(winner))) {
    coax(looping, 50);
    coax(recursing, 50);
    coax(winner, 50);
    detach();
  }
  return peek(winner);
}

Citation race_often(int n) {
  for (int i = 0; i < n; ++i) race(100);
  return numeral(n);
}

Citation share_with_loser(int n) {
  const Citation shared = delay(count_down, numeral(n));
  coax(delay(forced, shared), n / 2);
  detach();
  return is_deferred(peek(shared)) ? force(shared) : nil();
}

void coax_once(int demand) {
  const Citation looping = delay(spin, nil());
  coax(looping, demand);
  for (int i = 0; i < 100; ++i) detach();
  print(peek(looping));
}

Citation sting_after(Citation cell, Citation value) {
  sting_head(cell, force(value));
  return nil();
}

Citation await_sting(Citation value) {
  const Citation cell = variable();
  coax(delay(sting_after, cell, value), pkg::kNeeded);
  return head(cell);
}

void fields() {
  const Citation cell = variable();
  const Citation early = peek_head(cell);
  sting_head(cell, numeral(1));
  sting_head(cell, numeral(2));
  print(force(early));
  store_head(cell, numeral(3));
  print(head(cell));
}

void arithmetic() {
  print(checked_add(numeral(2147483646), numeral(1)));
  print(checked_add(numeral(2147483647), numeral(1)));
  print(checked_add(nil(), numeral(1)));
  print(checked_sub(numeral(kSmallest), numeral(1)));
  print(checked_mul(numeral(65536), numeral(32768)));
  print(checked_div(numeral(-7), numeral(-2)));
  print(checked_div(numeral(1), numeral(0)));
  print(checked_div(numeral(kSmallest), numeral(-1)));
  print(checked_rem(numeral(kSmallest), numeral(-1)));
}

Citation value_of(int chosen, int n) {
  switch (chosen) {
    case scenario::kPingPong:
      return ping(n);
    case scenario::kZigZag:
      return zig_zag(n, numeral(0), numeral(1));
    case scenario::kIsEven:
      return numeral(is_even(n, true) ? 1 : 0);
    case scenario::kRecurse:
      return recurse(numeral(n), nil());
    case scenario::kNestSuspensions:
      return nest(numeral(n), nil());
    case scenario::kHoldList:
      return hold_list(n);
    case scenario::kRings:
      return rings(n);
    case scenario::kKeepOneField:
      return keep_one_field(n);
    case scenario::kProbeEmpty:
      return head(variable());
    case scenario::kProbeItself:
      return probe_itself();
    case scenario::kProbeRing:
      return probe_ring();
    case scenario::kRace:
      return race(n);
    case scenario::kRaceOften:
      return race_often(n);
    case scenario::kShareWithLoser:
      return share_with_loser(n);
    case scenario::kAwaitSting:
      return await_sting(delay(count_down, numeral(n)));
    case scenario::kAwaitInVain:
      return await_sting(peek_head(variable()));
    default:
      return spin(nil(), nil());
  }
}

}  // namespace

int dsi_main() {
  const int chosen = get();
  const int n = read_number();
  put(pkg::kChannelSignal, pkg::kSignalEvaluationBegins);
  switch (chosen) {
    case scenario::kEcho:
      echo();
      return n;
    case scenario::kStream:
      print_stream(from(numeral(0), nil()));
      break;
    case scenario::kCoaxOnce:
      coax_once(n);
      break;
    case scenario::kFields:
      fields();
      break;
    case scenario::kArithmetic:
      arithmetic();
      break;
    default:
      print(value_of(chosen, n));
  }
  return 0;
}
