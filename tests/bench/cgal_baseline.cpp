// Exact shortest paths from CGAL's parts, as a yardstick for taut: triangular-expansion
// visibility, and A* with CORE::Expr lengths. Pinches are blocked.
#include "cgal_search.hpp"

#include <cstdio>
#include <exception>

namespace
{

size_t parse_stride(const std::string &text)
{
    if (text.find_first_not_of("0123456789") != std::string::npos ||
        text.find_first_not_of('0') == std::string::npos)
        throw std::runtime_error("STRIDE must be a positive integer");
    return std::stoul(text);
}

void answer(const std::string &mesh_path, const std::string &scenario_path, size_t stride)
{
    const baseline::Domain domain(baseline::read_mesh(mesh_path));
    const std::vector<baseline::Query> queries = baseline::read_scenario(scenario_path);
    baseline::Graph graph(domain);

    std::puts("sx,sy,tx,ty,length");
    for (size_t i = 0; i < queries.size(); i += stride) {
        const double length = baseline::Search(domain, graph, queries[i]).run();
        std::printf("%s,%.17g\n", queries[i].label.c_str(), length);
        // The benchmark may stop this program, and then counts the rows it got.
        if (std::fflush(stdout) != 0)
            throw std::runtime_error("cannot write the answers");
    }
}

} // namespace

int main(int argc, char **argv)
{
    if (argc != 3 && argc != 4) {
        std::fputs("usage: cgal_baseline MESH_V2 SCEN [STRIDE]\n", stderr);
        return 2;
    }
    try {
        answer(argv[1], argv[2], argc == 4 ? parse_stride(argv[3]) : 1);
    } catch (const std::exception &error) {
        std::fprintf(stderr, "cgal_baseline: %s\n", error.what());
        return 2;
    }
    return 0;
}
