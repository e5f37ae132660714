#include "systemc/waves/fst_writer.h"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <new>
#include <unordered_map>
#include <utility>

#include "systemc/waves/enum_signals.h"

namespace limp {
namespace {

// The format's numbers.
enum BlockType : char { kHeader = 0, kWidths = 3, kHierarchy = 4, kChanges = 8 };
enum Entry : unsigned char { kWire = 16, kAttribute = 252, kScopeBegins = 254, kScopeEnds = 255 };
enum Direction : char { kInternal, kInput, kOutput };
constexpr char kEnumTable = 7;
constexpr char kPackedByZlib = 'Z';
constexpr char kNanoseconds = -9;
constexpr double kByteOrderTest = 2.7182818284590452354;

void put_word(std::string& bytes, std::uint64_t value) {
  for (int shift = 56; shift >= 0; shift -= 8) bytes += static_cast<char>(value >> shift);
}

// Seven bits a byte, the lowest first.
void put_number(std::string& bytes, std::uint64_t value) {
  for (; value >= 0x80; value >>= 7) bytes += static_cast<char>(value | 0x80);
  bytes += static_cast<char>(value);
}

void put_signed(std::string& bytes, std::int64_t value) {
  for (; value < -0x40 || value >= 0x40; value >>= 7) bytes += static_cast<char>(value | 0x80);
  bytes += static_cast<char>(value & 0x7f);
}

void put_name(std::string& bytes, const std::string& name) { bytes.append(name).push_back('\0'); }

std::string block(BlockType type, const std::string& content) {
  std::string bytes(1, type);
  put_word(bytes, sizeof(std::uint64_t) + content.size());
  return bytes + content;
}

// With a description, it defines an enum. Without, it gives the next signal that type.
void put_enum(std::string& bytes, const std::string& description, std::size_t index) {
  bytes += {static_cast<char>(kAttribute), 0, kEnumTable};
  put_name(bytes, description);
  put_number(bytes, index + 1);
}

std::string description_of(const EnumType& type) {
  std::string text = type.name + " " + std::to_string(type.members.size());
  for (const std::string& member : type.members) text += " " + member;
  for (std::size_t value = 0; value < type.members.size(); ++value) {
    text += ' ';
    for (int bit = type.width - 1; bit >= 0; --bit) text += (value >> bit & 1) != 0 ? '1' : '0';
  }
  return text;
}

// One stream serves many small inputs, since starting one takes longer than most of them.
class Deflater {
 public:
  enum Wrapper { kZlib = MAX_WBITS, kGzip = MAX_WBITS + 16 };

