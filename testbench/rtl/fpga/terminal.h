// A serial terminal on the pins of a simulated ULX3S, which it drives and samples bit by bit.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <string>
#include <string_view>

namespace limp::test {

constexpr unsigned kCollectingLed = 1U << 4;
constexpr unsigned kForgettingLed = 1U << 7;

inline const std::string kPrompt = "& ";

std::string banner();

class Terminal {
 public:
  // Powers the board up.
  Terminal();
  ~Terminal();

  // These queue what is to be sent, which goes back to back while the board runs.
  void type(std::string_view bytes);
  void send_break();
  void send_without_stop_bit(char byte);

  // These run the board, and return what it has printed since the last call, with LF for CRLF.
  std::string until(const std::string& ending);
  std::string for_frames(int frames);
  std::string until_sent();

  // Types a line and Enter, and returns what comes between its echo and the next prompt.
  std::string enter(const std::string& line);

  void press_reset();

  // The LEDs that have been lit since the last call.
  unsigned take_leds();

  // How many bytes still go out after an XOFF, as from an adapter's queue.
  void set_overshoot(int bytes) { overshoot_ = bytes; }
  // How far the terminal's bit rate is from the board's, as a fraction.
  void set_rate_error(double error) { rate_error_ = error; }

  [[nodiscard]] int xoffs() const { return xoffs_; }
  [[nodiscard]] std::uint64_t cycles() const { return cycles_; }

 private:
  struct Board;

  void step();
  bool next_level();
  void sample(bool level);
  void receive(char byte);
  [[nodiscard]] int bit_at(std::uint64_t cycles) const;

  std::unique_ptr<Board> board_;
  std::uint64_t cycles_ = 0;
  unsigned leds_ = 0;
  double rate_error_ = 0;

  // A frame is its levels, the first in the lowest bit, under a 1 that marks its length.
  std::deque<unsigned> frames_;
  unsigned sending_ = 0;
  std::uint64_t sending_since_ = 0;
  int overshoot_ = 0;
  int allowance_ = 0;
  bool is_stopped_ = false;
  int xoffs_ = 0;

  int bits_received_ = -1;
  std::uint64_t receiving_since_ = 0;
  unsigned received_ = 0;
  char last_byte_ = 0;
  std::string screen_;
};

}  // namespace limp::test
