// What ports_firmware.cpp does. It reads the preamble of firmware/ports.h, and then a scenario.
#pragma once

namespace limp::test {

enum Scenario : char {
  // Each bound input is copied to the output of its number. Of the outputs with no input, 0 writes
  // digits for ever, 2 writes a star in every cycle for ever, and the rest write kFiniteDigits.
  // Meanwhile the root makes garbage and writes 'r'. It halts once all that can end has ended.
  kServe = 's',
  kConsole = 'c',  // prompts with '>', and copies the console to the screen
  kReattach = 'r',
  kAttachTwice = 't',
  kAttachToNothing = 'n',
  kPutWithoutPort = 'p',
  kWaitInVain = 'v',
};

constexpr int kFiniteDigits = 300;

}  // namespace limp::test
