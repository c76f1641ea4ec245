//! As much of a Plotly figure as the comparison uses. The template is skipped unread.

use serde::Deserialize;

#[derive(Deserialize)]
pub struct Figure {
    pub data: [Trace; 1],
    pub layout: Layout,
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Trace {
    Bar { x: Vec<String>, y: Vec<f32> },
    Scatter { x: Vec<f32>, y: Vec<f32> },
    Pie { labels: Vec<String>, values: Vec<f32> },
    Heatmap { x: Vec<String>, y: Vec<String>, z: Vec<Vec<f32>> },
    Box { x: Vec<String>, y: Vec<f32> },
}

#[derive(Deserialize)]
pub struct Layout {
    pub title: Title,
}

#[derive(Deserialize)]
pub struct Title {
    pub text: String,
}

/// The name and the values of each box. A box's values lie together.
pub fn samples(names: &[String], values: &[f32]) -> Vec<(String, Vec<f32>)> {
    let mut values = values.iter().copied();
    names.chunk_by(|a, b| a == b).map(|run| (run[0].clone(), values.by_ref().take(run.len()).collect())).collect()
}
