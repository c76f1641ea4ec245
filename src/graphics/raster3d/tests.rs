use glam::{DVec3, Mat3};

use super::*;
use crate::base::error::ErrorKind;
use crate::base::geometry::rectangle;

const RED: Rgba = Rgba::new(1.0, 0.0, 0.0, 1.0);
const BLUE: Rgba = Rgba::new(0.0, 0.0, 1.0, 1.0);
const UNLIT: Light = Light {
    position: Vec3::Z,
    eye: Vec3::Z,
    frame: Mat3::ZERO,
    ambient: 1.0,
    diffuse: 0.0,
    specular: 0.0,
    roughness: 0.5,
    highlight: Highlight::Beckmann,
};

fn mesh(positions: &[[f32; 3]], triangles: &[[u32; 3]], paint: Paint) -> Mesh {
    let normals = Per::Face(vec![Vec3::Z; triangles.len()]);
    let positions = positions.iter().map(|&position| position.into()).collect();
    Mesh { positions, triangles: Arc::new(triangles.to_vec()), normals, paint, light: UNLIT, clip: None }
}

fn quad(corners: [[f32; 3]; 4], paint: Paint) -> Mesh {
    mesh(&corners, &[[0, 1, 2], [2, 3, 0]], paint)
}

/// Over the whole viewport, from one depth on the left to another on the right.
fn sheet(left: f32, right: f32, color: Rgba) -> Mesh {
    quad([[0.0, 0.0, left], [20.0, 0.0, right], [20.0, 20.0, right], [0.0, 20.0, left]], Paint::Solid(color))
}

fn layer(mesh: Mesh, is_translucent: bool) -> Layer {
    Layer { shapes: Shapes::Mesh(Box::new(mesh)), is_translucent }
}

/// 20 pixels a side, in which x and y are pixels and z from -1 to 1 leads away.
fn flat(layers: Vec<Layer>) -> World {
    let camera = DMat4::from_translation(DVec3::new(-1.0, 1.0, 0.0)) * DMat4::from_scale(DVec3::new(0.1, -0.1, 1.0));
    World { size: Size::new(20.0, 20.0), camera, layers, sorts_translucent: false }
}

fn painted(world: &World, scale: f64) -> impl Fn(usize, usize) -> [u8; 4] + use<> {
    let Picture { bitmap, rect, .. } = world.rasterize(world.size.to_rect(), Density::Exact(scale)).unwrap().unwrap();
    let rect = rect.scale_from_origin(scale).round();
    move |x, y| match rect.contains((x as f64, y as f64)) {
        true => bitmap.rgba.as_chunks().0[(y - rect.y0 as usize) * bitmap.width as usize + x - rect.x0 as usize],
        false => [0; 4],
    }
}

#[test]
fn an_edge_through_a_pixel_covers_its_share_at_any_scale() {
    let corners = [[2.5, 2.0, 0.0], [10.25, 2.0, 0.0], [10.25, 9.0, 0.0], [2.5, 9.0, 0.0]];
    let world = flat(vec![layer(quad(corners, Paint::Solid(RED)), false)]);
    let pixel = painted(&world, 1.0);
    assert_eq!([1, 2, 3, 10, 11].map(|x| pixel(x, 5)[3]), [0, 128, 255, 64, 0]);
    assert_eq!(pixel(2, 5), [255, 0, 0, 128]);
    let pixel = painted(&world, 4.0);
    assert_eq!([9, 10, 40, 41].map(|x| pixel(x, 20)[3]), [0, 255, 255, 0]);
}

#[test]
fn the_nearer_of_two_crossing_sheets_is_seen_in_either_order() {
    for order in [[RED, BLUE], [BLUE, RED]] {
        let tilted = |color| layer(if color == RED { sheet(-0.5, 0.5, RED) } else { sheet(0.5, -0.5, BLUE) }, false);
        let pixel = painted(&flat(order.map(tilted).into()), 1.0);
        assert_eq!([pixel(9, 4), pixel(10, 4)], [[255, 0, 0, 255], [0, 0, 255, 255]]);
    }
}

#[test]
fn translucent_triangles_leave_no_seam_and_do_not_overlap() {
    let positions = [[7.5625, 9.3125, 0.0], [-3.0, -1.0, 0.0], [25.0, -4.0, 0.0], [9e4, 7e4, 0.0], [-2.0, 23.0, 0.0]];
    let fan = mesh(&positions, &[[0, 1, 2], [0, 3, 2], [0, 3, 4], [4, 1, 0]], Paint::Solid(RED.with_w(0.4)));
    let pixel = painted(&flat(vec![layer(fan, true)]), 1.0);
    assert!((0..400).all(|index| pixel(index % 20, index / 20) == [255, 0, 0, 102]));
}

#[test]
fn a_translucent_layer_shows_only_before_an_opaque_one() {
    let layers = vec![layer(sheet(-0.5, 0.5, RED.with_w(0.2)), true), layer(sheet(0.0, 0.0, BLUE), false)];
    let world = flat(layers);
    let pixel = painted(&world, 1.0);
    assert_eq!([pixel(3, 3), pixel(16, 3)], [[51, 0, 204, 255], [0, 0, 255, 255]]);
    let points = [-0.1, 0.0, 0.1].map(|z| Vec3::new(3.0, 3.0, z));
    assert_eq!(world.hides(&points), [false, false, true]);
}

