// The domain as a CGAL arrangement, and what a point sees of it.
//
// Visibility is regularised: sight stops where it narrows to a ray. That blocks the pinches. It
// also hides what lies behind a corner grazed on the left and another grazed on the right, so a
// search has to let paths run straight through corners.
#ifndef TAUT_BENCH_CGAL_DOMAIN_HPP
#define TAUT_BENCH_CGAL_DOMAIN_HPP

#include "cgal_input.hpp"

#include <CGAL/Arr_landmarks_point_location.h>
#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Polygon_2_algorithms.h>
#include <CGAL/Triangular_expansion_visibility_2.h>

#include <map>
#include <set>

namespace baseline
{

using Arrangement = CGAL::Arrangement_2<CGAL::Arr_segment_traits_2<Kernel>>;
using Face = Arrangement::Face_const_handle;
using Halfedge = Arrangement::Halfedge_const_handle;
using Vertex = Arrangement::Vertex_const_handle;

// A reflex angle of the domain. Even a pinch has at most one.
struct Corner {
    Site site;
    Point before, after;
    Halfedge incoming;

    // Whether the line through `p` and the corner stays out of the obstacle there.
    bool is_tangent(const Point &p) const
    {
        return CGAL::orientation(p, site.point, before) * CGAL::orientation(p, site.point, after) !=
               CGAL::NEGATIVE;
    }

    // The way a taut path from `p` turns here: towards the obstacle. Needs is_tangent(p).
    CGAL::Orientation turn_from(const Point &p) const
    {
        const CGAL::Orientation side = CGAL::orientation(p, site.point, before);
        return side != CGAL::COLLINEAR ? side : CGAL::orientation(p, site.point, after);
    }
};

// A visibility polygon, and the component of the domain that holds it.
struct View {
    Face component;
    std::vector<Point> outline;

    bool contains(const Point &p) const
    {
        return CGAL::bounded_side_2(outline.begin(), outline.end(), p, Kernel()) !=
               CGAL::ON_UNBOUNDED_SIDE;
    }
};

class Domain
{
  public:
    // The mesh's walls must meet only at their ends.
    explicit Domain(const Mesh &mesh)
    {
        std::map<std::pair<Point, Point>, const Site *> wall_ends;
        std::vector<Arrangement::X_monotone_curve_2> segments;
        for (const auto &[from, to] : mesh.walls) {
            const Point &a = mesh.vertices[from].point, &b = mesh.vertices[to].point;
            if (wall_ends.count({b, a}))
                throw std::runtime_error("walls of zero width are not supported");
            wall_ends[{a, b}] = &mesh.vertices[to];
            segments.emplace_back(a, b);
        }
        CGAL::insert_non_intersecting_curves(arrangement_, segments.begin(), segments.end());

        for (const Halfedge edge : arrangement_.halfedge_handles()) {
            const auto wall = wall_ends.find({edge->source()->point(), edge->target()->point()});
            if (wall != wall_ends.end())
                add_wall(edge, *wall->second);
        }
        locator_.attach(arrangement_);
        visibility_.attach(arrangement_);
    }

    const std::vector<Corner> &corners() const
    {
        return corners_;
    }

    View view_from(const Corner &corner) const
    {
        return view(corner.site.point, corner.incoming, corner.incoming->face());
    }

    // One view for each angle of the domain at `p`: several at a pinch, none outside.
    std::vector<View> views_from(const Point &p) const
    {
        std::vector<View> views;
        const auto add = [&](auto place, Face face) {
            if (components_.count(face))
                views.push_back(view(p, place, face));
        };
        const auto place = locator_.locate(p);
        if (const Face *face = boost::get<Face>(&place)) {
            add(*face, *face);
        } else if (const Halfedge *edge = boost::get<Halfedge>(&place)) {
            add(*edge, (*edge)->face());
            add((*edge)->twin(), (*edge)->twin()->face());
        } else {
            const auto first = boost::get<Vertex>(place)->incident_halfedges();
            auto incoming = first;
            do
                add(Halfedge(incoming), incoming->face());
            while (++incoming != first);
        }
        return views;
    }

    // The corners in the view from `p` at which a path from `p` can bend.
    std::vector<size_t> tangent_corners(const Point &p, const View &view) const
    {
        std::vector<size_t> found;
        for (const Point &q : view.outline) {
            const auto entry = corner_at_.find(q);
            if (entry != corner_at_.end() && q != p && corners_[entry->second].is_tangent(p))
                found.push_back(entry->second);
        }
        return found;
    }

  private:
    void add_wall(Halfedge wall, const Site &end)
    {
        components_.insert(wall->face());
        const Point &before = wall->source()->point(), &after = wall->next()->target()->point();
        if (CGAL::right_turn(before, end.point, after)) {
            corner_at_[end.point] = corners_.size();
            corners_.push_back({end, before, after, wall});
        }
    }

    template <class Place> View view(const Point &p, Place place, Face component) const
    {
        Arrangement polygon;
        const auto first = visibility_.compute_visibility(p, place, polygon)->outer_ccb();
        View result{component, {}};
        auto edge = first;
        do
            result.outline.push_back(edge->target()->point());
        while (++edge != first);
        return result;
    }

    Arrangement arrangement_;
    CGAL::Arr_landmarks_point_location<Arrangement> locator_;
    CGAL::Triangular_expansion_visibility_2<Arrangement, CGAL::Tag_true> visibility_;
    std::set<Face> components_;
    std::vector<Corner> corners_;
    std::map<Point, size_t> corner_at_;
};

} // namespace baseline

#endif
