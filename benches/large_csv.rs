//! A large CSV file to a bar chart, beside the bare polars query: `cargo bench --bench large_csv [-- ROWS]`.
//!
//! It does so for a sum, and for a ratio of two. Each run is a process of its own, so that its peak memory is its own.

use std::error::Error;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use serde_json::json;
use stillplot::polars::prelude::{Engine, LazyCsvReader, LazyFileListReader, col};
use stillplot::spec::Spec;
use stillplot::{Format, Renderer};

type Outcome = Result<(), Box<dyn Error>>;

const RUNS: usize = 3;

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    match arguments.as_slice() {
        [work, path] => measure(work, path),
        [rows] => compare(rows.parse()?),
        _ => compare(10_000_000),
    }
}

fn compare(rows: u64) -> Outcome {
    let file = tempfile::NamedTempFile::new()?;
    write_sales(file.path(), rows)?;
    println!("{rows} rows, {} MB", file.path().metadata()?.len() / 1_000_000);
    for work in [["polars", "stillplot"].repeat(RUNS), ["polars ratio", "stillplot ratio"].repeat(RUNS)].concat() {
        if !Command::new(std::env::current_exe()?).arg(work).arg(file.path()).status()?.success() {
            return Err(format!("{work} failed").into());
        }
    }
    Ok(())
}

fn write_sales(path: &Path, rows: u64) -> Outcome {
    const REGIONS: [&str; 6] = ["North", "South", "East", "West", "Central", "Islands"];
    let mut out = BufWriter::new(File::create(path)?);
    writeln!(out, "date,region,product,units,revenue")?;
    for row in 0..rows {
        let mixed = row.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 20;
        let (month, day, region) = (mixed % 12 + 1, mixed % 28 + 1, REGIONS[(mixed >> 8) as usize % REGIONS.len()]);
        let (product, units, cents) = (mixed % 997, mixed % 19, mixed % 99_991);
        writeln!(out, "2024-{month:02}-{day:02},{region},P{product},{units},{}.{:02}", cents / 100, cents % 100)?;
    }
    Ok(out.flush()?)
}

fn measure(work: &str, path: &str) -> Outcome {
    let start = Instant::now();
    let is_ratio = work.ends_with("ratio");
    if work.starts_with("polars") {
        let value = if is_ratio { col("revenue").sum() / col("units").sum() } else { col("revenue").sum() };
        let query = LazyCsvReader::new(path.into()).finish()?.group_by([col("region")]).agg([value]);
        query.collect_with_engine(Engine::Streaming)?;
    } else {
        let aggregation = if is_ratio { "sum(revenue) / sum(units)" } else { "sum:revenue" };
        let keys =
            json!({"strategy": "bar", "data": path, "category_variables": ["region"], "aggregation": aggregation});
        Renderer::new().render(&Spec::from_value(keys)?.build()?, Format::Png)?;
    }
    let seconds = start.elapsed().as_secs_f64();
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown").trim();
    println!("{work:<16}{seconds:>7.3} s, peak memory {peak}");
    Ok(())
}