#[test]
fn a_floor_that_passes_under_the_camera_is_coloured_in_perspective() {
    // Clip space is (x, y, z - 0.2, z). The floor is at y = -1, so the row at -s on the screen sees z = 1 / s.
    let camera = DMat4::from_cols_array(&[1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 1., 0., 0., -0.2, 0.]);
    let corners = [[-50.0, -1.0, -10.0], [50.0, -1.0, -10.0], [50.0, -1.0, 10.0], [-50.0, -1.0, 10.0]];
    let ramp = Ramp::new(|place| RED * place as f32 + Rgba::W * (1.0 - place as f32));
    let floor = quad(corners, Paint::Ramp(vec![-1.0, -1.0, 1.0, 1.0], ramp));
    let pixel = painted(&World { camera, ..flat(vec![layer(floor, false)]) }, 1.0);
    // Rows 12 and 17 are at s = 0.25 and 0.75, where z is 4 and 4/3 of 10.
    assert_eq!([pixel(15, 5), pixel(15, 12), pixel(15, 17)], [[0; 4], [102, 0, 0, 255], [34, 0, 0, 255]]);
}

#[test]
fn a_mesh_is_cut_at_its_box_and_loses_triangles_with_a_gap() {
    let clip = Some([Vec3::new(5.0, 0.0, 0.0), Vec3::new(20.0, 12.0, 1.0)]);
    let pixel = painted(&flat(vec![layer(Mesh { clip, ..sheet(0.0, 0.0, RED) }, false)]), 1.0);
    assert_eq!([(4, 3), (5, 3), (9, 11), (9, 12)].map(|(x, y)| pixel(x, y)[3]), [0, 255, 255, 0]);
    let mut torn = sheet(0.0, 0.0, RED);
    torn.positions[1].z = f32::NAN;
    let pixel = painted(&flat(vec![layer(torn, false)]), 1.0);
    assert_eq!([pixel(15, 3)[3], pixel(3, 15)[3]], [0, 255]);
}

#[test]
fn lines_and_sprites_have_their_size_in_css_pixels_and_a_depth() {
    let segments = vec![[(Vec3::new(0.0, 3.0, 0.0), RED), (Vec3::new(20.0, 3.0, 0.0), RED)]];
    let outline = Arc::new(rectangle(Rect::new(-1.0, -1.0, 1.0, 1.0)));
    let sprite =
        |x| Sprite { at: Vec3::new(x, 12.0, 0.0), outline: outline.clone(), transform: Affine::scale(1.5), color: RED };
    let opaque = |shapes| Layer { shapes, is_translucent: false };
    let world = flat(vec![
        opaque(Shapes::Lines(Lines { width: 2.0, lift: 0.0, segments })),
        opaque(Shapes::Sprites(vec![sprite(4.0), sprite(16.0)])),
        layer(sheet(0.5, -0.5, BLUE), false),
    ]);
    let pixel = painted(&world, 2.0);
    assert_eq!([3, 4, 7, 8].map(|y| pixel(6, y)[0]), [0, 255, 255, 0]);
    assert_eq!([4, 5, 10, 11].map(|x| pixel(x, 24)[0]), [0, 255, 255, 0]);
    assert_eq!([pixel(32, 5), pixel(32, 24)], [[0, 0, 255, 255]; 2]);
}

#[test]
fn light_follows_lambert_beckmann_and_cook_torrance() {
    // The light and the eye stand 60° to either side of the normal.
    let aside = 3.0_f32.sqrt();
    let (position, eye) = (Vec3::new(aside, 0.0, 1.0), Vec3::new(-aside, 0.0, 1.0));
    let light = Light { position, eye, ambient: 0.2, diffuse: 0.6, specular: 0.5, ..UNLIT };
    let is_near = |(a, b): (f32, f32), (c, d): (f32, f32)| (a - c).abs() + (b - d).abs() < 1e-4;
    // Beckmann's peak is 1 / (π 0.5²).
    assert!(is_near(light.at(Vec3::ZERO, Vec3::Z), (0.5, 0.5 * 1.273_24)));
    // That times (1 - cos 60°)² over π cos 60°.
    let light = Light { highlight: Highlight::CookTorrance { fresnel: 2.0 }, ..light };
    assert!(is_near(light.at(Vec3::ZERO, Vec3::Z), (0.5, 0.5 * 0.202_64)));
    assert_eq!([light.at(Vec3::ZERO, -Vec3::Z), light.at(Vec3::ZERO, Vec3::ZERO)], [(0.2, 0.0); 2]);
}

#[test]
fn too_much_overdraw_and_a_missing_vertex_are_errors() {
    let failure = |mesh, scale| {
        let world = flat(vec![layer(mesh, true)]);
        world.rasterize(world.size.to_rect(), Density::Exact(scale)).unwrap_err().kind()
    };
    let corners = [[0.0, 0.0, 0.0], [20.0, 0.0, 0.0], [0.0, 20.0, 0.0]];
    assert_eq!(failure(mesh(&corners, &[[0, 1, 2]; 1000], Paint::Solid(RED)), 100.0), ErrorKind::Limit);
    assert_eq!(failure(mesh(&corners, &[[0, 1, 3]], Paint::Solid(RED)), 1.0), ErrorKind::Invalid);
}

#[test]
fn every_processor_paints_the_same_bytes() {
    let corners = [[1.3, 0.7, -0.6], [19.1, 3.3, 0.4], [16.2, 18.9, 0.1], [0.4, 15.5, -0.2]];
    let colors = vec![RED, BLUE.with_w(0.3), RED.with_w(0.7), BLUE];
    let layers =
        vec![layer(quad(corners, Paint::Colors(Per::Vertex(colors))), true), layer(sheet(0.3, -0.1, BLUE), false)];
    let world = flat(layers);
    let frame = Frame::new(&world, Rect::new(0.4, 0.0, 47.3, 51.0)).unwrap();
    let [best, least] =
        [Level::new(), Level::baseline()].map(|level| band::paint(&frame, frame.inked().unwrap(), level).rgba);
    assert_eq!(best, least);
}
