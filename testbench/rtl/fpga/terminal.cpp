// Each test program compiles this against its own model, of LIMP_NODES nodes at LIMP_BAUD.
#include "testbench/rtl/fpga/terminal.h"

#include <stdexcept>
#include <utility>

#include "Vlimp_ulx3s.h"
#include "systemc/verilator/rtl_context.h"

namespace limp::test {
namespace {

// A cycle here is half a period of the board's 25 MHz oscillator.
constexpr double kCyclesInBit = 50e6 / LIMP_BAUD;
constexpr int kFrameBits = 10;
constexpr char kXon = 0x11;
constexpr char kXoff = 0x13;
constexpr std::uint64_t kPatience = 40'000'000;

constexpr unsigned frame_of(char byte, bool stop_bit) {
  return 1U << kFrameBits | (stop_bit ? 1U : 0U) << (kFrameBits - 1) |
         static_cast<unsigned char>(byte) << 1;
}
constexpr unsigned kIdleFrame = (2U << kFrameBits) - 1;

bool ends_with(const std::string& text, const std::string& ending) {
  return text.size() >= ending.size() &&
         text.compare(text.size() - ending.size(), ending.size(), ending) == 0;
}

}  // namespace

struct Terminal::Board {
  RtlContext context;
  Vlimp_ulx3s pins{&context};
};

std::string banner() {
  return "\nDaisy on a " + std::to_string(LIMP_NODES) +
         "-node LiMP. Ctrl-C interrupts; Ctrl-D forgets all definitions.\n" + kPrompt;
}

Terminal::Terminal() : board_(std::make_unique<Board>()) {
  board_->pins.button_ni = 1;
  board_->pins.uart_rx_i = 1;
  board_->pins.eval();
}

Terminal::~Terminal() {
  board_->pins.final();
  board_->context.save_coverage();
}

void Terminal::type(std::string_view bytes) {
  for (const char byte : bytes) frames_.push_back(frame_of(byte, true));
}

// A break is no byte, so XOFF does not hold it back.
void Terminal::send_break() {
  while (sending_ != 0) step();
  sending_ = 3U << 2 * kFrameBits;
  sending_since_ = cycles_;
}

void Terminal::send_without_stop_bit(char byte) {
  frames_.push_back(frame_of(byte, false));
  frames_.push_back(kIdleFrame);
}

std::string Terminal::until(const std::string& ending) {
  const std::uint64_t deadline = cycles_ + kPatience;
  while (!ends_with(screen_, ending)) {
    for (const std::size_t shown = screen_.size(); screen_.size() == shown; step()) {
      if (cycles_ < deadline) continue;
      throw std::runtime_error("'" + ending + "' never came, but only:\n" + screen_);
    }
  }
  return std::exchange(screen_, {});
}

std::string Terminal::for_frames(int frames) {
  for (const std::uint64_t start = cycles_; bit_at(cycles_ - start) < frames * kFrameBits;) step();
  return std::exchange(screen_, {});
}

std::string Terminal::until_sent() {
  for (const std::uint64_t deadline = cycles_ + kPatience; !frames_.empty() || sending_ != 0;) {
    if (cycles_ >= deadline) throw std::runtime_error("XON never came, after:\n" + screen_);
    step();
  }
  return std::exchange(screen_, {});
}

std::string Terminal::enter(const std::string& line) {
  type(line + "\r");
  const std::string echo = until("\n");
  if (echo != line + "\n") throw std::runtime_error("'" + line + "' was echoed as " + echo);
  const std::string reply = until(kPrompt);
  return reply.substr(0, reply.size() - kPrompt.size());
}

void Terminal::press_reset() {
  board_->pins.button_ni = 0;
  for_frames(1);
  board_->pins.button_ni = 1;
}

unsigned Terminal::take_leds() { return std::exchange(leds_, 0); }

void Terminal::step() {
  Vlimp_ulx3s& pins = board_->pins;
  pins.uart_rx_i = next_level() ? 1 : 0;
  pins.clk_25mhz_i ^= 1;
  pins.eval();
  if (board_->context.gotError()) throw std::runtime_error(board_->context.failure());
  ++cycles_;
  leds_ |= pins.leds_o;
  sample(pins.uart_tx_o != 0);
}

int Terminal::bit_at(std::uint64_t cycles) const {
  return static_cast<int>(static_cast<double>(cycles) * (1 + rate_error_) / kCyclesInBit);
}

bool Terminal::next_level() {
  if (sending_ != 0 && sending_ >> bit_at(cycles_ - sending_since_) == 1) sending_ = 0;
  if (sending_ == 0) {
    if (frames_.empty() || (is_stopped_ && allowance_ == 0)) return true;
    if (is_stopped_) --allowance_;
    sending_ = frames_.front();
    frames_.pop_front();
    sending_since_ = cycles_;
  }
  return (sending_ >> bit_at(cycles_ - sending_since_) & 1) != 0;
}

void Terminal::sample(bool level) {
  if (bits_received_ < 0) {
    if (level) return;
    bits_received_ = 0;
    received_ = 0;
    receiving_since_ = cycles_;
  }
  const int half_bits = bit_at(2 * (cycles_ - receiving_since_));
  if (half_bits <= 2 * bits_received_) return;
  received_ |= (level ? 1U : 0U) << bits_received_;
  if (++bits_received_ < kFrameBits) return;
  bits_received_ = -1;
  if ((received_ & 1) != 0 || !level) throw std::runtime_error("the board sent a bad frame");
  receive(static_cast<char>(received_ >> 1));
}

void Terminal::receive(char byte) {
  if (byte == kXon || byte == kXoff) {
    is_stopped_ = byte == kXoff;
    allowance_ = overshoot_;
    xoffs_ += is_stopped_ ? 1 : 0;
    return;
  }
  if (byte == '\n' && last_byte_ != '\r') throw std::runtime_error("the board sent a bare LF");
  last_byte_ = byte;
  if (byte != '\r') screen_ += byte;
}

}  // namespace limp::test
