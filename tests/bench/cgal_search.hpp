// A* over the tangent edges between corners.
#ifndef TAUT_BENCH_CGAL_SEARCH_HPP
#define TAUT_BENCH_CGAL_SEARCH_HPP

#include "cgal_domain.hpp"
#include "cgal_length.hpp"

#include <deque>
#include <limits>
#include <optional>
#include <queue>

namespace baseline
{

struct Edge {
    size_t to;
    Link link;
};

// The reduced visibility graph. A corner's edges are found on first use and kept for all queries.
class Graph
{
  public:
    explicit Graph(const Domain &domain) : domain_(domain), edges_(domain.corners().size())
    {
    }

    const std::vector<Edge> &edges(size_t from)
    {
        std::optional<std::vector<Edge>> &cached = edges_[from];
        if (cached)
            return *cached;
        std::vector<Edge> &found = cached.emplace();
        const Corner &corner = domain_.corners()[from];
        for (size_t to : domain_.tangent_corners(corner.site.point, domain_.view_from(corner))) {
            const Site &site = domain_.corners()[to].site;
            if (corner.is_tangent(site.point))
                found.push_back({to, Link(corner.site, site)});
        }
        return found;
    }

  private:
    const Domain &domain_;
    std::vector<std::optional<std::vector<Edge>>> edges_;
};

// One query.
class Search
{
  public:
    Search(const Domain &domain, Graph &graph, const Query &query)
        : domain_(domain), graph_(graph), source_(query.source), target_(query.target),
          states_(domain.corners().size())
    {
    }

    // The distance, or infinity if there is no path. Call it once.
    double run()
    {
        const std::vector<View> starts = domain_.views_from(source_.point);
        for (const View &start : starts)
            if (start.contains(target_.point))
                return Length(zero_, keep_link(source_, target_)).to_double();

        std::set<Face> goal_components;
        for (const View &goal : domain_.views_from(target_.point)) {
            goal_components.insert(goal.component);
            for (size_t corner : domain_.tangent_corners(target_.point, goal))
                states_[corner].sees_target = true;
        }
        for (const View &start : starts)
            if (goal_components.count(start.component))
                for (size_t corner : domain_.tangent_corners(source_.point, start))
                    relax(corner, source_.point, zero_, keep_link(source_, site(corner)));

        while (!open_.empty()) {
            const Entry entry = open_.top();
            open_.pop();
            // From a corner that sees the target, the lower bound is the length of a path.
            if (states_[entry.corner].sees_target)
                return entry.bound->to_double();
            if (!states_[entry.corner].closed)
                expand(entry.corner);
        }
        return std::numeric_limits<double>::infinity();
    }

  private:
    struct State {
        const Length *distance = nullptr;
        const Point *parent = nullptr;
        const Link *to_target = nullptr;
        bool sees_target = false;
        bool closed = false;
    };

    struct Entry {
        const Length *bound;
        size_t corner;

        // Reversed, because std::priority_queue pops its greatest entry.
        bool operator<(const Entry &other) const
        {
            return *other.bound < *bound;
        }
    };

    const Site &site(size_t corner) const
    {
        return domain_.corners()[corner].site;
    }

    const Link &keep_link(const Site &a, const Site &b)
    {
        return links_.emplace_back(a, b);
    }

    void relax(size_t corner, const Point &parent, const Length &prefix, const Link &link)
    {
        State &state = states_[corner];
        const Length distance(prefix, link);
        if (state.distance && !(distance < *state.distance))
            return;
        if (!state.to_target)
            state.to_target = &keep_link(site(corner), target_);
        state.distance = &lengths_.emplace_back(distance);
        state.parent = &parent;
        open_.push({&lengths_.emplace_back(*state.distance, *state.to_target), corner});
    }

    // One parent is enough among tied ones: a shortest path onward is taut from each of them.
    void expand(size_t from)
    {
        State &state = states_[from];
        state.closed = true;
        const Point &here = site(from).point;
        const CGAL::Orientation taut_turn = domain_.corners()[from].turn_from(*state.parent);
        for (const Edge &edge : graph_.edges(from))
            if (!states_[edge.to].closed &&
                CGAL::orientation(*state.parent, here, site(edge.to).point) != -taut_turn)
                relax(edge.to, here, *state.distance, edge.link);
    }

    const Domain &domain_;
    Graph &graph_;
    const Site &source_, &target_;
    const Length zero_;
    std::vector<State> states_;
    std::priority_queue<Entry> open_;
    // Deques, because lengths and states point into them.
    std::deque<Link> links_;
    std::deque<Length> lengths_;
};

} // namespace baseline

#endif
