#include "testbench/system/devices/ports_firmware.h"

#include "firmware/dsi.h"
#include "firmware/ports.h"

using namespace dsi;
using namespace limp;

namespace {

Citation empty_cell() { return cons(pkg::kTagFirstData, unset(), unset()); }

// The reader fills each cell's head, and the writer asks for more by filling its tail.
Citation read_into(Citation cell, Citation prompts) {
  if (!is_nil(prompts)) put(pkg::kChannelOutput, '>');
  for (;; cell = tail(cell)) {
    const int symbol = get();
    sting_head(cell, numeral(symbol));
    if (symbol == pkg::kSymbolEndOfInput) return nil();
  }
}

Citation write_from(Citation cell, Citation done) {
  while (payload(head(cell)) != pkg::kSymbolEndOfInput) {
    put(pkg::kChannelOutput, payload(head(cell)));
    const Citation next = empty_cell();
    sting_tail(cell, next);
    cell = next;
  }
  sting_head(done, nil());
  return nil();
}

[[gnu::noinline]] void copy(int from, int to, Citation prompts, Citation done) {
  const Citation cell = empty_cell();
  attach(from, read_into, cell, prompts);
  attach(to, write_from, cell, done);
}

Citation digits_from(Citation digit, Citation /*unused*/) {
  const Citation cell = cons(pkg::kTagFirstData, digit, unset());
  suspend_tail(cell, digits_from, numeral(digit == numeral(9) ? 0 : payload(digit) + 1), nil());
  return cell;
}

// It is slow, so that a port finds another one at work on it.
Citation slow_zero(Citation /*unused*/, Citation /*unused*/) {
  for (int turn = 0; turn < 20; ++turn) detach();
  return numeral(0);
}

[[gnu::noinline]] void write_digits(Citation first, int count) {
  for (Citation digits = digits_from(head(first), nil()); count != 0; digits = tail(digits)) {
    put(pkg::kChannelOutput, '0' + payload(head(digits)));
    if (count > 0) --count;
  }
}

Citation write_some(Citation first, Citation done) {
  write_digits(first, test::kFiniteDigits);
  sting_head(done, nil());
  return nil();
}

Citation write_for_ever(Citation first, Citation /*unused*/) {
  write_digits(first, -1);
  return nil();
}

Citation write_stars(Citation /*unused*/, Citation /*unused*/) {
  for (;;) put(pkg::kChannelOutput, '*');
}

Citation write_one(Citation byte, Citation done) {
  put(pkg::kChannelOutput, payload(byte));
  sting_head(done, nil());
  return nil();
}

Citation await_head(Citation cell, Citation /*unused*/) { return head(cell); }

[[gnu::noinline]] void make_garbage() {
  for (int round = 0; round < 600; ++round) sting_head(empty_cell(), nil());
}

// Returns a cell whose head is filled when the output is done, or at once if it never will be.
[[gnu::noinline]] Citation start(int number, bool has_input, Citation first) {
  const Citation done = empty_cell();
  if (has_input) {
    copy(ports::input(number), ports::output(number), nil(), done);
  } else if (number == 0) {
    attach(ports::output(0), write_for_ever, first, nil());
    sting_head(done, nil());
  } else if (number == 2) {
    attach(ports::output(2), write_stars, nil(), nil());
    sting_head(done, nil());
  } else {
    attach(ports::output(number), write_some, first, done);
  }
  return done;
}

[[gnu::noinline]] void serve(int inputs, int outputs) {
  const Citation first = empty_cell();
  suspend_head(first, slow_zero, nil(), nil());
  Citation pending = nil();
  for (int number = 0; number < ports::kUserFiles; ++number) {
    if ((outputs >> number & 1) == 0) continue;
    pending = cons(pkg::kTagFirstData, start(number, (inputs >> number & 1) != 0, first), pending);
  }
  make_garbage();
  put(pkg::kChannelOutput, 'r');
  for (; !is_nil(pending); pending = tail(pending)) head(head(pending));
}

// The port is vacant through the collections in between.
[[gnu::noinline]] void reattach() {
  for (int byte = 'a'; byte <= 'c'; ++byte) {
    const Citation done = empty_cell();
    attach(ports::kConsole, write_one, numeral(byte), done);
    head(done);
    make_garbage();
  }
}

}  // namespace

int dsi_main() {
  const int inputs = get();
  const int outputs = get();
  const int flags = get();
  const Citation done = empty_cell();
  switch (get()) {
    case test::kServe:
      serve(inputs, outputs);
      return flags;
    case test::kReattach:
      reattach();
      return flags;
    case test::kConsole:
      copy(ports::kConsole, ports::kScreen, numeral(1), done);
      break;
    case test::kAttachTwice:
      attach(ports::kConsole, await_head, done, nil());
      attach(ports::kConsole, await_head, done, nil());
      break;
    case test::kAttachToNothing:
      attach(ports::output(0), await_head, done, nil());
      break;
    case test::kPutWithoutPort:
      suspend_head(done, write_one, numeral('x'), empty_cell());
      break;
    default:
      attach(ports::kConsole, await_head, done, nil());
  }
  head(done);
  return flags;
}
