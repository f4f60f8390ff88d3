// Roots, weights and slopes as piecewise polynomials in the root's index, fitted when first read.
//
// The indices are divided into tiles that depend only on the table's size. A tile is fitted as a whole, and
// halved until each column is resolved, so a value never depends on what was read before it.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/table/lazy_slot.hpp"
#include "phaseroots/detail/table/piece_fit.hpp"

namespace phaseroots::detail::table {

/// Fills out[c] for each column c in the bit mask, at `count` real indices in [0, size - 1]. It is called
/// from any thread, and must be smooth in the index to the columns' tolerance. The first `batch_size`
/// indices of a geometric grid, and all of a table no longer than that, are only asked for whole.
using Sampler = std::function<void(const Batch& index, int count, unsigned columns, ColumnSamples* out)>;

enum class Grid : std::uint8_t {
  geometric,       // tiles grow with the index, for roots counted from a singular point or a turning point
  wide_geometric,  // the same for values so nearly entire that the first tiles can span two octaves
  uniform,         // equal tiles, for the roots of one panel
};

class IndexTable {
 public:
  static constexpr int max_columns = 9;

  IndexTable(Index size, Grid grid, std::vector<ColumnSpec> columns, Sampler sampler)
      : size_(size),
        grid_(grid),
        columns_(std::move(columns)),
        sampler_(std::move(sampler)),
        groups_(locate(std::max<Index>(size - 1, 0)).group + 1) {}

  /// A table of one column that holds its values outright.
  explicit IndexTable(std::vector<double> values)
      : size_(static_cast<Index>(values.size())), grid_(Grid::uniform), columns_(1), groups_(1) {
    slot(locate(0), 0).fill(std::make_unique<Pieces>(Pieces{stored_piece(0, std::move(values)), {}}));
  }

  [[nodiscard]] Index size() const { return size_; }

  /// Writes a strip of one column, and returns the position in it of the first value that overflows, or -1.
  /// Where a tile has to be fitted, the `companions` (a bit mask) are fitted from the same samples.
  [[nodiscard]] Index write(int column, const Strip& strip, unsigned companions = 0) const {
    for (Index done = 0; done < strip.count;) {
      const Index k = strip.first + done * strip.step;
      const Piece& piece = piece_at(column, k, companions);
      const Index available = strip.step > 0 ? piece.stop - k : k - piece.first + 1;
      const Strip part = strip.part(done, std::min(available, strip.count - done));
      write_piece(piece, part);
      if (piece.may_overflow) {
        const double* found =
            std::find_if(part.out, part.out + part.count, [](double v) { return std::isinf(v); });
        if (found != part.out + part.count) return found - strip.out;
      }
      done += part.count;
    }
    return -1;
  }

  /// The memory that the tiles fitted so far hold.
  [[nodiscard]] std::size_t bytes() const {
    std::size_t total = sizeof(*this) + groups_.size() * sizeof(groups_[0]);
    for (const LazySlot<Group>& group : groups_) {
      if (group.get() == nullptr) continue;
      for (const LazySlot<Pieces>& tile : *group.get()) {
        total += sizeof(tile);
        if (tile.get() == nullptr) continue;
        const Pieces& pieces = *tile.get();
        total += sizeof(Pieces) + pieces.later.capacity() * sizeof(Piece);
        total += pieces.first.numbers.capacity() * sizeof(double);
        for (const Piece& piece : pieces.later) total += piece.numbers.capacity() * sizeof(double);
      }
    }
    return total;
  }

 private:
  /// The pieces of one column of a tile, in order. Most tiles have one, which needs no list.
  struct Pieces {
    Piece first;
    std::vector<Piece> later;
  };
  using Fitted = std::array<std::unique_ptr<Pieces>, max_columns>;
  using Group = std::vector<LazySlot<Pieces>>;  // the tiles of one octave, by tile and then by column

  struct Tile {
    int group;
    int position;
    int group_size;
    Index first;
    Index stop;
  };

  /// Indices on which the columns in the mask are still to be fitted.
  struct Range {
    Index first;
    Index stop;
    unsigned mask;
  };

  /// Shorter tiles need a lower degree but cost more fits. A fit takes as long as writing some thousands of
  /// values, so tiles are halved only once they are this long, and at most `most_halvings` times.
  static constexpr Index shortest_uniform_tile = Index{1} << 15;
  static constexpr int most_halvings = 5;
  /// The octave from which a geometric grid halves its tiles once more, at every second octave.
  static constexpr int first_halved_octave = 12;
  /// A wide tile spans two octaves.
  static constexpr Index wide_ratio = 4;
  /// After two wide tiles, their higher degree costs more in writing than a fit does.
  static constexpr Index end_of_wide_tiles = wide_ratio * wide_ratio * batch_size;
  /// Smooth samples need a few pieces for each halving of a tile. More than this means noise.
  static constexpr std::size_t most_pieces = 4096;

