//! Lit triangles, as a trace hands them to its scene.

use std::rc::Rc;
use std::sync::Arc;

use glam::{DMat3, DVec3, Vec3};

use super::primitive::Lines;
use super::view::View;
use crate::base::color::Color;
use crate::figure;
use crate::graphics::raster3d::{self, Highlight, Light, Paint, Per, rgba};

pub(crate) type Triangles = Arc<Vec<[u32; 3]>>;

#[derive(Debug)]
pub(crate) struct Mesh {
    /// Linear values.
    pub positions: Rc<Vec<DVec3>>,
    pub triangles: Triangles,
    pub normals: Normals,
    /// With the trace's opacity.
    pub paint: Paint,
    /// Whether what lies behind it is drawn.
    pub is_translucent: bool,
    pub lighting: Lighting,
    /// Lines that lie on it.
    pub contours: Vec<Lines>,
}

/// They are taken among the scaled values, in which the data is a unit long on each axis.
#[derive(Debug)]
pub(crate) enum Normals {
    /// Each vertex has the mean of its triangles' normals, weighed by the sine of their angle there.
    Smooth,
    Flat,
    /// One for each vertex.
    Given(Vec<Vec3>),
}

/// Plotly has three programs for triangles, and they differ in more than their defaults.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Material {
    Surface,
    /// `mesh3d`, `isosurface` and `volume`.
    Mesh,
    /// Cones and tubes, which may reach out of the scene's box.
    Glyphs,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Lighting {
    material: Material,
    /// In clip space.
    position: DVec3,
    ambient: f64,
    diffuse: f64,
    specular: f64,
    roughness: f64,
    fresnel: f64,
    /// The squared area of a parallelogram that is too small to have a normal, at a vertex and on a face.
    pub vertex_epsilon: f64,
    pub face_epsilon: f64,
}

impl Lighting {
    pub(crate) fn new(given: &figure::Lighting, position: &figure::LightPosition, material: Material) -> Self {
        // From above, or from the top right.
        let (x, y) = if material == Material::Surface { (10.0, 1e4) } else { (1e5, 1e5) };
        Self {
            material,
            position: DVec3::new(position.x.unwrap_or(x), position.y.unwrap_or(y), position.z.unwrap_or(0.0)),
            ambient: given.ambient.unwrap_or(0.8),
            diffuse: given.diffuse.unwrap_or(0.8),
            specular: given.specular.unwrap_or(0.05),
            roughness: given.roughness.unwrap_or(0.5),
            fresnel: given.fresnel.unwrap_or(0.2),
            vertex_epsilon: given.vertexnormalsepsilon.unwrap_or(1e-12),
            face_epsilon: given.facenormalsepsilon.unwrap_or(1e-6),
        }
    }

    /// Plotly finds the light and the eye among the scaled values, but measures the way to them from a point as the
    /// camera sees it. For a mesh, that point is scaled values too, and not of the world.
    fn light(&self, view: &View) -> Light {
        let (from_clip, from_world) = ((view.projection * view.view).inverse(), view.stretch().recip());
        let center = view.bounds.low.midpoint(view.bounds.high) * view.scale;
        let (mut frame, mut origin) = (DMat3::from_mat4(view.view), view.view.w_axis.truncate());
        if self.material == Material::Mesh {
            origin += frame * center;
            frame *= DMat3::from_diagonal(from_world);
        }
        let find = |clip| (from_clip.project_point3(clip) * from_world + center - origin).as_vec3();
        Light {
            position: find(self.position),
            eye: find(DVec3::ZERO),
            frame: frame.as_mat3(),
            ambient: self.ambient as f32,
            diffuse: self.diffuse as f32,
            specular: self.specular as f32,
            roughness: self.roughness as f32,
            highlight: match self.material {
                Material::Surface => Highlight::Beckmann,
                Material::Mesh | Material::Glyphs => Highlight::CookTorrance { fresnel: self.fresnel as f32 },
            },
        }
    }
}

impl View {
    /// The length in the world of a scaled value of 1, on each axis. It is negative on a reversed one.
    pub(crate) fn stretch(&self) -> DVec3 {
        self.model.transform_vector3(self.scale.recip())
    }
}

impl Mesh {
    /// In one colour, and glossier than a `mesh3d` is by default, as Plotly's sheet between points is.
    pub(crate) fn flat(positions: Vec<DVec3>, triangles: Vec<[u32; 3]>, color: Color) -> Self {
        Self {
            positions: positions.into(),
            triangles: triangles.into(),
            normals: Normals::Smooth,
            paint: Paint::Solid(rgba(color)),
            is_translucent: !color.is_opaque(),
            lighting: Lighting {
                specular: 2.0,
                fresnel: 1.5,
                ..Lighting::new(&Default::default(), &Default::default(), Material::Mesh)
            },
            contours: Vec::new(),
        }
    }

    pub(super) fn in_world(&self, view: &View) -> raster3d::Mesh {
        let shrink = view.stretch().recip();
        let turn = |normal: DVec3| (normal * shrink).normalize_or_zero().as_vec3();
        let corners = [view.bounds.low, view.bounds.high].map(|corner| view.to_world(corner).as_vec3());
        raster3d::Mesh {
            positions: self.positions.iter().map(|position| view.to_world(*position).as_vec3()).collect(),
            triangles: Arc::clone(&self.triangles),
            normals: match &self.normals {
                Normals::Smooth => Per::Vertex(self.vertex_normals(view.scale).into_iter().map(turn).collect()),
                Normals::Flat => {
                    Per::Face(self.triangles.iter().map(|it| turn(self.face_normal(*it, view.scale))).collect())
                }
                Normals::Given(each) => Per::Vertex(each.iter().map(|normal| turn(normal.as_dvec3())).collect()),
            },
            paint: self.paint.clone(),
            light: self.lighting.light(view),
            clip: (self.lighting.material != Material::Glyphs)
                .then(|| [corners[0].min(corners[1]), corners[0].max(corners[1])]),
        }
    }

    /// The scaled way from each corner to the next.
    fn sides(&self, triangle: [u32; 3], scale: DVec3) -> [DVec3; 3] {
        let [a, b, c] = triangle.map(|vertex| self.positions[vertex as usize]);
        [(b - a) * scale, (c - b) * scale, (a - c) * scale]
    }

    fn face_normal(&self, triangle: [u32; 3], scale: DVec3) -> DVec3 {
        let [first, second, _] = self.sides(triangle, scale);
        let normal = first.cross(second);
        if normal.length_squared() > self.lighting.face_epsilon { normal } else { DVec3::ZERO }
    }

    fn vertex_normals(&self, scale: DVec3) -> Vec<DVec3> {
        let mut sums = vec![DVec3::ZERO; self.positions.len()];
        for triangle in self.triangles.iter() {
            let sides = self.sides(*triangle, scale);
            let (normal, squares) = (sides[0].cross(sides[1]), sides.map(DVec3::length_squared));
            for (corner, vertex) in triangle.iter().enumerate() {
                let product = squares[corner] * squares[(corner + 2) % 3];
                if product > self.lighting.vertex_epsilon && normal.is_finite() {
                    sums[*vertex as usize] += normal / product.sqrt();
                }
            }
        }
        sums
    }
}