  explicit Deflater(Wrapper wrapper) {
    if (deflateInit2(&stream_, /*level=*/3, Z_DEFLATED, wrapper, /*memLevel=*/8,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  Deflater(const Deflater&) = delete;
  Deflater& operator=(const Deflater&) = delete;
  ~Deflater() { deflateEnd(&stream_); }

  std::string pack(const std::string& bytes) {
    deflateReset(&stream_);
    std::string packed(deflateBound(&stream_, bytes.size()), '\0');
    stream_.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream_.avail_in = bytes.size();
    stream_.next_out = reinterpret_cast<Bytef*>(packed.data());
    stream_.avail_out = packed.size();
    deflate(&stream_, Z_FINISH);
    packed.resize(stream_.total_out);
    return packed;
  }

  // A reader takes bytes that are no shorter than the plain ones to be those.
  std::string shorter(const std::string& bytes) {
    constexpr std::size_t kFewestThatShrink = 32;
    if (bytes.size() < kFewestThatShrink) return bytes;
    const std::string packed = pack(bytes);
    return packed.size() < bytes.size() ? packed : bytes;
  }

 private:
  z_stream stream_{};
};

// The signals' changes in one stretch, and an index that says where each one's begin.
class ChangeTable {
 public:
  explicit ChangeTable(Deflater& deflater) : deflater_(deflater) {}

  // In order of signal. `changes` must outlive the table.
  void add(const std::string& changes) {
    ++signals_;
    if (changes.empty()) {
      ++unchanged_;
      return;
    }
    note_unchanged();
    const auto [twin, is_new] = first_with_.try_emplace(changes, signals_);
    if (!is_new) return put_signed(index_, -twin->second * 2 + 1);
    put_signed(index_, static_cast<std::int64_t>(data_.size() - last_offset_) * 2 + 1);
    last_offset_ = data_.size();
    const std::string packed = deflater_.shorter(changes);
    put_number(data_, packed.size() < changes.size() ? changes.size() : 0);
    data_ += packed;
  }

  void append_to(std::string& bytes) {
    note_unchanged();
    put_number(bytes, signals_);
    bytes.append(data_).append(index_);
    put_word(bytes, index_.size());
  }

 private:
  void note_unchanged() {
    if (unchanged_ != 0) put_number(index_, unchanged_ * 2);
    unchanged_ = 0;
  }

  Deflater& deflater_;
  std::string data_{kPackedByZlib};
  std::string index_;
  std::unordered_map<std::string_view, std::int64_t> first_with_;  // signals count from 1 here
  std::int64_t signals_ = 0;
  std::uint64_t unchanged_ = 0;
  std::size_t last_offset_ = 0;
};

}  // namespace

void FstWriter::declare(const std::vector<Declaration>& hierarchy) {
  for (std::size_t index = 0; index < enum_types().size(); ++index) {
    put_enum(hierarchy_, description_of(enum_types()[index]), index);
  }
  for (const Declaration& entry : hierarchy) {
    if (entry.kind == Declaration::Kind::kScopeBegins) {
      ++scopes_;
      hierarchy_ += {static_cast<char>(kScopeBegins), /*a module*/ 0};
      put_name(hierarchy_, entry.name);
      put_name(hierarchy_, "");
    } else if (entry.kind == Declaration::Kind::kScopeEnds) {
      hierarchy_ += static_cast<char>(kScopeEnds);
    } else {
      describe_signal(entry);
    }
  }
  opening_values_ = values_;
  file_.append(header());
}

void FstWriter::describe_signal(const Declaration& entry) {
  const std::string name = entry.name.substr(0, entry.name.find_first_of(" ["));
  for (std::size_t index = 0; index < enum_types().size(); ++index) {
    const EnumType& type = enum_types()[index];
    if (type.width == entry.width && type.signals.count(name) != 0) put_enum(hierarchy_, "", index);
  }
  const std::string suffix = name.substr(name.rfind('_') + 1);
  const Direction inward = suffix == "i" || suffix == "ni" ? kInput : kInternal;
  const bool is_new = entry.signal == static_cast<int>(signals_.size());
  ++names_;
  hierarchy_ += {static_cast<char>(kWire), suffix == "o" ? kOutput : inward};
  put_name(hierarchy_, entry.name);
  put_number(hierarchy_, entry.width);
  put_number(hierarchy_, is_new ? 0 : entry.signal + 1);
  if (!is_new) return;
  signals_.push_back({entry.width, values_.size(), 0, {}});
  values_.append(entry.width, 'x');
}

void FstWriter::advance(std::uint64_t nanoseconds) {
  if (pending_bytes_ >= stretch_bytes_) end_stretch();
  if (stretches_ == 0 && times_.empty()) first_time_ = nanoseconds;
  times_.push_back(last_time_ = nanoseconds);
}

void FstWriter::change(int signal, std::string_view bits) {
  Signal& changed = signals_[signal];
  char* const value = &values_[changed.first_bit];
  std::copy(bits.begin(), bits.end(), std::fill_n(value, changed.width - bits.size(), '0'));

  const std::size_t before = changed.changes.size();
  const std::size_t steps = times_.size() - 1 - changed.last_change;
  changed.last_change += steps;
  if (changed.width == 1) {
    put_number(changed.changes, steps << 2 | (*value & 1) << 1);
  } else {
    put_number(changed.changes, steps << 1);
    for (int from = 0; from < changed.width; from += 8) {
      const int count = std::min(changed.width - from, 8);
      int byte = 0;
      for (int bit = 0; bit < count; ++bit) byte |= (value[from + bit] & 1) << (7 - bit);
      changed.changes += static_cast<char>(byte);
    }
  }
  pending_bytes_ += changed.changes.size() - before;
}

void FstWriter::end_stretch() {
  if (times_.empty()) return;
  Deflater deflater(Deflater::kZlib);
  std::string bytes;
  put_word(bytes, times_.front());
  put_word(bytes, times_.back());
  put_word(bytes, pending_bytes_);

  const std::string opening = deflater.shorter(opening_values_);
  put_number(bytes, opening_values_.size());
  put_number(bytes, opening.size());
  put_number(bytes, signals_.size());
  bytes += opening;

  ChangeTable table(deflater);
  for (const Signal& signal : signals_) table.add(signal.changes);
  table.append_to(bytes);

  std::string steps;
  std::uint64_t last = 0;
  for (const std::uint64_t time : times_) put_number(steps, time - std::exchange(last, time));
  const std::string packed_steps = deflater.shorter(steps);
  bytes += packed_steps;
  put_word(bytes, steps.size());
  put_word(bytes, packed_steps.size());
  put_word(bytes, times_.size());
  file_.append(block(kChanges, bytes));

  ++stretches_;
  for (Signal& signal : signals_) signal = {signal.width, signal.first_bit, 0, {}};
  opening_values_ = values_;
  times_.clear();
  pending_bytes_ = 0;
}

void FstWriter::finish() {
  end_stretch();
  std::string widths;
  for (const Signal& signal : signals_) put_number(widths, signal.width);
  std::string bytes;
  put_word(bytes, widths.size());
  put_word(bytes, signals_.size());
  file_.append(block(kWidths, bytes + Deflater(Deflater::kZlib).shorter(widths)));

  bytes.clear();
  put_word(bytes, hierarchy_.size());
  file_.append(block(kHierarchy, bytes + Deflater(Deflater::kGzip).pack(hierarchy_)));
  file_.overwrite(0, header());
}

std::string FstWriter::header() const {
  constexpr std::size_t kWriterBytes = 128;
  constexpr std::size_t kDateAndKindBytes = 119 + 1;
  std::string bytes;
  put_word(bytes, first_time_);
  put_word(bytes, last_time_);
  bytes.append(reinterpret_cast<const char*>(&kByteOrderTest), sizeof(kByteOrderTest));
  for (const std::uint64_t count : {stretch_bytes_, scopes_, names_, signals_.size(), stretches_}) {
    put_word(bytes, count);
  }
  bytes += kNanoseconds;
  std::string writer = "LiMP";
  writer.resize(kWriterBytes + kDateAndKindBytes);
  bytes += writer;
  put_word(bytes, /*the offset of time*/ 0);
  return block(kHeader, bytes);
}

}  // namespace limp
