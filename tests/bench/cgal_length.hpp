// Lengths of paths as CORE::Expr, compared exactly.
#ifndef TAUT_BENCH_CGAL_LENGTH_HPP
#define TAUT_BENCH_CGAL_LENGTH_HPP

#include "cgal_input.hpp"

#include <cmath>
#include <map>

namespace baseline
{

// The length of one segment.
struct Link {
    CORE::BigRat square;
    CORE::Expr length;
    double estimate;

    Link(const Site &a, const Site &b)
    {
        const CORE::BigRat dx = a.x - b.x, dy = a.y - b.y;
        square = dx * dx + dy * dy;
        length = CORE::sqrt(CORE::Expr(square));
        estimate = std::sqrt(square.doubleValue());
    }
};

// A sum of links. It borrows its last link and the sum before that, which must outlive it.
class Length
{
  public:
    Length() = default;

    Length(const Length &prefix, const Link &last)
        : value_(prefix.value_ + last.length), estimate_(prefix.estimate_ + last.estimate),
          prefix_(&prefix), last_(&last)
    {
    }

    // CORE proves a tie with a number of bits that is exponential in the number of square roots,
    // so near-ties first lose the links they share. The estimates choose between two exact
    // methods and never decide the answer.
    bool operator<(const Length &other) const
    {
        if (std::abs(estimate_ - other.estimate_) > 1e-9 * estimate_)
            return value_ < other.value_;
        return cancelled_difference(other).sign() < 0;
    }

    double to_double() const
    {
        value_.approx(64);
        return value_.doubleValue();
    }

  private:
    CORE::Expr cancelled_difference(const Length &other) const
    {
        std::map<CORE::BigRat, int> surplus;
        for (const Length *sum = this; sum->last_; sum = sum->prefix_)
            surplus[sum->last_->square]++;
        for (const Length *sum = &other; sum->last_; sum = sum->prefix_)
            surplus[sum->last_->square]--;

        CORE::Expr difference = 0;
        for (const auto &[square, count] : surplus)
            if (count != 0)
                difference += count * CORE::sqrt(CORE::Expr(square));
        return difference;
    }

    CORE::Expr value_ = 0;
    double estimate_ = 0;
    const Length *prefix_ = nullptr;
    const Link *last_ = nullptr;
};

} // namespace baseline

#endif