  [[nodiscard]] Tile locate(Index k) const {
    if (grid_ == Grid::uniform) {
      const Index tiles =
          sampler_ ? std::clamp<Index>(size_ / shortest_uniform_tile, 1, 1 << most_halvings) : 1;
      const Index length = std::max<Index>((size_ + tiles - 1) / tiles, 1);
      const Index position = k / length;
      return {0, static_cast<int>(position), static_cast<int>(tiles), position * length,
              std::min(size_, (position + 1) * length)};
    }
    if (k < batch_size) return {0, 0, 1, 0, std::min<Index>(size_, batch_size)};
    if (grid_ == Grid::wide_geometric && k < end_of_wide_tiles) {
      const bool second = k >= wide_ratio * batch_size;
      const Index first = (second ? wide_ratio : 1) * batch_size;
      return {second ? 2 : 1, 0, 1, first, std::min(size_, wide_ratio * first)};
    }
    const int octave = std::ilogb(static_cast<double>(k));
    const int halvings = std::clamp((octave - first_halved_octave + 2) / 2, 0, most_halvings);
    const int shift = octave - halvings;
    const Index first = k >> shift << shift;
    return {octave, static_cast<int>((k >> shift) - (Index{1} << halvings)), 1 << halvings, first,
            std::min(size_, first + (Index{1} << shift))};
  }

  [[nodiscard]] LazySlot<Pieces>& slot(const Tile& tile, int column) const {
    Group& group = groups_[tile.group].get([&] { return Group(tile.group_size * columns_.size()); });
    return group[tile.position * columns_.size() + column];
  }

  [[nodiscard]] const Piece& piece_at(int column, Index k, unsigned companions) const {
    const Tile tile = locate(k);
    const LazySlot<Pieces>& wanted = slot(tile, column);
    if (wanted.get() == nullptr) fit_tile(tile, companions | 1U << column);
    const Pieces& pieces = *wanted.get();
    if (k < pieces.first.stop) return pieces.first;
    return *std::partition_point(pieces.later.begin(), pieces.later.end(),
                                 [k](const Piece& p) { return p.stop <= k; });
  }

  void fit_tile(const Tile& tile, unsigned mask) const {
    Fitted fitted;
    std::vector<Range> pending;  // the leftmost last
    for (Range range{tile.first, tile.stop, mask};;) {
      const unsigned unresolved = try_range(range.first, range.stop, range.mask, fitted);
      if (unresolved != 0) {
        const Index middle = range.first + (range.stop - range.first) / 2;
        pending.push_back({middle, range.stop, unresolved});
        pending.push_back({range.first, middle, unresolved});
      }
      if (pending.empty()) break;
      range = pending.back();
      pending.pop_back();
    }
    for (int column = 0; column < max_columns; ++column) {
      if (fitted[column]) slot(tile, column).fill(std::move(fitted[column]));
    }
  }

  /// Appends one piece to each column that one piece resolves, and returns the mask of the others.
  unsigned try_range(Index first, Index stop, unsigned mask, Fitted& fitted) const {
    const bool outright = stop - first <= batch_size;
    const FitGrid* grid = outright ? nullptr : &fit_grid(first, stop);
    const int count = outright ? static_cast<int>(stop - first) : grid->points;
    Batch index;
    if (outright) {
      for (int j = 0; j < count; ++j) index.set(j, static_cast<double>(first + j));
    } else {
      batch_affine(grid->nodes, static_cast<double>(stop - first - 1) / 2,
                   static_cast<double>(first + stop - 1) / 2, count, index);
    }
    index.pad(count);
    std::array<ColumnSamples, max_columns> samples;
    sampler_(index, count, mask, samples.data());

    for (int column = 0; column < max_columns; ++column) {
      if ((mask >> column & 1U) == 0) continue;
      std::unique_ptr<Pieces>& pieces = fitted[column];
      if ((pieces && pieces->later.size() >= most_pieces) || has_nan(samples[column], count)) {
        throw ConvergenceError("the roots near number " + std::to_string(first) +
                               " from an end are not a smooth function of their index");
      }
      std::optional<Piece> piece = outright
                                       ? stored_piece(samples[column], first, count)
                                       : fit_piece(*grid, samples[column], first, stop, columns_[column]);
      if (!piece) continue;
      if (pieces) {
        pieces->later.push_back(std::move(*piece));
      } else {
        pieces = std::make_unique<Pieces>(Pieces{std::move(*piece), {}});
      }
      mask &= ~(1U << column);
    }
    return mask;
  }

  static bool has_nan(const ColumnSamples& samples, int count) {
    const auto in = [count](const Batch& batch) {
      return std::any_of(batch.hi, batch.hi + count, [](double v) { return std::isnan(v); });
    };
    return in(samples.factor) || (samples.has_exponent && in(samples.exponent));
  }

  Index size_;
  Grid grid_;
  std::vector<ColumnSpec> columns_;
  Sampler sampler_;
  mutable std::vector<LazySlot<Group>> groups_;
};

}  // namespace phaseroots::detail::table
