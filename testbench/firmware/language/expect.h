// What the language tests assert. Each holds on both engines, and of a valid program compiled.
#pragma once

#include <string>

#include "testbench/firmware/language/run_daisy.h"

namespace limp::test {

inline const std::string kSpin = "Spin = \\X. Spin:X\n";
inline const std::string kUp = "Up = \\N. [N ! Up:inc:N]\n";

// Assertions on, and a limit that turns a runaway into a failure.
RunConfig checked_config();

// Too little storage for a thousand list elements and a program.
RunConfig small_config();

// The program prints these lines, and its status says whether they hold an erron.
void prints_as_file(const std::string& program, const std::string& lines,
                    const RunConfig& config = checked_config());

// The same, and it prints them in a session too.
void prints(const std::string& program, const std::string& lines,
            const RunConfig& config = checked_config());

// The program prints one erron, whose text is "#<error: " + message + ">".
void fails(const std::string& program, const std::string& message);

// The reader evaluates nothing, and reports one error at FILE:LINE:COLUMN that holds the words.
void refuses(const std::string& program, const std::string& position, const std::string& words);

// The program stops without an answer, as nothing can run.
void is_stuck(const std::string& program);

// The program needs the value of a call of Spin: it answers if Spin returns, and if Spin loops it
// is still running, silent, after ten times as long.
void waits_for_spin(const std::string& program);

std::string repeated(const std::string& text, int times);

}  // namespace limp::test
