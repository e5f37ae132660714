#include <utility>
#include <vector>

#include "limp_pkg.h"
#include "sw/command/run/sources.h"
#include "sw/command/session/line_source.h"
#include "sw/host/signals.h"

namespace limp::command {
namespace {

class PlainLines : public LineSource {
 public:
  explicit PlainLines(InputFile& input) : input_(input) { input_.expect(Content::kProgram); }

  Line read(const char* /*prompt*/) override {
    std::string text;
    while (interrupting_signal() == 0) {
      const std::optional<int> symbol = input_.read();
      if (!symbol) {
        input_.check(kExitBadInput);
        std::vector<pollfd> awaited{input_.awaited()};
        poll_unless_interrupted(awaited, -1);
      } else if (*symbol == pkg::kSymbolEndOfInput) {
        return {text.empty() ? Line::kEnd : Line::kText, text};
      } else if (*symbol == '\r' || *symbol == '\n') {
        if (*symbol == '\r') input_.skip_if_next('\n');
        return {Line::kText, std::move(text)};
      } else {
        text += static_cast<char>(*symbol);
        check_size(text.size(), "a line of standard input");
      }
    }
    return {Line::kInterrupted, ""};
  }

 private:
  InputFile& input_;
};

}  // namespace

std::unique_ptr<LineSource> plain_lines(InputFile& input) {
  return std::make_unique<PlainLines>(input);
}

}  // namespace limp::command
