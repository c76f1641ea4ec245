use super::super::sphere::Rotation;
use super::*;
use crate::atlas::LonLat;

fn apply(projection: Projection, parallels: [f64; 2], lon: f64, lat: f64) -> Point {
    Formula::new(projection, parallels, Perspective::default()).apply(Point::new(lon.to_radians(), lat.to_radians()))
}

/// The area of a small patch on the map over its area on the globe.
fn swelling(projection: Projection, lon: f64, lat: f64) -> f64 {
    let at = |east: f64, north: f64| apply(projection, [20.0, 50.0], lon + east, lat + north);
    (at(1e-3, 0.0) - at(0.0, 0.0)).cross(at(0.0, 1e-3) - at(0.0, 0.0)) / cos(lat.to_radians())
}

#[test]
fn equal_area_projections_keep_areas() {
    use Projection::*;
    for projection in [
        AzimuthalEqualArea,
        Boggs,
        Bonne,
        Bottomley,
        Bromley,
        Collignon,
        Craster,
        Eckert2,
        Eckert6,
        FlatPolarParabolic,
        FlatPolarQuartic,
        FlatPolarSinusoidal,
        Foucaut,
        FoucautSinusoidal,
        Gringorten,
        GringortenQuincuncial,
        Hill,
        Homolosine,
        Hyperelliptical,
        NellHammer,
        SinuMollweide,
        Wagner4,
        Wiechel,
        ConicEqualArea,
        CylindricalEqualArea,
        Eckert4,
        EqualEarth,
        Hammer,
        Mollweide,
        Sinusoidal,
    ] {
        let ratio = swelling(projection, 120.0, -70.0) / swelling(projection, 10.0, 5.0);
        assert!((ratio - 1.0).abs() < 1e-3, "{projection:?}: {ratio}");
    }
}

#[test]
fn cones_are_true_to_scale_on_their_parallels() {
    for projection in [Projection::ConicConformal, Projection::ConicEqualArea, Projection::ConicEquidistant] {
        for parallels in [[20.0, 50.0], [-40.0, -40.0], [-30.0, 30.0]] {
            let at = |lon| apply(projection, parallels, lon, parallels[1]);
            let scale = at(0.0).distance(at(0.01)) / (0.01_f64.to_radians() * cos(parallels[1].to_radians()));
            assert!((scale - 1.0).abs() < 1e-3, "{projection:?} {parallels:?}: {scale}");
        }
    }
}

#[test]
fn worlds_have_their_published_proportions() {
    use Projection::*;
    for (projection, ratio) in [(Robinson, 0.5072), (NaturalEarth, 0.52), (Kavrayskiy7, 0.5774), (Mollweide, 0.5)] {
        let ours = apply(projection, [0.0; 2], 0.0, 90.0).y / apply(projection, [0.0; 2], 180.0, 0.0).x;
        assert!((ours - ratio).abs() < 1e-3, "{projection:?}: {ours}");
    }
}

#[test]
fn every_projection_has_the_shape_that_plotly_gives_it() {
    let table = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/projections.tsv"));
    let mut wrong = Vec::new();
    for row in table.lines().filter(|row| !row.starts_with('#')) {
        let (name, numbers) = row.split_once('\t').unwrap();
        let projection = Projection::named(name).unwrap();
        let roll = if projection == Projection::TransverseMercator { 90.0 } else { 0.0 };
        let turn = Rotation { center: LonLat::default(), roll }.turner();
        let formula = Formula::new(projection, [0.0, 60.0], Perspective::default());
        let at = |(lon, lat)| formula.apply(turn(LonLat::new(lon, lat)));
        let (origin, unit) = (at((20.0, 10.0)), at((20.0, 10.0)).distance(at((-70.0, -50.0))));
        let ours = [(5.0, 75.0), (110.0, -20.0), (-160.0, 35.0)].map(|place| (at(place) - origin) / unit);
        let mut pairs = ours.iter().flat_map(|it| [it.x, it.y]).zip(numbers.split('\t'));
        if !pairs.all(|(ours, theirs)| (ours - theirs.parse::<f64>().unwrap()).abs() < 1e-3) {
            wrong.push(format!("{name}: {ours:?}"));
        }
    }
    assert_eq!((table.lines().count() - 2, wrong), (83, Vec::new()));
}

#[test]
fn no_pole_or_edge_of_the_world_is_undefined() {
    let table = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/projections.tsv"));
    for (name, _) in table.lines().filter_map(|row| row.split_once('\t')) {
        for lon in [-180.0, -90.0, 0.0, 1e-9, 90.0, 180.0] {
            for lat in [-90.0, -45.0, 0.0, 40.0, 90.0] {
                let at = apply(Projection::named(name).unwrap(), [0.0, 60.0], lon, lat);
                assert!(at.is_finite(), "{name} at {lon}, {lat}");
            }
        }
    }
}
