// What the Daisy firmware and its host agree that each port is for.
#pragma once

#include "limp_console_pkg.h"

namespace limp::ports {

constexpr int kRoot = pkg::kRootPort;        // program text in; values, diagnostics and signals out
constexpr int kConsole = pkg::kConsolePort;  // standard input in; prompts out
constexpr int kScreen = pkg::kScreenPort;    // standard output

// The user's files, which exist only if they are bound.
constexpr int kUserFiles = 6;
constexpr int input(int number) { return 3 + 2 * number; }
constexpr int output(int number) { return 4 + 2 * number; }

// Before any program text the root reads three symbols: a mask of the bound inputs, a mask of the
// bound outputs, and these flags.
constexpr int kFlagInteractive = 1;
constexpr int kFlagTerminal = pkg::kFlagTerminal;
constexpr int kFlagCompiled = 4;  // the text is in the form of compiled/link.h

// In a session the root then puts kSignalReady and reads an entry, until kSymbolEndOfInput comes in
// place of one. An entry is a count in four bytes, lowest first; the text; and kSymbolEndOfFile.
// With a count of 0 its commands run. Any other count asks for a replay, which makes just so many
// of its assignments and writes nothing. Either way kSignalAssigned follows each assignment made.

// At a terminal the host is rtl/fpga/limp_console.sv, which can make no messages of its own. The
// root reads two more symbols, a pkg::News and the number of nodes, and reports them. Then for each
// entry it puts kSignalReady, prompts for lines until a command ends with one, and puts
// kSignalEvaluationBegins. Only then does it read the count, which is one symbol. kSymbolEndOfFile
// in place of an entry halts it. The screen reads a symbol after each literal, and the host gives
// one once the literal is out.

}  // namespace limp::ports
