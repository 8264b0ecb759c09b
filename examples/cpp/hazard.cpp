// Design accelerations from a zone of finite ruptures under two ground-motion models, and what causes them.
// The zone is invented: do not design anything from it.
//
//     c++ -std=c++17 hazard.cpp $(pkg-config --cflags --libs distdist) && ./a.out
#include <cstdio>
#include <distdist.hpp>

using namespace distdist;

int main() try {
    const auto outline = Shape::earth_polygon({{13.0, 42.1}, {13.9, 42.0}, {13.8, 42.7}, {13.1, 42.8}});
    // 0.08 earthquakes a year between magnitudes 5 and 7, with b = 1.
    Source zone("valley", "crust", outline, Magnitudes::gutenberg_richter(0.08, 1, 5, 7));
    zone.set_depths({6, 12});
    // Normal faults, 1.5 times as long as wide, in the top 20 km.
    zone.set_ruptures("WC1994", 1.5, 0, 20, {{140, 50, -90}});

    Job job(50);
    job.add_source(zone);
    job.set_gmms("crust", {Gmm("BooreEtAl2014"), Gmm("AkkarEtAlRjb2014")}, {0.6, 0.4});
    job.set_truncation(3);
    job.set_levels("PGA", {0.05, 0.1, 0.2, 0.4});
    job.set_sites({{13.4, 42.35}, {14.1, 42.5}});
    job.set_site_condition(DISTDIST_INPUT_VS30, {450, 800});

    const Hazard hazard(job);
    for (const auto &warning : hazard.warnings()) std::printf("warning: %s\n", warning.c_str());
    const Table design = hazard.design_levels("PGA", {0.1});
    for (size_t site = 0; site < design.rows; site++) {
        const Bin mean = hazard.disaggregate(site, {"PGA", DISTDIST_TARGET_LEVEL, design(site, 0)}).mean();
        std::printf("site %zu: %.2f g at 10%% in 50 years, on average from magnitude %.1f at %.0f km\n", site,
                    design(site, 0), mean.mean_magnitude, mean.mean_distance_km);
    }
} catch (const Error &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
