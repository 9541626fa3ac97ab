// Exact readers for Polyanya's mesh v2 and for .scen files.
#ifndef TAUT_BENCH_CGAL_INPUT_HPP
#define TAUT_BENCH_CGAL_INPUT_HPP

#include <CGAL/CORE_Expr.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Gmpq.h>

#include <array>
#include <cstdlib>
#include <fstream>
#include <regex>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace baseline
{

using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
using Point = Kernel::Point_2;

// Predicates read `point`; lengths read `x` and `y`, the same numbers in CORE's type.
struct Site {
    Point point;
    CORE::BigRat x, y;
};

struct Mesh {
    std::vector<Site> vertices;
    // Boundary edges, directed so that the domain is on their left.
    std::vector<std::pair<size_t, size_t>> walls;
};

struct Query {
    Site source, target;
    // "sx,sy,tx,ty" as the file spells them.
    std::string label;
};

inline CGAL::Gmpq parse_decimal(const std::string &text)
{
    static const std::regex decimal(R"((-?\d+)\.?(\d*)(?:[eE]([-+]?\d{1,3}))?)");
    std::smatch part;
    if (!std::regex_match(text, part, decimal))
        throw std::runtime_error("not a decimal number: " + text);
    const long exponent = (part[3].matched ? std::stol(part[3]) : 0) - part.length(2);
    const std::string zeros(std::labs(exponent), '0');
    return {part.str(1) + part.str(2) + (exponent < 0 ? "/1" : "") + zeros};
}

// The analyzer cannot follow the atomic reference counts of CGAL's lazy numbers.
// NOLINTBEGIN(clang-analyzer-cplusplus.NewDeleteLeaks)
inline Site make_site(const std::string &x_text, const std::string &y_text)
{
    using Rational = Kernel::FT::ET;
    const CGAL::Gmpq x = parse_decimal(x_text), y = parse_decimal(y_text);
    return {Point(Kernel::FT(Rational(x.mpq())), Kernel::FT(Rational(y.mpq()))),
            CORE::BigRat(x.mpq()), CORE::BigRat(y.mpq())};
}
// NOLINTEND(clang-analyzer-cplusplus.NewDeleteLeaks)

class Tokens
{
  public:
    explicit Tokens(const std::string &path) : path_(path), file_(path)
    {
        if (!file_)
            throw std::runtime_error(path + ": cannot open");
    }

    template <class T> T next()
    {
        T value{};
        if (!(file_ >> value))
            throw std::runtime_error(path_ + ": cut short or malformed");
        return value;
    }

    void expect(const std::string &word)
    {
        if (next<std::string>() != word)
            throw std::runtime_error(path_ + ": expected '" + word + "' in the header");
    }

    void skip(size_t count)
    {
        while (count--)
            next<std::string>();
    }

    bool at_end()
    {
        return (file_ >> std::ws).eof();
    }

  private:
    std::string path_;
    std::ifstream file_;
};

inline Mesh read_mesh(const std::string &path)
{
    Tokens in(path);
    in.expect("mesh");
    in.expect("2");
    const auto vertex_count = in.next<size_t>();
    const auto face_count = in.next<size_t>();

    Mesh mesh;
    for (size_t v = 0; v < vertex_count; v++) {
        const auto x = in.next<std::string>();
        const auto y = in.next<std::string>();
        mesh.vertices.push_back(make_site(x, y));
        in.skip(in.next<size_t>());
    }
    for (size_t f = 0; f < face_count; f++) {
        std::vector<size_t> ring(in.next<size_t>());
        for (size_t &v : ring) {
            v = in.next<size_t>();
            if (v >= vertex_count)
                throw std::runtime_error(path + ": no vertex " + std::to_string(v));
        }
        for (size_t i = 0; i < ring.size(); i++)
            if (in.next<long>() < 0)
                mesh.walls.emplace_back(ring[(i + ring.size() - 1) % ring.size()], ring[i]);
    }
    return mesh;
}

inline std::vector<Query> read_scenario(const std::string &path)
{
    Tokens in(path);
    in.expect("version");
    in.skip(1);

    std::vector<Query> queries;
    while (!in.at_end()) {
        in.skip(4); // bucket, map, width, height
        std::array<std::string, 4> ends;
        for (std::string &text : ends)
            text = in.next<std::string>();
        in.skip(1); // cost
        queries.push_back({make_site(ends[0], ends[1]), make_site(ends[2], ends[3]),
                           ends[0] + ',' + ends[1] + ',' + ends[2] + ',' + ends[3]});
    }
    return queries;
}

} // namespace baseline

#endif
